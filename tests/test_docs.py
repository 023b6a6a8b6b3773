"""Every `$ tariff-ledger` line in the README and the docs runs, and prints what is shown.

It exits with 0, unless `$ echo $?` and another status follow it.
"""

import re
import shutil
import subprocess
import sys
from os import environ, pathsep
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def words(text):
    return [" ".join(line.split()) for line in text.splitlines() if line.strip("─… ")]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```console" in page.read_text("utf-8")],
    ids=lambda p: p.name,
)
def test_the_commands_on_a_page_print_what_it_shows(cli, page):
    shutil.copytree(ROOT / "examples", "examples")
    text = page.read_text("utf-8")
    if re.search(r"^\$ tariff-ledger init( --lang sk)?$", text, re.MULTILINE):
        Path("tariff-ledger.sqlite").unlink()
    for language, block in BLOCK.findall(text):
        if named := re.match(r"# (\S+\.yaml)", block):
            Path(named[1]).write_text(block, "utf-8")
        for step in block.split("$ tariff-ledger ")[1:] if language == "console" else ():
            command, _, shown = step.replace("\\\n", "").partition("\n")
            shown, _, status = shown.partition("$ echo $?\n")
            ran = cli(command)
            assert ran.status == int(status or 0), f"{command}\n{ran.err}"
            assert [line for line in words(shown) if line not in words(ran.out + ran.err)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_demo_tells_its_story_twice():
    path = {"PATH": f"{Path(sys.executable).parent}{pathsep}{environ['PATH']}"}
    first, second = (
        subprocess.check_output(["sh", ROOT / "examples/demo.sh"], env=environ | path, text=True)
        for _ in range(2)
    )
    assert first == second
    assert re.search(r"0\.0418.*ex nunc.*0\.0452.*139\.82.*134\.76.*delta_gross", first, re.DOTALL)
    assert re.search(r"Wrote N-000001 to N-000001\.pdf.*N-000001\.xml\.\n", first, re.DOTALL)
    assert re.search(r"2548\.07.*-958\.07 .* 361/2023", first, re.DOTALL)


def test_the_places_that_contributors_are_sent_to_exist():
    text = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    places = re.findall(r"`((?:api|events|ledger|projections)/[\w/.]+)`", text)
    assert [place for place in places if not (ROOT / place).exists()] == []
