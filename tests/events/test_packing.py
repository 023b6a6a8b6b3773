"""The short form of stored lines."""

import pytest

from events.packing import packed, unpacked

DAYS = {"from": "2024-01-01", "to": "2024-12-31"}
ENERGY = {"tariff": "acme/T", "component": "energy", "band": "VT", "unit": "EUR/kWh"}
ENERGY |= {"quantity_unit": "kWh", "quantity": "500", "vat_rate": "20", "vat_included": False}
LINES = [
    ENERGY | DAYS | {"to": "2024-06-30", "price": "0.10", "amount": "50.00", "acts": ["D 1"]},
    ENERGY
    | DAYS
    | {"from": "2024-07-01", "price": "0.09", "amount": "45.00", "acts": ["D 1", "A"]},
    ENERGY
    | {"from": "2023-12-01", "to": "2023-12-01", "price": "-1", "amount": "-500.00"}
    | {"acts": ["A", "B", "C", "D 1"], "vat_included": True, "basis": {"code": "x", "params": {}}},
]
HEADING = ["acme/T", "energy", "VT", "kWh", "EUR/kWh"]
SHORT = {
    "acts": ["D 1", "A", "B", "C"],
    "charges": [
        [*HEADING, ["..2024-06-30 500 0.10 50.00 20 0", ".. 500 0.09 45.00 20 0-1"]],
        [
            *HEADING,
            ["2023-12-01..2023-12-01 500 -1 -500.00 20 1-3,0"],
            {"vat_included": True, "basis": {"code": "x", "params": {}}},
        ],
    ],
}


def test_lines_are_packed_as_documented_and_come_back_whole():
    assert packed(DAYS | {"lines": LINES}) == DAYS | {"lines": SHORT}
    assert (
        unpacked(DAYS | {"lines": SHORT})
        == unpacked(DAYS | {"lines": LINES})
        == DAYS | {"lines": LINES}
    )


@pytest.mark.parametrize(
    "line",
    ["", ".. 1 1 1 20", ".. 1 1 1 20 4", ".. 1 1 1 20 0-99999999999", "..2024-02-30 1 1 1 20 0", 7],
)
def test_a_malformed_line_is_refused(line):
    with pytest.raises(ValueError, match="lines are malformed"):
        unpacked(DAYS | {"lines": SHORT | {"charges": [[*HEADING, [line]]]}})
