"""What every page must be in a browser: quiet, accessible, and with no figure cut off."""

from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe

WIDTHS = (1280, 390)

_CLIPPED = """() => {
  const found = [], boxes = [], width = document.documentElement.clientWidth;
  if (document.documentElement.scrollWidth > width) found.push("the page scrolls sideways");
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode, holder = text.parentElement, range = new Range();
    if (!/\\d/.test(text.data) || holder.closest("thead, pre")) continue;
    if (!holder.checkVisibility()) continue;
    const frame = holder.closest("td, th, .charge, .verdict, main").getBoundingClientRect();
    const edge = Math.min(width, holder.closest(".scroll")?.getBoundingClientRect().right ?? width);
    range.selectNodeContents(text);
    for (const box of range.getClientRects()) {
      if (box.left < frame.left - 1 || box.right > Math.min(frame.right, edge) + 1)
        found.push(`cut off: ${text.data}`);
      const shared = (a, low, high) => Math.min(a[high], box[high]) - Math.max(a[low], box[low]);
      if (boxes.some((a) => shared(a, "left", "right") > 1 && shared(a, "top", "bottom") > 6))
        found.push(`printed over another: ${text.data}`);
      boxes.push(box);
    }
  }
  return found;
}"""


@contextmanager
def visiting(browser, http, locale, width=WIDTHS[0]):
    """Yield a page. A script error, a breach of the policy or another host fails the test."""
    complaints, own = [], str(http.base_url)
    viewport = {"width": width, "height": 800}
    with browser.new_context(base_url=own, locale=locale, viewport=viewport) as context:
        page = context.new_page()
        page.on("pageerror", complaints.append)
        page.on("console", lambda m: "status of 4" in m.text or complaints.append(m.text))
        page.on("request", lambda r: r.url.startswith(own) or complaints.append(r))
        yield page
    assert not complaints


def clipped_figures(page):
    """List the texts with a digit that leave their cell or the screen, or that cover another."""
    return page.evaluate(_CLIPPED)


def barriers(page):
    """List what axe-core finds against its default rules."""
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response
    return [(each["id"], each["nodes"][0]["html"]) for each in found["violations"]]


def assert_sound(page):
    assert (clipped_figures(page), barriers(page)) == ([], []), page.url
