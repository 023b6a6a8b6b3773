"""What is recorded, what is refused, and what the user is told."""

import json

import pytest

from api.messages.words import Words, speaking
from events.refusals import BadInput, Conflict, Refusal
from ledger.intake.act_files import read_act_files
from ledger.intake.bundled import bundled_records
from tests.desk import act_file, amendment, annulment, correction, repeal, schedule, submission

A = schedule("A", "2023-01-01", "0.10")


def refusal_of(desk, *acts):
    head = desk.head
    with pytest.raises(Refusal) as refused:
        desk.record(*acts)
    assert desk.head == head
    return str(refused.value)


def test_recording_again_changes_nothing(desk):
    first = desk.record(A)
    again = desk.record(A)
    assert (again.position, again.events, again.warnings) == (first.position, 0, ())


def test_a_wording_since_corrected_stays_corrected(desk):
    mend = correction("A", A.replace("0.10", "0.01"))
    desk.record(A, mend)
    again = desk.record(A, mend)
    assert again.events == 0
    assert "since been corrected" in again.warnings[0]
    assert desk.figure("2023-01-01") == "0.01"


def test_a_dry_run_records_nothing(desk):
    assert (desk.record(A, dry_run=True).events, desk.head) == (1, 3)


def test_conflicts_are_judged_at_the_end_of_the_commit(desk):
    successor = schedule("B", "2024-01-01", "0.20")
    with pytest.raises(Conflict, match="A and B both price T energy"):
        desk.record(A, successor)
    desk.record(A, successor, repeal("R", "A", "2024-01-01"))
    assert desk.figure("2024-01-01") == "0.20"


@pytest.mark.parametrize(
    ("acts", "cause"),
    [
        ([A.replace("0.10", "0.11")], "number: A is on record with other content"),
        ([repeal("R", "Z", "2024-01-01")], "repeals: acme has no act Z on record"),
        ([annulment("N", "R"), repeal("R", "A", "2024-01-01")], "move it up"),
        ([A.replace("acme", "acne")], "Did you mean acme"),
        ([schedule("B", "2021-01-01", "1", more="to: 2020-01-01")], "before `from`"),
        ([schedule("B", "2024-01-01", "1", more="replace: [A]")], "did you mean replaces"),
        ([schedule("B", "2024-01-01", "1", more="from: 2025-01-01")], "from: is repeated"),
        ([schedule("B", "2024-01-01", "0,15")], "decimal comma inside"),
        ([schedule("B", "2024-01-01", ".nan")], "is not a number"),
        ([schedule("B", "2024-02-30", "1")], "not a day of the calendar"),
        ([schedule("B", "2024-01-01", "1", fee="1", more="proration: ")], "proration: is missing"),
        ([schedule("B", "2024-01-01", "1, evidence: inferred")], "must say why"),
        ([schedule("B", "2024-01-01", "1", kind="cennik")], "kind: is 'cennik', but must be"),
        ([schedule('"B\\e[2J"', "2024-01-01", "1")], "control character"),
        ([correction("A", A.replace("number: A", "number: B"))], "cannot renumber"),
        (["- {kind: tax, party: state, number: V, rate: 10, from: 2020-01-01}"], "both set VAT"),
        (
            [
                amendment("M", "A", "2023-02-01", "2023-03-01", "0.11"),
                amendment("N", "A", "2023-02-01", "2023-04-01", "0.12"),
            ],
            "M and N were both issued on 2023-02-01 and disagree",
        ),
    ],
)
def test_a_bad_act_is_refused_with_its_cause(desk, acts, cause):
    desk.record(A)
    assert cause in refusal_of(desk, *acts)


def priced(*rows):
    prices = ", ".join(f"{{tariff: T, component: e, unit: EUR/kWh, {row}}}" for row in rows)
    return f"- {{kind: decision, party: acme, number: A, from: 2023-01-01, prices: [{prices}]}}"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["price: 1", "price: 2"], "priced twice"),
        (["price: 1, when: {a: x}", "price: 2, when: {b: y}"], "can both apply"),
        (["price: 1", "price: 2, band: VT"], "can both apply"),
    ],
)
def test_two_prices_for_one_customer_give_the_same_error_in_either_order(desk, rows, cause):
    message = refusal_of(desk, priced(*rows))
    assert cause in message
    assert refusal_of(desk, priced(*reversed(rows))) == message


def test_a_price_may_have_dates_of_its_own(desk):
    desk.record(priced("price: 1, to: 2023-06-30", "price: 2, from: 2023-07-01"))
    assert [desk.figure(day, "e") for day in ("2023-06-30", "2023-07-01")] == ["1", "2"]


def test_all_errors_of_a_file_come_at_once_with_file_line_and_field(desk):
    text = """acts:
  - kind: decision
    party: acme
    number: A
    from: 2023-13-01
    prices:
      - {tariff: T, component: energy, price: cheap, unit: EUR/kWh}
  - {kind: repeal, party: acme, number: R, repeals: Z, from: 2024-01-01}
  - {kind: repeal, party: acme, number: S, repeals: A, from: 2024-01-01}
"""
    with pytest.raises(BadInput) as refused:
        desk.ledger.record(submission(text), "tester")
    opening, *faults = str(refused.value).splitlines()
    assert opening == "Nothing was recorded: 3 errors."
    assert [fault.split(": ")[:2] for fault in faults] == [
        ["acts.yaml:5", "acts[0].from"],
        ["acts.yaml:7", "acts[0].prices[0].price"],
        ["acts.yaml:8", "acts[1].repeals"],
    ]


def test_a_json_number_never_passes_through_a_float(desk):
    price = {"tariff": "T", "component": "energy", "price": "@", "unit": "EUR/kWh"}
    act = {"kind": "decision", "party": "acme", "number": "A", "from": "2023-01-01"}
    text = json.dumps({"acts": [act | {"prices": [price]}]}, indent="\t")
    desk.ledger.record(submission(text.replace('"@"', "0.10000000000000000010")), "tester")
    assert desk.figure("2023-01-01") == "0.10000000000000000010"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_is_read_as_windows_saves_it(desk, tmp_path, encoding):
    text = act_file(schedule("Č/1", "1. 1. 2023", '"0,10"')).replace("EUR/", "€/")
    (tmp_path / "a.yaml").write_text(text, encoding, newline="\r\n")
    desk.ledger.record(read_act_files([tmp_path / "a.yaml"]), "tester")
    [row] = desk.price("2023-01-01").prices
    assert (row.act, str(row.price)) == ("Č/1", "0.10")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"acts: [", "not valid YAML"),
        (b"- 1", "must be a mapping"),
        (b"acts: " + b"[" * 500, "nested"),
        (b"acts: &a [*a]", "no earlier, complete value"),
        (b"%PDF-1.7", "looks like a PDF"),
        ("acts: [ą]".encode("windows-1250"), "--encoding windows-1250"),
    ],
)
def test_what_is_no_act_file_is_named_as_such(desk, tmp_path, content, cause):
    (tmp_path / "a.yaml").write_bytes(content)
    with pytest.raises(BadInput, match=cause):
        desk.ledger.record(read_act_files([tmp_path / "a.yaml"]), "tester")


M = amendment("M", "A", "2023-02-01", "2023-03-01", "0.11")


@pytest.mark.parametrize(
    ("slip", "warning"),
    [
        (M.replace("energy", "enrgy"), "M adds T enrgy"),
        (M.replace("kWh", "m3"), "in EUR/m3, and it was in EUR/kWh"),
        (amendment("M", "A", "2022-01-01", "2022-01-01", "1", more="to: 2022-02-01"), "no effect"),
        (schedule("B", "2022-01-01", "1", more="replaces: [A]"), "never takes effect"),
        (
            schedule("L", "2023-01-01", "1", kind="price_list", more="commodity: gas"),
            "the VAT rate",
        ),
        (
            schedule("L", "2023-01-01", "1, optional: true, when: {a: x}", kind="price_list"),
            "`defaults`",
        ),
    ],
)
def test_a_likely_slip_is_recorded_with_a_warning(desk, slip, warning):
    assert [warning in text for text in desk.record(A, slip).warnings] == [True]


def test_the_bundled_records_raise_no_warning(untaxed):
    assert untaxed.ledger.record(bundled_records(), "tester", dry_run=True).warnings == ()


@pytest.mark.parametrize(
    ("price", "cause"),
    [
        ("unit: EUR/month, rule: {count: {of: amps}}", "declare it under `attributes`"),
        ("unit: EUR/month, when: {amps: {above: 1}}", "declare it under `attributes`"),
        ("unit: EUR/month, when: {size: 25}", "needs a range"),
        ("unit: EUR/month, when: {size: {above: 5, up_to: 5}}", "or a range like"),
        ("unit: EUR/month, rule: {count: {of: size, above: [1,05, size]}}", "with a point"),
        ("unit: EUR/month, rule: {count: {of: kwh}}", "only over a `period`"),
        ("unit: EUR/month, rule: {plus: state/spot}", "only for a price per kWh"),
        ("unit: EUR/month, rule: {cont: {of: size}}", "did you mean count"),
        ("unit: EUR/kWh, rule: {period: year}", "must be of kwh"),
        ("unit: multiple", "goes with `unit: multiple`"),
        ("unit: multiple, rule: {multiple_of: {component: x, unit: EUR}}", "has no component x"),
    ],
)
def test_a_rule_that_could_not_be_billed_is_refused(desk, price, cause):
    act = f"""- {{kind: decision, party: acme, number: A, from: 2023-01-01, proration: months,
        attributes: [{{name: size, unit: A}}],
        prices: [{{tariff: T, component: c, price: 1, {price}}}]}}"""
    assert cause in refusal_of(desk, act)


def test_a_correction_lists_its_changes_with_their_codes(desk):
    desk.record(A)
    mended = schedule("A", "2023-02-01", "0.100", fee="1.5", more="vat_included: true")
    [outcome] = desk.record(correction("A", mended)).model_dump(mode="json")["acts"]
    assert sorted(outcome["changes"]) == [
        "T energy: 0.10 EUR/kWh → 0.100 EUR/kWh",
        "T fee: none → 1.5 EUR/month",
        "from: 2023-01-01 → 2023-02-01",
        "vat_included: false → true",
    ]
    codes = sorted(notice["code"] for notice in outcome["change_notices"])
    assert codes == ["field_corrected"] * 2 + ["price_corrected"] * 2


@pytest.mark.parametrize(("count", "opening"), [(1, "1 chyba"), (3, "3 chyby"), (5, "5 chýb")])
def test_a_refusal_counts_its_faults_in_slovak(desk, count, opening):
    acts = [repeal(f"R{n}", f"Z{n}", "2024-01-01") for n in range(count)]
    with speaking(Words("sk")):
        first, second, *_ = refusal_of(desk, *acts).splitlines()
    assert first == f"Nič sa nezapísalo: {opening}."
    assert "acts[0].repeals: subjekt acme nemá v evidencii akt Z0. Najprv ho zapíšte" in second


def test_a_slovak_fault_has_slovak_days_and_the_files_own_keys(desk):
    with speaking(Words("sk")):
        text = refusal_of(desk, schedule("B", "2021-03-01", "1", more="to: 2020-12-31"))
    assert "acts[0].to: 31. 12. 2020 je skôr ako `from`, teda 1. 3. 2021" in " ".join(text.split())


@pytest.mark.parametrize(
    ("channel", "remedy"), [("cli", "with --correct REASON"), ("http", "the reason in `correct`")]
)
def test_a_remedy_names_the_flag_or_the_field(desk, channel, remedy):
    desk.record(A)
    with speaking(Words("en", channel)):
        assert refusal_of(desk, A.replace("0.10", "0.11")).endswith(remedy)
