"""Made-up profiles in the forms of the distributors' portals."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from pathlib import Path

import pytest

from events.days import ZONE
from tests.ledger.intake.test_tables import workbook

QUARTER = timedelta(minutes=15)
DAYS = {date(2018, 3, 25): 92, date(2018, 10, 28): 100, date(2018, 6, 1): 96}
SSD = ["Dátum a čas merania", "1.5.0 - Činný odber (kW)", "2.5.0 - Činná dodávka (kW)"]


def profile(day):
    """The nth quarter-hour draws n + 0.5 kW."""
    midnight = datetime.combine(day, time.min, ZONE).astimezone(UTC)
    return [((midnight + n * QUARTER).astimezone(ZONE), n + 0.5) for n in range(DAYS[day])]


def zsd(rows):
    above = [["Odberné miesto", "vymyslené"], ["Jednotka", "kW"], []]
    cells = ([s.date(), s.time().replace(second=s.fold, fold=0), kw, "V"] for s, kw in rows)
    header = ["Dátum", "Čas od", "Hodnota profilu", "Status"]
    return workbook(
        [*above, header, *cells], lambda b: setattr(b.active, "title", "Namerané hodnoty")
    )


def ends(rows, by_old_time):
    for start, kw in rows:
        zone = timezone(start.utcoffset()) if by_old_time else ZONE
        yield (start.astimezone(UTC) + QUARTER).astimezone(zone).replace(tzinfo=None), kw


def ssd_csv(rows, by_old_time=False):
    lines = (
        f"{end:%d.%m.%Y %H:%M};{str(kw).replace('.', ',')};0" for end, kw in ends(rows, by_old_time)
    )
    return "\r\n".join([";".join(SSD), *lines]).encode("windows-1250")


def own_columns(rows):
    lines = (f"{s:%d.%m.%Y};{s.hour}:{s:%M};" + str(kw / 4).replace(".", ",") for s, kw in rows)
    return "\n".join(["Dátum;Čas;Spotreba", *lines]).encode()


FORMS = {
    "kWh by day and time": own_columns,
    "ZSD": zsd,
    "SSD": ssd_csv,
    "SSD, by the old time": lambda rows: ssd_csv(rows, by_old_time=True),
    "SSD, the latest first": lambda rows: ssd_csv(rows[::-1]),
    "SSD in a workbook": lambda rows: workbook([SSD, *([*end, 0] for end in ends(rows, False))]),
}


def bill(cli, day, content):
    Path("export").write_bytes(content)
    Path("request.yaml").write_text('low_band: [{from: "0:00", to: "2:15"}]')
    days = f"--from {day} --to {day}"
    return cli(f"bill zse-energia/DD4 {days} --intervals export --request request.yaml --json")


@pytest.mark.parametrize("day", DAYS)
@pytest.mark.parametrize("form", FORMS)
def test_each_quarter_hour_is_billed_once_and_in_its_place(cli, form, day):
    rows = profile(day)
    lines = bill(cli, day, FORMS[form](rows)).json["lines"]
    low = sum(kw for start, kw in rows if start.time() < time(2, 15)) / 4
    assert {line["band"]: float(line["quantity"]) for line in lines if line["band"]} == {
        "NT": low,
        "VT": DAYS[day] ** 2 / 8 - low,
    }


@pytest.mark.parametrize("form", ["ZSD", "SSD"])
def test_a_hole_is_named_and_hours_are_not_taken_for_quarters(cli, form):
    day = date(2018, 6, 1)
    rows = profile(day)
    assert (
        "2018-06-01T01:00+02:00 is missing" in bill(cli, day, FORMS[form](rows[:4] + rows[5:])).err
    )
    assert (
        "has hours" in bill(cli, day, FORMS[form](rows[::4] if form == "ZSD" else rows[3::4])).err
    )
