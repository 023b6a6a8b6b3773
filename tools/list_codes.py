"""Write docs/reference/codes.md from the catalogs. `make codes` runs it."""

from collections.abc import Iterator
from pathlib import Path
from string import Formatter

from api.messages import catalogs

PAGE = Path(__file__).parents[1] / "docs/reference/codes.md"

_OPENING = """\
# Message codes

This page lists every [message](messages.md) by its code. `make codes` writes it from the catalogs.
A name in braces is one of the message's `params`. A message that is no whole sentence is either the
cause of a fault, or a parameter of another message.
"""


def page() -> str:
    return "\n".join([_OPENING, *_sections()])


def _sections() -> Iterator[str]:
    for path in sorted(catalogs.CODES.glob("*.po")):
        title = path.stem.replace("_", " ").capitalize().replace("Http", "HTTP")
        codes = sorted(e.context for e in catalogs.read(path) if e.context and "@" not in e.context)
        rows = "".join(f"| `{code}` | {_cell(code)} |\n" for code in codes)
        yield f"## {title}\n\n| Code | English |\n| --- | --- |\n{rows}"


def _cell(code: str) -> str:
    parts = Formatter().parse(catalogs.template(code, "en", count=2) or "")
    text = "".join(words + _placeholder(name) for words, name, _, _ in parts)
    return " ".join(text.split()).replace("|", "\\|").replace("<", "&lt;")


def _placeholder(name: str | None) -> str:
    if name is None:
        return ""
    return f"`{name.partition('.')[2]}`" if "." in name else f"{{{name}}}"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
