"""The texts and names of the bundled records, and the ledger's own terms, have both languages."""

import ast
import re
from functools import cache

import pytest
import yaml

from api.messages import catalogs
from api.messages.records import IN_ENGLISH
from api.messages.words import Words
from ledger.intake.bundled import BUNDLED_RECORDS
from tests.api.messages.test_catalogs import ROOT, nodes

TEXT_KEYS = {"title", "note", "reason", "place", "about", "source"}
TERM_KEYS = {"component", "commodity", "kind", "evidence", "unit", "values", "proration", "period"}
CONDITION_KEYS = {"when", "requires", "defaults"}
PROPER_NAME = re.compile(
    r".* (a\.s\.|s\.r\.o\.)|(Domov|Firma)\w+|(ŠTANDARD|AKU) M(INI|AXI)|KOMPLET|EKO DOM"
    r"|§ \d+\w?"
)
SYMBOL = re.compile(
    r"[.,]|[CD]?\d+|[VN]T|[ZSV]SD|A|(10 |k)?W|(EUR/)?([kM](Wh?|VArh)|m3|GJ)|EUR|kWh/m3"
)


def leaves(value, keys=()):
    """Yield each scalar of a YAML value, with the keys that lead to it."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from leaves(each, (*keys, key))
    elif isinstance(value, list):
        for each in value:
            yield from leaves(each, keys)
    else:
        yield keys, str(value)


@cache
def recorded():
    files = (yaml.safe_load(path.read_bytes()) for path in BUNDLED_RECORDS.glob("*.yaml"))
    return [leaf for file in files for leaf in leaves(file)]


def recorded_texts():
    named = {("parties", "name"), ("tariffs", "name")}
    texts = {text for keys, text in recorded() if keys[-1] in TEXT_KEYS or keys[-2:] in named}
    return {text for text in texts if not PROPER_NAME.fullmatch(text)}


def recorded_terms():
    for keys, text in recorded():
        if keys[-1] in TERM_KEYS or keys[-2:] == ("attributes", "name"):
            yield text
        elif keys[-2] in CONDITION_KEYS:
            yield from (keys[-1], text)


def declared_terms():
    """Yield the values of every `Literal` and enum in the vocabulary and the rules."""
    for path, node in nodes():
        if path.relative_to(ROOT).parts[0] not in ("events", "projections"):
            continue
        if isinstance(node, ast.Subscript) and ast.unparse(node.value) == "Literal":
            yield from strings(ast.walk(node))
        elif isinstance(node, ast.ClassDef) and "StrEnum" in map(ast.unparse, node.bases):
            yield from strings(each.value for each in node.body if isinstance(each, ast.Assign))


def strings(found):
    return (n.value for n in found if isinstance(n, ast.Constant) and isinstance(n.value, str))


def ids_in(catalog):
    return {entry.id for entry in catalogs.read(catalogs.LABELS / f"{catalog}.po") if entry.id}


def test_every_text_has_both_languages_and_every_translation_has_its_text():
    english = {Words("en").prose(text) for text in (*recorded_texts(), "bundled_update")}
    assert english == ids_in("records")
    assert [text for text in english if Words("sk").prose(text) == text] == []
    assert set(IN_ENGLISH) - recorded_texts() == {"bundled_update"}


def test_a_translated_text_keeps_its_figures():
    def figures(text):
        return sorted(int(digits) for digits in re.findall(r"\d+", text))

    assert [t for t in recorded_texts() if figures(Words("sk").prose(t)) != figures(t)] == []


def test_every_term_has_its_slovak():
    terms = {*recorded_terms(), *declared_terms()}
    assert {"monthly_fee", "area", "steady", "lost_ceiling", "EUR/year", "item"} <= terms
    assert {term for term in terms if not SYMBOL.fullmatch(term)} - ids_in("terms") == set()


def test_every_translated_term_is_in_use():
    tariffs = (text for keys, text in recorded() if keys[-1] == "tariff")
    used = {*recorded_terms(), *tariffs, *strings(node for _, node in nodes())}
    assert ids_in("terms") - used == set()


@pytest.mark.parametrize(
    ("text", "english", "slovak"),
    [
        ("Slovak Republic", "Slovak Republic", "Slovenská republika"),
        (
            "Úrad pre reguláciu sieťových odvetví",
            "Regulatory Office for Network Industries",
            "Úrad pre reguláciu sieťových odvetví",
        ),
        *(
            (reason, "Updated to the bundled records.", "Aktualizované podľa dodaných záznamov.")
            for reason in ("bundled_update", "Updated to the bundled records.")
        ),
        ("A user's {own} note", "A user's {own} note", "A user's {own} note"),
    ],
)
def test_a_text_reads_in_each_language(text, english, slovak):
    assert (Words("en").prose(text), Words("sk").prose(text)) == (english, slovak)


def test_a_unit_is_worded_factor_by_factor():
    assert Words("sk").term("m3/day × month") == "m3/deň × mesiac"
    assert Words("en").term("A × month") == "A × month"
