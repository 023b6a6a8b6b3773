"""The labels in the command line's source and its Slovak catalog agree."""

import ast
from pathlib import Path
from string import Formatter

from api.messages import catalogs

SOURCE = Path(__file__).parents[2] / "api" / "cli"
CATALOG = [entry for entry in catalogs.read(catalogs.LABELS / "cli.po") if entry.id]


def calls_of(*names):
    """Yield the calls of these functions, except where `columns` passes its headers on."""
    for path in sorted(SOURCE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in names:
                is_passed_on = path.name == "wording.py" and "each" in ast.unparse(node.args[0])
                if not is_passed_on:
                    yield node


def labels_in(call):
    """Return a call's labels as the catalog keys them. One that is not a literal raises."""
    if call.func.id == "columns":
        return [header.lstrip(">") for header in map(ast.literal_eval, call.args) if header]
    if call.func.id == "counted":
        return [tuple(map(ast.literal_eval, call.args[:2]))]
    return [ast.literal_eval(call.args[0])]


def test_every_label_has_slovak_and_every_entry_is_used():
    used = {each for call in calls_of("label", "counted", "columns") for each in labels_in(call)}
    assert used == {entry.id for entry in CATALOG}


def test_every_label_is_given_its_parameters():
    lacking = []
    for call in calls_of("label", "counted"):
        given = {keyword.arg for keyword in call.keywords} | {"count"}
        fields = {name for _, name, _, _ in Formatter().parse(call.args[0].value) if name}
        if None not in given and fields - given:
            lacking.append(ast.unparse(call))
    assert lacking == []
