"""The table of coverage in the manual says what the records do."""

import re

import pytest

from tests.conftest import ROOT
from tests.ledger.law.test_levies import HOME, rate

PAGE = (ROOT / "docs/reference/records.md").read_text("utf-8")
ROWS = re.findall(r"^\| (\d{4})(?: to (\d{4}))? \| (.+) \| (.+) \| (.+) \|$", PAGE, re.MULTILINE)


@pytest.mark.parametrize("year", range(2011, 2028))
def test_each_year(bundled, year):
    [cells] = (row[2:] for row in ROWS if int(row[0]) <= year <= int(row[1] or row[0]))
    for tariff, cell in zip(
        ("urso/tps", "urso/tss", "government/nuclear-fund"), cells, strict=True
    ):
        rates = (rate(bundled, tariff, f"{year}-{day}", HOME) or "-" for day in ("01-01", "12-31"))
        assert ", ".join(dict.fromkeys(rates)) == cell.rstrip("*")
