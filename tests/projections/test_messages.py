"""The rules' refusals, warnings and bases: their codes, and how they read in Slovak."""

import pickle
from datetime import date

import pytest

from api.messages.words import Words, speaking
from events.bills import Line
from events.notices import shown_params
from events.periods import Period
from events.prices import Price
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.queries.questions import ListQuestion
from ledger.state.as_of import AsOf
from projections.answers.diff import diff_of
from projections.answers.schedule import schedule_of
from projections.prices.explanations import explain
from tests.desk import annulment, repeal, schedule

D = schedule("D", "2023-01-01", "0.10")
VARIANTS = """
- kind: decision
  party: acme
  number: V
  from: 2023-01-01
  attributes: [{name: xa, unit: A}]
  prices:
    - {tariff: T, component: energy, price: 1, unit: EUR/kWh, when: {xb: [N, S], xa: {up_to: 2.5}}}
"""


def slovak(message):
    return Words("sk").say(message).replace("\N{NO-BREAK SPACE}", " ")


def refusal_of(kind, ask, *arguments, **fields):
    with pytest.raises(kind) as raised:
        ask(*arguments, **fields)
    return raised.value.message


def law_of(desk):
    return desk.ledger.view(AsOf()).law(["acme"])


def basis(rule):
    fields = {"tariff": "T", "component": "x", "price": "1", "unit": "EUR/month", "rule": rule}
    return explain(Price.model_validate(fields))


def test_a_day_without_a_price_names_the_act_before_it(desk):
    desk.record(D, repeal("R", "D", "2024-01-01"))
    message = refusal_of(NoAnswer, desk.price, "2024-02-03")
    params = shown_params(message)
    assert (message.code, params["tariff"]) == ("no_price", "acme/T")
    assert params["days"] == {"from": "2024-02-03", "to": "2024-02-03"}
    assert slovak(message) == (
        "Sadzba acme/T nemá dňa 3. 2. 2024 cenu: neurčuje ju žiadny účinný akt. Najbližší skorší "
        "akt je rozhodnutie D, s účinnosťou do 31. 12. 2023 (zrušenie aktom R od 1. 1. 2024)."
    )


def test_a_bill_with_two_gaps_names_both_under_the_same_code(desk):
    desk.record(D, repeal("R", "D", "2024-01-01"))
    message = refusal_of(NoAnswer, desk.bill, "2022-12-01", "2024-01-31", kwh="1")
    [second] = shown_params(message)["further"]
    assert (message.code, second["code"]) == ("no_price", "no_price")
    assert second["params"]["days"] == {"from": "2024-01-01", "to": "2024-01-31"}


def test_a_comparison_with_a_day_that_has_no_price_has_that_code_too(desk):
    desk.record(D)
    before, after = ((law_of(desk), date(year, 1, 1)) for year in (2022, 2023))
    assert refusal_of(NoAnswer, diff_of, before, after, ["acme/T"], {}).code == "no_price"


def test_contradicting_acts_have_a_code_of_their_own(desk):
    successor = schedule("E", "2024-01-01", "1")
    desk.record(D, repeal("R", "D", "2024-01-01"), successor, annulment("N", "R"))
    message = refusal_of(Conflict, desk.price, "2024-02-03")
    assert message.code == "acts_contradict"
    assert slovak(message) == (
        "Cenu sadzby acme/T dňa 3. 2. 2024 nemožno určiť: rozhodnutia D a E určujú tú istú cenu "
        "„T energia“ a ani jedno neruší druhé."
    )
    [finding] = desk.ledger.check(ListQuestion()).model_dump(mode="json")["findings"]
    assert (finding["kind"], finding["code"]) == ("overlap", "records_contradict")
    assert finding["params"]["clash"]["code"] == "decisions_overlap"


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"xa": "1"}, "údaj o odberateľovi: xb (N alebo S)."),
        ({}, "tieto údaje o odberateľovi: xa (číslo v A, od 0) a xb (N alebo S)."),
    ],
)
def test_missing_attributes_are_asked_for_with_their_values(desk, given, said):
    desk.record(VARIANTS)
    message = refusal_of(BadInput, desk.bill, "2023-01-01", "2023-01-31", kwh="1", set=given)
    assert message.code == "missing_attribute"
    assert shown_params(message)["attributes"][-1]["params"] == {"name": "xb", "values": ["N", "S"]}
    assert slovak(message) == f"Pre sadzbu acme/T treba zadať {said}"


def test_a_list_above_its_decision_is_warned_of_with_slovak_numbers(desk):
    desk.record(D, schedule("L", "2023-01-01", "0.110", kind="price_list"))
    [notice] = desk.price("2023-05-01").notices
    assert slovak(notice) == (
        "acme/T: cenník L určuje za zložku „energia“ 0,110 EUR/kWh, teda viac ako 0,10 EUR/kWh, "
        "ktoré dovoľuje rozhodnutie D. Účtuje sa cena z rozhodnutia."
    )


def test_a_schedule_gives_a_refusals_code_and_spells_conditions_alike_in_every_language(desk):
    desk.record(VARIANTS)
    found = schedule_of(law_of(desk), "acme/T", {}, Period(date(2022, 12, 1), date(2023, 1, 31)))
    with speaking(Words("sk")):
        gap, priced = found.model_dump(mode="json")["periods"]
        assert [row["when"] for row in found.rows()] == ["", "xa up to 2.5, xb=N|S"]
    assert (gap["refusal_notice"]["code"], priced["refusal_notice"]) == ("no_price", None)
    assert gap["refusal"] == gap["refusal_notice"]["text"]
    assert gap["refusal"].startswith("Sadzba acme/T nemá")


@pytest.mark.parametrize(
    ("peaks", "english", "days"),
    [(1, "highest day", "deň"), (2, "2 highest days", "2 dni"), (5, "5 highest days", "5 dní")],
)
def test_a_basis_counts_its_days_in_the_right_plural(peaks, english, days):
    count = {"of": "xa", "peaks": peaks, "above": ["1.05", "xb"], "divided_by": "3"}
    message = basis({"count": count, "period": "month", "months": [1, 2]})
    assert str(message) == (
        f"for (xa of the {english} above (1.05 × xb)) / 3, judged over each month ending in "
        "month 1 or 2"
    )
    assert slovak(message) == (
        f"za množstvo („xa“ za {days} s najvyššou spotrebou nad hranicou (1,05 × „xb“)) / 3; "
        "posudzuje sa za každý mesiac s koncom v mesiaci 1 alebo 2"
    )


def test_a_line_stores_its_basis_as_codes_and_can_be_sent_to_another_process(stocked):
    use = {"use": "steady", "installed_w": "25"}
    [line] = stocked.bill("2019-01-01", "2019-01-31", ["zse-energia/DMP9"], set=use).lines
    stored = line.model_dump(mode="json", round_trip=True)
    assert (stored["basis"]["code"], "basis_notice" in stored) == ("per_started_unit", False)
    assert {Line.model_validate(stored), pickle.loads(pickle.dumps(line))} == {line}
    shown = line.model_dump(mode="json")
    assert shown["basis"] == shown["basis_notice"]["text"] == "per started 10 W of installed_w / 10"
