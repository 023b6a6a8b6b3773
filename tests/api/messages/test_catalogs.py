"""The source and the catalogs agree, in both languages."""

import ast
import re
from collections import Counter
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

from api.messages import catalogs, words
from tools import list_codes

ROOT = Path(__file__).parents[3]
PACKAGES = ("api", "events", "ledger", "projections")
MAKERS = {"Message", "InvalidValue", "BadInput", "Conflict", "NoAnswer", "Unavailable"}
STYLES = {"", "or", *words.SEPARATORS, *words.FINISHES, *words.ITEM_STYLES}
ENTRIES = [e for path in sorted(catalogs.CODES.glob("*.po")) for e in catalogs.read(path) if e.id]


@cache
def nodes():
    paths = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    return [(path, node) for path in paths for node in ast.walk(ast.parse(path.read_bytes()))]


def literals(node):
    if isinstance(node, ast.IfExp):
        return [*literals(node.body), *literals(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def name_of(call):
    return getattr(call.func, "id", getattr(call.func, "attr", None))


def calls():
    for path, node in nodes():
        if isinstance(node, ast.Call) and node.args and name_of(node) in MAKERS:
            yield f"{path.relative_to(ROOT)}:{node.lineno}", node


def forms(given):
    return [given] if isinstance(given, str) else list(given)


def fields(texts):
    found = (each for text in forms(texts) for each in Formatter().parse(text))
    return [(name, styles) for _, name, styles, _ in found if name is not None]


def names(texts):
    return {name for name, _ in fields(texts)}


def test_every_code_has_words_for_the_parameters_that_it_is_given():
    needed = {}
    for entry in ENTRIES:
        own = {name for name in names(entry.id) if "." not in name}
        own |= {"count"} if entry.pluralizable else set()
        needed.setdefault(entry.context.partition("@")[0], set()).update(own)
    wrong = []
    for place, call in calls():
        given = {keyword.arg for keyword in call.keywords}
        assert not isinstance(call.args[0], ast.JoinedStr), f"{place} builds a sentence"
        for code in literals(call.args[0]):
            if code not in needed or (None not in given and needed[code] - given):
                wrong.append((place, code, needed.get(code)))
    assert wrong == []


def test_every_code_is_used_and_defined_once():
    used = {node.value for _, node in nodes() if isinstance(node, ast.Constant)}
    codes = Counter(entry.context for entry in ENTRIES)
    assert [code for code, count in codes.items() if count > 1] == []
    assert [code for code in codes if code.partition("@")[0] not in used] == []
    assert [c for c in codes if not re.fullmatch("[a-z][a-z0-9_]*(@cli|@http|@page)?", c)] == []
    assert [code for code in codes if code.partition("@")[0] not in codes] == []


@pytest.mark.parametrize("path", sorted(catalogs.CODES.parent.glob("*/*.po")), ids=lambda p: p.stem)
def test_the_slovak_is_whole_and_names_the_same_things(path):
    for entry in filter(lambda entry: entry.id, catalogs.read(path)):
        slovak = forms(entry.string)
        assert all(slovak), entry.id
        assert len(slovak) == (3 if entry.pluralizable else 1), entry.id
        assert not entry.fuzzy, entry.id
        if path.stem != "records" or entry.context:
            assert names(entry.id) - {"count"} == names(slovak) - {"count"}, entry.id
            for _, styles in fields([*forms(entry.id), *slovak]):
                assert set(styles.split("|")) <= STYLES, entry.id


def test_only_words_for_the_command_line_name_its_flags():
    named = (e for e in ENTRIES if re.search(r"(?<![\w-])--[a-z]", " ".join(forms(e.id))))
    of_cli = {entry.context for entry in catalogs.read(catalogs.CODES / "command_line.po")}
    assert [e.context for e in named if "@cli" not in e.context and e.context not in of_cli] == []


def test_the_documented_list_has_every_code():
    page = list_codes.PAGE.read_text(encoding="utf-8")
    assert page == list_codes.page(), "run `make codes`"
    assert {*re.findall(r"^\| `(\w+)`", page, re.MULTILINE)} == {
        e.context.split("@")[0] for e in ENTRIES
    }


def test_no_error_below_the_api_is_an_english_sentence():
    raised = (
        (path, node.exc)
        for path, node in nodes()
        if isinstance(node, ast.Raise)
        and isinstance(node.exc, ast.Call)
        and "api" not in path.relative_to(ROOT).parts
    )
    sentences = [
        f"{path.name}:{call.lineno}"
        for path, call in raised
        for given in call.args[:1]
        if isinstance(given, ast.JoinedStr) or any(" " in str(text) for text in literals(given))
    ]
    assert sentences == []
