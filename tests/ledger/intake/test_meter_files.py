"""Made-up files of intervals and readings: all that bears on a quantity is used or refused."""

import gzip
import io
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
import xlwt

from events.days import ZONE
from events.refusals import BadInput
from ledger.intake.options import ReadingOptions
from ledger.intake.request_files import read_request
from tests.desk import VAT, Desk, schedule
from tests.ledger.intake.made_workbooks import Shown, xlsx
from tests.ledger.intake.test_tables import workbook

DAY = "2026-01-05"
CLOCK = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(0, 24 * 60 + 1, 15)]
QUARTERS, HOURS = CLOCK[:-1], CLOCK[:-1:4]
ZSD = ["Dátum", "Čas od", "Hodnota profilu", "Status"]


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("meters") / "desk.sqlite")
    with desk.ledger:
        desk.record(VAT, schedule("A", "2017-01-01", "1"))
        yield desk


@pytest.fixture
def bill(desk, tmp_path):
    def of(content, first=DAY, last=None, kind="intervals", sheet=None, **more):
        path = content if isinstance(content, Path) else tmp_path / "meter"
        if path is not content:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        given = {"tariffs": ["acme/T"], "from": first, "to": last or first, kind: str(path), **more}
        return desk.ledger.bill(read_request(None, given, ReadingOptions(sheet=sheet)))

    return of


def kwh(bill):
    [line] = bill.lines
    return str(line.quantity)


def table(header, cells, times=QUARTERS, title=""):
    return "\n".join([title, header, *(f"05.01.2026;{time};{cells}" for time in times)])


def zsd(kind="Činný odber", unit="kW", status="Nameraná"):
    above = [["EIC:", "24ZZS-VYMYSLENE"], ["Typ profilu:", kind], ["Jednotka:", unit], []]
    return [*above, ZSD, *(["05.01.2026", f"{time}:00", 4, status] for time in QUARTERS)]


HOURLY_WORK = [["Jednotka:", "kWh"], ZSD[:3], *(["05.01.2026", time, 4] for time in HOURS)]


@pytest.mark.parametrize(
    ("unit", "expected"),
    [("kW", "96"), ("kWh", "384"), ("MW", "96000"), ("MWh", "384000"), ("Wh", "0.384")],
)
def test_a_unit_above_the_header_is_used(bill, unit, expected):
    assert kwh(bill(workbook(zsd(unit=unit)))) == expected


@pytest.mark.parametrize(
    ("kind", "unit", "named"),
    [
        ("Jalový odber", "kVAr", "reactive energy in kVAr"),
        ("Jalový odber", "kW", "reactive taken from the grid"),
        ("Činný odber", "kVAr", "reactive and active taken"),
        ("Činná dodávka", "kW", "hold only fed_in_kwh"),
        ("Napätie", "V", "jednotka: v"),
        ("Výroba", "kW", "typ profilu: vyroba"),
        ("Činný odber", "kVA", "kva"),
    ],
)
def test_a_profile_of_anything_but_consumption_is_refused_by_name(bill, kind, unit, named):
    with pytest.raises(BadInput, match=named):
        bill(workbook(zsd(kind, unit)))


def test_of_zsds_two_sheets_the_quarter_hours_are_read(bill):
    book, saved = xlwt.Workbook(), io.BytesIO()
    for name, rows in {"Namerané hodnoty": zsd(), "Nameraná hodinová práca": HOURLY_WORK}.items():
        sheet = book.add_sheet(name)
        for line, row in enumerate(rows):
            for place, cell in enumerate(row):
                sheet.write(line, place, cell)
    book.save(saved)

    def second_sheet(book):
        sheet = book.create_sheet("Nameraná hodinová práca")
        for row in HOURLY_WORK:
            sheet.append(row)

    for content in (saved.getvalue(), workbook(zsd(), second_sheet)):
        assert kwh(bill(content)) == kwh(bill(content, sheet="Nameraná hodinová práca")) == "96"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (table("Dátum;Čas;Spotreba (MWh)", "0,5"), "48000"),
        (table("Dátum;Čas;Spotreba", "0,5", title="Údaje v MWh"), "48000"),
        (table("Dátum;Čas;Spotreba", "0,5", title="Rezervovaná kapacita: 50 kW"), "48"),
        (table("Dátum;Čas;Spotreba", "0,5 MWh"), "48000"),
        (table("Dátum;Čas;Hodnota;Jednotka", "2;kW"), "48"),
        (table("Dátum;Čas;Činný odber [W]", "2000"), "48"),
        (table("Dátum;Čas;Spotreba (K Wh)", "1"), "96"),
        (table("Dátum;Čas;Spotreba (GJ)", "0,0036"), "96"),
        (table("Dátum;Čas;Spotreba;Násobiteľ", "0,5;40"), "1920"),
        (table("Dátum;Čas;kWh", "1", title="Násobiteľ: 1"), "96"),
        (table("Dátum;Čas;Spotreba\n;;MWh", "0,5") + "\nSpolu;;48", "48000"),
        (table("Dátum;Čas;kW;kW", "2;1", title=";;Odber;Dodávka"), "48"),
        (table("Dátum;Čas;A+ (kWh);A- (kWh)", "1;3"), "96"),
        (
            xlsx(
                [
                    ["day", "start", "Spotreba"],
                    *([DAY, t, Shown(2, '0 "MWh"', "2 MWh")] for t in HOURS),
                ]
            ),
            "48000",
        ),
    ],
    ids=lambda value: value if len(value) < 10 else "",
)
def test_units_and_multipliers_are_used_wherever_they_stand(bill, content, expected):
    assert kwh(bill(content)) == expected


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (table("Dátum;Čas;Spotreba (kWh)", "1", title="Jednotka: MWh"), "MWh and kWh"),
        (table("Dátum;Čas;Spotreba (kWh);Jednotka", "1;MWh"), "MWh and kWh"),
        (table("Dátum;Čas;Spotreba", "1", title="Kapacita (kW): 50"), "kW and kWh"),
        (table("Dátum;Čas;Spotreba", "1", title="v tis. kWh"), "'tis'"),
        (table("Dátum;Čas;Spotreba", "1", title="Násobiteľ: 40"), "multiplier of 40"),
        (table("Dátum;Čas;Spotreba", "1", title="Prevod MTP: 100/5"), "100/5"),
        (table("Dátum;Čas;Spotreba;Násobiteľ", "1;"), "Násobiteľ"),
        (table("Dátum;Čas;Hodnota", "1"), "has no unit"),
        (table("Dátum;Čas;kWh", "1", title=";;Dodávka"), "hold only fed_in_kwh"),
        (table("Dátum;Čas;kWh", "1") + "\nSpolu;;95", "95"),
        (table("Dátum;Čas;Spotreba;Straty", "1;2"), "Straty"),
        (table("Dátum;Čas od;Hodnota profilu;Faktor", "1;2"), "Faktor"),
        (table("Dátum;Čas;Spotreba;Výkon (kW)", "1;4"), "same quantity"),
        (table("Dátum;Čas;Spotreba (m3)", "1"), "is in m3"),
        (table("Dátum;Čas;kWh;Smer", "1;hore"), "'hore' is no direction"),
        (table("Dátum;Čas;kWh;Status", "1;Neplatná"), "marked as invalid"),
        (table("Dátum;Čas;Výkon (kW)", "1", HOURS), "has hours"),
        (table("Dátum;Čas od;Čas do;kWh", "00:15;1", HOURS), "hours or quarter-hours"),
        (table("Dátum;Čas;kWh;EIC", "1;A") + "\n06.01.2026;00:00;1;B", "one supply point"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_cannot_be_used_is_refused_by_name(bill, content, named):
    with pytest.raises(BadInput, match=named):
        bill(content)


def test_energy_fed_in_is_kept_apart_and_never_dropped(bill):
    header = "Dátum a čas merania;Perióda;1.5.0 - Činný odber (kW);1.5.0 - Činný odber (kvalita);"
    ends = [*(f"05.01.2026 {time}" for time in CLOCK[1:-1]), "06.01.2026 00:00"]
    rows = (f"{end};{number};2,0;Nameraná;1,0" for number, end in enumerate(ends, 1))
    wide = "\n".join([f"{header}2.5.0 - Činná dodávka (kW)", *rows])
    long = table("Dátum;Čas;Hodnota (kW);Smer", "2;odber") + table("", "1;dodávka")
    for content in (wide, long):
        found = bill(content)
        assert kwh(found) == "48"
        assert "The 24 kWh fed in on 2026-01-05 are not billed" in found.warnings[0]


@pytest.mark.parametrize(
    ("status", "words", "is_uncertain"),
    [
        ("Náhradná", "substituted", False),
        ("Predbežná", "'preliminary'", True),
        ("X7", "'X7'", True),
    ],
)
def test_a_status_is_told_and_a_doubtful_one_stops_a_strict_bill(bill, status, words, is_uncertain):
    content = workbook(zsd(status=status))
    found = bill(content)
    assert (kwh(found), found.uncertain) == ("96", is_uncertain)
    assert words in found.warnings[0]
    if is_uncertain:
        with pytest.raises(BadInput, match=words):
            bill(content, strict=True)


def hours_from(first, count, spelt):
    start = datetime.fromisoformat(first).replace(tzinfo=UTC)
    return [f"{spelt(start + timedelta(hours=number))};{number}" for number in range(count)]


def on_our_clock(moment):
    return f"{moment.astimezone(ZONE):%d.%m.%Y %H:%M}"


def test_incomplete_days_matter_only_inside_the_bill(bill):
    content = "\n".join(["start;kwh", *hours_from("2026-01-04", 72, lambda m: f"{m:%FT%H:%MZ}")])
    assert kwh(bill(content)) == str(sum(range(23, 47)))
    with pytest.raises(BadInput, match=r"2026-01-04T00:00\+01:00 is missing"):
        bill(content, "2026-01-04", DAY)
    in_utc = ["Čas (UTC);kWh", *hours_from("2026-01-04", 72, lambda m: f"{m:%F %H:%M}")]
    assert kwh(bill("\n".join(in_utc))) == str(sum(range(23, 47)))


@pytest.mark.parametrize("last", ["05.01.2026;24:00", "06.01.2026;00:00", "05.01.2026;00:00"])
@pytest.mark.parametrize("heading", ["Čas", "Čas do"])
def test_times_that_end_their_intervals_are_known_for_that(bill, heading, last):
    rows = [f"05.01.2026;{hour}:00;{hour - 1}" for hour in range(1, 24)]
    assert kwh(bill("\n".join([f"Dátum;{heading};Spotreba (kWh)", *rows, f"{last};23"]))) == "276"


def test_hours_that_may_be_starts_or_ends_need_a_heading_that_says(bill):
    rows = hours_from("2026-01-04", 72, on_our_clock)
    with pytest.raises(BadInput, match="start or end"):
        bill("\n".join(["Dátum a čas;kWh", *rows]))
    with pytest.raises(BadInput, match="start or end"):
        bill("\n".join(["Dátum a čas;kWh", *rows[23:48]]))
    assert kwh(bill("\n".join(["Začiatok;kWh", *rows]))) == str(sum(range(23, 47)))
    assert kwh(bill("\n".join(["Koniec;kWh", *rows]))) == str(sum(range(24, 48)))


@pytest.mark.parametrize(
    ("day", "first_end", "hours"),
    [("2025-03-30", "2025-03-30 00:00", 23), ("2025-10-26", "2025-10-25 23:00", 25)],
)
def test_hourly_ends_follow_a_change_of_the_clocks(bill, day, first_end, hours):
    rows = hours_from(first_end, hours, on_our_clock)
    assert kwh(bill("\n".join(["Čas;kWh", *rows]), day)) == str(sum(range(hours)))


def readings(bill, header, *rows, title=""):
    days = ("2017-12-31", *["2018-06-14"] * (len(rows) - 2), "2018-12-31")
    lines = (f"{day};{row}" for day, row in zip(days, rows, strict=True))
    return bill("\n".join([title, header, *lines]), "2018-01-01", "2018-12-31", "readings")


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("day;kwh;new_meter", ["9000;", "9400;12", "612;"], "1000"),
        ("Dátum;Stav (MWh);Nový elektromer", ["9;", "9,4;0,01", "0,61;"], "1000"),
        ("day;VT;NT;new_meter_vt;new_meter_nt", ["5;5;;", "105;205;1;2", "301;402;;"], "1000"),
        ("Dátum;Stav (kWh);Číslo elektromera", ["9000;A", "12;B", "9400;A", "612;B"], "1000"),
        ("day;kwh;multiplier", ["100;40", "125;"], "1000"),
        ("day;kwh;new_meter;multiplier", ["0;;40", "10;0;40", "30;;20"], "1000"),
        ("day;band_peak;band_night;band_day", ["0;0;0", "100;200;700"], "1000"),
    ],
)
def test_readings_with_a_new_meter_or_a_multiplier(bill, header, rows, expected):
    assert kwh(readings(bill, header, *rows)) == expected


def test_a_readings_title_and_status_count(bill):
    found = readings(bill, "day;kwh;Typ odpočtu", "0;Skutočný", "25;Odhad", title="Násobiteľ: 40")
    assert kwh(found) == "1000"
    assert "on 2018-12-31 has substituted" in found.warnings[0]


@pytest.mark.parametrize(
    ("header", "rows", "named"),
    [
        ("day;VT;NT;new_meter", ["0;0;", "5;5;1", "9;9;"], "which register"),
        ("day;kwh;meter", ["0;A", "9000;B"], "changes from A to B"),
        ("day;kwh;new_meter;multiplier", ["0;;40", "10;0;", "30;;"], "exactly one multiplier"),
        ("day;kwh;multiplier", ["0;40", "10;20"], "exactly one multiplier"),
        ("day;kwh;multiplier", ["0;0", "10;0"], "above zero"),
        ("day;Stav", ["0", "10"], "has no unit"),
        ("day;Stav (kW)", ["0", "10"], "is in kW"),
        ("day;1.8.1 (kWh);1.8.2 (kWh)", ["0;0", "1;1"], "1.8.1"),
        ("day;band_a;band_b;band_c", ["0;0;0", "1;1;", "2;2;2"], "other bands"),
    ],
)
def test_doubtful_readings_are_refused_by_name(bill, header, rows, named):
    with pytest.raises(BadInput, match=named):
        readings(bill, header, *rows)


def mscons(series, day=date(2025, 10, 26), unit="KWT", point="24ZZS-A"):
    """Each series has one figure for all of the day's quarter-hours."""
    midnight = datetime(day.year, day.month, day.day, tzinfo=ZONE).astimezone(UTC)
    times = [(midnight + timedelta(minutes=15 * n)).astimezone(ZONE) for n in range(102)]

    def dated(qualifier, moment):
        text = f"{moment:%Y%m%d%H%M%Z}"
        return f"<DTM><DATUMQUALIFIER>{qualifier}</DATUMQUALIFIER><DATUM>{text}</DATUM></DTM>"

    lines = "".join(
        f"<LIN><ITEM_NUMBER>{name}</ITEM_NUMBER><MEA><MEASURMENT_UNIT_QUALIFIER>{unit}"
        "</MEASURMENT_UNIT_QUALIFIER></MEA>"
        + "".join(
            f"<QTY><QUANTITY_QUALIFIER>136</QUANTITY_QUALIFIER><QUANTITY>{figure}</QUANTITY>"
            f"{dated(158, start)}{dated(159, times[n + 1])}</QTY>"
            for n, start in enumerate(times)
            if start.date() == day
        )
        + "</LIN>"
        for name, figure in series.items()
    )
    return f"<MSCONS><NAD><LOC><PLACE_ID>{point}</PLACE_ID>{lines}</LOC></NAD></MSCONS>"


def test_shared_electricity_is_billed_only_by_choice(bill):
    content, day = mscons({"PS15": 4, "CPS15": 3, "SHA15": 1}), "2025-10-26"
    unchosen, whole, rest = (bill(content, day, sheet=name) for name in (None, "PS15", "cps15"))
    assert [(kwh(each), each.uncertain) for each in (unchosen, whole, rest)] == [
        ("100", True),
        ("100", False),
        ("75", False),
    ]
    assert "CPS15" in unchosen.warnings[0]
    assert not bill(mscons({"PS15": 4, "CPS15": 4, "SHA15": 0}), day).warnings


def test_a_folder_of_messages_is_one_supply_points(bill, tmp_path):
    (folder := tmp_path / "days").mkdir()
    (folder / "a.xml").write_text(mscons({"PS15": 4}))
    next_day = mscons({"PS15": 1}, date(2025, 10, 27), "KWH")
    (folder / "b.xml.gz").write_bytes(gzip.compress(next_day.encode()))
    assert kwh(bill(folder, "2025-10-26", "2025-10-27")) == "196"
    (folder / "c.xml").write_text(mscons({"PS15": 4}, date(2025, 10, 28), point="24ZZS-B"))
    with pytest.raises(BadInput, match="one supply point"):
        bill(folder, "2025-10-26")


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (mscons({"PM15": 4}), "hold only fed_in_kwh"),
        (mscons({"PS15": 4, "QS15": 1}), "QS15"),
        (mscons({"PS15": 4}, unit="KVR"), "KVR"),
        (mscons({"PS15": 4})[:-99], "cut short"),
        ('<!DOCTYPE MSCONS [<!ENTITY four "4">]>' + mscons({"PS15": "&four;"}), "DOCTYPE"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_message_that_cannot_be_billed_is_refused_by_name(bill, content, named):
    with pytest.raises(BadInput, match=named):
        bill(content, "2025-10-26")


def test_a_real_message(bill, sample):
    path = sample("okte-edc-mscons.xml")
    assert kwh(bill(path, "2026-05-01")) == "0.609"
    assert kwh(bill(path, "2026-05-01", sheet="CPS15")) == "0.601616"
