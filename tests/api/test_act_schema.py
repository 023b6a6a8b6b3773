"""The JSON Schema of act files agrees with `record` on what people type."""

import re
from pathlib import Path

import jsonschema_rs
import pytest
import yaml

from events.units import Unit
from ledger.intake.act_files import read_act_files
from ledger.intake.act_schema import act_file_schema
from tests.conftest import ROOT

PRICE = "{tariff: DD1, component: energy, price: 0.1, unit: EUR/kWh}"
ACT = f"""acts:
  - kind: decision
    party: acme
    number: A
    from: 2023-01-01
    prices: [{PRICE}]
"""


class EditorLoader(yaml.CSafeLoader):
    """Types scalars as an editor does: numbers are numbers, while days and keys stay text."""

    def construct_mapping(self, node, deep=False):
        self.flatten_mapping(node)
        return {key.value: self.construct_object(value, deep) for key, value in node.value}


EditorLoader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


@pytest.fixture(scope="module")
def faults_in():
    validator = jsonschema_rs.validator_for(act_file_schema(), validate_formats=True)
    return lambda text: [
        error.instance_path for error in validator.iter_errors(yaml.load(text, EditorLoader))
    ]


def is_read(text, folder):
    (folder / "prices.csv").write_text("tariff,component,price,unit\nDD1,energy,0.1,EUR/kWh\n")
    (folder / "acts.yaml").write_text(text, "utf-8")
    return not read_act_files([folder / "acts.yaml"]).faults


def test_the_command_prints_a_valid_schema(cli):
    jsonschema_rs.meta.validate(cli("schema").json)


def test_it_accepts_the_bundled_records_the_examples_and_the_docs(faults_in):
    files = [*ROOT.glob("ledger/**/*.yaml"), *ROOT.glob("examples/**/*.yaml")]
    texts = {path: path.read_text("utf-8") for path in files}
    for page in ROOT.glob("docs/**/*.md"):
        blocks = re.findall(r"^```yaml\n(# \S+\.yaml.*?)^```", page.read_text("utf-8"), re.M | re.S)
        texts |= {Path(page, str(number)): block for number, block in enumerate(blocks)}
    acts = {path: text for path, text in texts.items() if re.search("^acts:", text, re.M)}
    assert len(acts) > 10
    assert {path: found for path, text in acts.items() if (found := faults_in(text))} == {}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("number: A", "number: 361"),
        ("2023-01-01", "1. 1. 2023"),
        ("number: A", "number: A\n    to:"),
        ("number: A", "number: A\n    tariffs: [DD1, 11, {code: DD2}]"),
        ("number: A", 'number: A\n    vat_included: "no"'),
        ("number: A", "number: A\n    defaults: {aid: no, phases: 3}"),
        ("acts:", "parties:\nacts:"),
        ("acts:", "parties: [{id: acme, name: Acme, ico: 36677281}]\nacts:"),
        ("0.1", '"1 234,56"'),
        ("0.1", "0.1, when: {phases: [1, 3], breaker: {up_to: 25}, aid: yes}"),
        ("0.1", "0.1, rule: {count: {of: kw, times: 3, above: [0.5, kva], peaks: 2}}"),
        *(("EUR/kWh", unit) for unit in (*Unit, "€ / MWh", "eur/kwh", "€/mesiac", "EUR/m³")),
        (f"[{PRICE}]", "prices.csv"),
        (f"[{PRICE}]", "{file: prices.csv, decimal: point}"),
    ],
)
def test_it_accepts_what_record_reads(faults_in, tmp_path, old, new):
    text = ACT.replace(old, new)
    assert (is_read(text, tmp_path), faults_in(text)) == (True, [])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("decision", "decree"),
        ("from:", "form:"),
        ("    party: acme\n", ""),
        ("2023-01-01", "January"),
        ("2023-01-01", "01/02/2023"),
        ("0.1", "ten"),
        ("EUR/kWh", "EUR/kHw"),
        ("number: A", "number: A\n    vat_included: maybe"),
        ("number: A", "number: A\n    review: Is this the right day?"),
        (f"[{PRICE}]", "{flie: prices.csv}"),
    ],
)
def test_it_marks_the_slips_that_record_refuses(faults_in, tmp_path, old, new):
    text = ACT.replace(old, new)
    assert (is_read(text, tmp_path), bool(faults_in(text))) == (False, True)
