"""Events that were changed with their hashes redone, checked in the fast and in the plain way."""

import json
import os
import re
import shutil
from copy import deepcopy
from decimal import Decimal
from random import Random

import pytest

from events.envelope import data_of, decode
from ledger.proofs import audit, issued_bills, plain_events, reading
from ledger.reviewing import reviewers
from tests.ledger.proofs.forging import busy_events, forge, spelt, verdict_on

ODD = [
    *(None, True, 0, 1, -1, 7, 1.5, 2**63, [], {}, [[]], ["acme/T", "acme/T"], {"code": 1}),
    *("", " ", "x", "a  b", "x" * 201, "\t", "\x7f", 'a"b', "0", "-0.00", "1,5", "1e9", "9" * 41),
    *("2023-02-29", "2024-02-29", "2024-04-31", "1899-12-31", "2099-12-31", "1. 2. 2024"),
    *("B-000001", "N-000001", "N-000002", "F1", "C1", "P0", "acme/G", "VT", "EUR", "\u00a0"),
]
KEYS = [
    "kwh_vt",
    "m3",
    "set",
    "strict",
    "vat_date",
    "issued_by",
    "basis",
    "vat_included",
    "bill",
    "reverses",
    "unknown",
]


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("busy")
    return busy_events(folder), folder / "busy.sqlite"


@pytest.fixture
def events(busy):
    return list(map(json.loads, busy[0]))


@pytest.fixture
def judge(busy, tmp_path, monkeypatch):
    """Return the codes of the failures, on which both ways must agree in full."""
    path = shutil.copy(busy[1], tmp_path / "forged.sqlite")

    def both_ways(events):
        forge(path, map(spelt, events))
        with monkeypatch.context() as patched:
            patched.setattr(reviewers, "FEWEST_FOR_THE_KERNEL", 1)
            patched.setattr(audit, "_EVENTS_IN_A_PAGE", 3)
            fast = verdict_on(path)
        with monkeypatch.context() as patched:
            patched.setattr(reading, "is_plain", lambda *_: False)
            plain = verdict_on(path)
        assert fast.model_dump(mode="json") == plain.model_dump(mode="json")
        if fast.ok:
            assert [decode(spelt(event)).position for event in events][-1] == len(events)
        return [failure.code for failure in fast.failures]

    return both_ways


def places(value):
    """Yield every container within `value` with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def tampered(event, random):
    """Change one field: a character of it, its value, or whether it is there."""
    event = deepcopy(event)
    holder, key = random.choice(list(places(event)))
    old, way = holder[key], random.random()
    if way < 0.55 and isinstance(old, str) and old:
        at = random.choice([m.start() for m in re.finditer(r"\d", old)] or [0])
        at = at if way < 0.4 else random.randrange(len(old))
        holder[key] = old[:at] + random.choice([*"01234567899 .,-", ""]) + old[at + 1 :]
    elif way < 0.55 and isinstance(old, int):
        holder[key] = old + random.choice([-1, 1])
    elif way < 0.8:
        holder[key] = random.choice(ODD)
    elif way < 0.9:
        del holder[key]
    elif isinstance(holder, dict):
        holder[random.choice(KEYS)] = random.choice([*ODD, old])
    else:
        holder.append(random.choice([old, {"basis": random.choice(ODD)}, {"vat_included": True}]))
    return event


def numbered(events, number):
    return next(event["data"] for event in events if event["data"].get("number") == number)


def test_an_honest_ledger_passes_without_the_single_bill_code(events, judge, monkeypatch):
    billed = []
    single = issued_bills.bill_of
    monkeypatch.setattr(issued_bills, "bill_of", lambda *a: billed.append(a) or single(*a))
    assert judge(events) == []
    # Six in the plain way, and in the fast way only the one with a Greek letter in its id.
    assert len(billed) == 7
    plain = {event["kind"] for event in events if plain_events.is_plain(spelt(event), event)}
    assert plain == {"bill_issued.v2", "note_issued.v2", "bill_imported.v2", "note_imported.v1"}


@pytest.mark.parametrize("seed", range(int(os.environ.get("HISTORIES", "4"))))
def test_both_ways_give_one_verdict_on_a_random_change(events, judge, seed):
    random, found = Random(seed), set()
    accounts = [place for place, event in enumerate(events) if "salt" in event]
    for _ in range(30):
        place = random.choice(accounts if random.random() < 0.85 else range(len(events)))
        found.update(
            judge([*events[:place], tampered(events[place], random), *events[place + 1 :]])
        )
    assert len(found) > 1


def test_what_is_taken_for_plain_is_decoded_to_the_same_names_and_request(events):
    random, taken = Random(0), 0
    accounts = [event for event in events if "salt" in event]
    for _ in range(int(os.environ.get("HISTORIES", "4")) * 1500):
        event = tampered(random.choice(accounts), random)
        found = reading.EventReader().read(spelt(event), 1)
        if isinstance(found, reading.ReadEvent) and not found.envelope:
            taken += 1
            data = data_of(decode(found.stored).data)
            for name in ("supply_point", "number", "bill"):
                assert data.get(name) == event["data"].get(name)
            for name in ("from", "to", "tariffs"):
                assert data.get("request", {}).get(name) == event["data"].get("request", {}).get(
                    name
                )
    assert taken > 500


def with_text(events, number, old, new):
    data = numbered(events, number)
    assert old in json.dumps(data)
    data |= json.loads(json.dumps(data).replace(old, new, 1))
    return events


# B-000001 has 29 February at 0.10 and the rest of 2024 at 0.11, and a fee of 10 a month.
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (" 0.11 ", " 0.12 "),
        ('"fee"', '"levy"'),
        ("..2024-02-29", "..2024-03-01"),
        ('"rate": "20"', '"rate": "19"'),
        ('"gross": "', '"gross": "1'),
        ('"from": "2024-02-29"', '"from": "2024-02-28"'),
        ('"position": ', '"position": 99'),
    ],
)
def test_every_figure_of_a_bill_is_compared(events, judge, old, new):
    assert judge(with_text(events, "B-000001", old, new)) == ["issued_bill_differs"]


def test_the_acts_that_a_bill_cites_and_the_order_of_its_lines_are_not(events, judge):
    figures = numbered(events, "B-000001")["figures"]
    figures["lines"]["acts"].reverse()
    figures["lines"]["charges"].reverse()
    figures["lines"]["charges"][0].append({"basis": "Other words."})
    figures["taxes"][0]["acts"] = []
    assert judge(events) == []


def shifted(document, **cents):
    for name, by in cents.items():
        document[name] = str(Decimal(document[name]) + Decimal(by) / 100)


@pytest.mark.parametrize(
    ("totals", "first_rate"),
    [
        ({"gross": 1}, {}),
        ({"net": 1, "gross": 1}, {}),
        ({"net": 1, "gross": 1}, {"net": 1}),
        ({"vat": 3, "gross": 3}, {"vat": 3}),
    ],
)
@pytest.mark.parametrize("number", ["N-000001", "N-000008"])
def test_a_note_or_a_reversal_that_does_not_add_up(events, judge, number, totals, first_rate):
    shifted(note := numbered(events, number), **totals)
    shifted(note["taxes"][0], **first_rate)
    assert judge(events) == ["note_does_not_add_up"]


@pytest.mark.parametrize(
    ("number", "change", "code"),
    [
        ("F1", {"number": "B-000002"}, "event_repeats_number"),
        ("C1", {"number": "N-000003"}, "event_repeats_number"),
        ("C1", {"number": "F1"}, "event_repeats_number"),
        ("B-000006", {"number": "B-000007"}, "event_number_out_of_turn"),
        ("N-000003", {"number": "N-3"}, "event_number_out_of_turn"),
        ("N-000001", {"bill": "B-000099"}, "event_names_unknown_bill"),
        ("N-000001", {"bill": "C1", "supply_point": "Q"}, "event_names_unknown_bill"),
        ("N-000001", {"supply_point": "P1"}, "event_names_unknown_bill"),
        ("N-000008", {"reverses": "N-000001"}, "event_reverses_unknown_note"),
        ("N-000008", {"reverses": "B-000002"}, "event_reverses_unknown_note"),
    ],
)
def test_numbers_and_what_they_name(events, judge, number, change, code):
    numbered(events, number).update(change)
    assert code in judge(events)


def test_a_note_is_reversed_only_once(events, judge):
    again = deepcopy(next(event for event in events if "reverses" in event["data"]))
    position, notes = len(events) + 1, sum("taxes" in event["data"] for event in events)
    again |= {"position": position, "recorded_at": "2099-01-01T00:00:00Z"}
    again["commit"] |= {"first": position, "last": position}
    again["data"]["number"] = f"N-{notes + 1:06}"
    assert judge([*events, again]) == ["event_reverses_unknown_note"]
