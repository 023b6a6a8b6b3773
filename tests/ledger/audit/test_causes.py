"""Each cause is planted among right invoices by a model that shares no code with the product."""

import csv
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby
from random import Random

import pytest

from ledger.audit import tables
from ledger.audit.options import AuditOptions
from ledger.audit.running import audit
from tests.desk import amendment, annulment, schedule
from tests.projections.model.naive import months_in, rounded, share

TURN = date(2024, 1, 1)
OLD = {"T": "0.1043", "U": "0.1391", "V": "0.1507"}
NEW = {"T": "0.1177", "U": "0.1419", "V": "0.1613"}
LISTED = "0.1999"
CAUSES = "earlier_law above_maximum vat_rate other_tariff proration rounding unexplained duplicate"


def act(kind, number, issued, start, prices, more=""):
    rows = ", ".join(
        f"{{tariff: {code}, component: energy, price: {price}, unit: EUR/kWh}},"
        f"{{tariff: {code}, component: fee, price: 31.50, unit: EUR/month}}"
        for code, price in prices.items()
    )
    return f"""- {{kind: {kind}, party: acme, number: {number}, issued: {issued}, from: {start},
                   proration: months+days/365, prices: [{rows}], {more}}}"""


@pytest.fixture
def supplier(desk):
    desk.record(
        act("decision", "D1", "2022-11-01", "2023-01-01", OLD),
        act("price_list", "L", "2022-12-01", "2023-01-01", {"V": LISTED}),
        act("decision", "D2", "2023-11-01", TURN, NEW, "replaces: [D1]"),
        "- {kind: tax, party: state, number: G, commodity: gas, rate: 23, from: 2020-01-01}",
    )
    return desk


def amounts(first, last, kwh, price_on, proration="months+days/365", vat=20):
    days = [first + timedelta(n) for n in range((last - first).days + 1)]
    net = rounded(sum(months_in(day, proration, first, last) for day in days) * Fraction("31.5"), 2)
    for price, run in groupby(range(len(days)), key=lambda n: price_on(days[n])):
        net += rounded(sum(share(Fraction(kwh), n, len(days)) for n in run) * Fraction(price), 2)
    return net, rounded(net * vat / 100, 2)


def invoice(random, cause):
    """Return a row without its ids, and what it should come to."""
    first = date(2023, random.randrange(7, 13), random.randrange(2, 12))
    last, kwh = date(2024, 2, random.randrange(15, 28)), random.randrange(900, 9000)
    code = "V" if cause == "above_maximum" else random.choice("TU")

    def prices(tariff):
        return lambda day: (OLD if day < TURN else NEW)[tariff]

    right = net, vat = amounts(first, last, kwh, prices(code))
    wrong = {
        "earlier_law": lambda: amounts(first, last, kwh, lambda _: OLD[code]),
        "above_maximum": lambda: amounts(first, last, kwh, lambda _: LISTED),
        "vat_rate": lambda: amounts(first, last, kwh, prices(code), vat=23),
        "other_tariff": lambda: amounts(first, last, kwh, prices("U" if code == "T" else "T")),
        "proration": lambda: amounts(first, last, kwh, prices(code), "days/actual"),
        "rounding": lambda: (net + Fraction(1, 100), vat),
        "unexplained": lambda: (net + 1000, vat + 200),
    }
    billed = wrong.get(cause, lambda: right)()
    row = {"tariff": code, "from": first, "to": last, "kwh": kwh}
    return row, billed, (0, 0) if cause == "duplicate" else right


def planted(seed, path, gross_only):
    random, rows, expected = Random(seed), [], {}
    for n, cause in enumerate(random.sample(CAUSES.split() * 4 + [None] * 60, 92)):
        row, billed, right = invoice(random, cause)
        split = {"billed_net": billed[0], "billed_vat": billed[1]}
        cells = {"billed_gross": sum(billed)} if gross_only else split
        row |= {name: f"{int(amount * 100) / 100:.2f}" for name, amount in cells.items()}
        for number in [f"first-{n}", f"F{n}"] if cause == "duplicate" else [f"F{n}"]:
            rows.append(row | {"supply_point": f"P{n}", "number": number})
        if billed != right:
            expected[f"F{n}"] = cause, sum(right), sum(billed) - sum(right)
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return expected


@pytest.mark.parametrize(("seed", "gross_only"), [(1, False), (2, True)])
def test_each_planted_cause_is_found_and_no_right_invoice_is_accused(
    supplier, tmp_path, monkeypatch, seed, gross_only
):
    expected = planted(seed, path := tmp_path / "invoices.csv", gross_only)
    found = audit(supplier.ledger, [path], AuditOptions(party="acme"))
    assert {cause for cause, _, _ in expected.values()} == set(CAUSES.split())
    assert {f.number: (f.gross, f.difference) for f in found.findings} == {
        number: figures for number, (_, *rest) in expected.items() for figures in [tuple(rest)]
    }
    for finding in found.findings:
        cause = expected[finding.number][0]
        # A cent can also be what another rule for parts of a month comes to.
        assert cause == finding.cause or (cause == "rounding" and cause in finding.also)
    differences = [difference for _, _, difference in expected.values()]
    assert found.overcharged.gross == sum(each for each in differences if each > 0)
    assert found.undercharged.gross == -sum(each for each in differences if each < 0)
    assert (found.invoices, found.unchecked, len(found.discontinuities)) == (96, 0, 0)
    # The rules for single invoices say the same as the kernel, word for word.
    monkeypatch.setattr(tables._Pass, "_by_kernel", lambda *_: [])
    singly = audit(supplier.ledger, [path], AuditOptions(party="acme"))
    assert list(singly.findings) == list(found.findings)


def one_finding(desk, tmp_path, days, gross, columns="", cells="", **options):
    text = f"supply_point,tariff,from,to,kwh,billed_gross{columns}\nP,{days},1000,{gross}{cells}\n"
    (path := tmp_path / "one.csv").write_text(text)
    [finding] = audit(desk.ledger, [path], AuditOptions.model_validate(options)).findings
    return finding


YEAR = "acme/T,2024-01-01,2024-12-31"
OLDER = schedule("A", "2023-01-01", "0.10")


@pytest.mark.parametrize(
    ("acts", "told"),
    [
        (
            [OLDER, schedule("B", "2024-01-01", "0.20", more="replaces: [A]")],
            "under A, which B had repealed from 2024-01-01. "
            "The right price is 0.20 EUR/kWh under B.",
        ),
        (
            [OLDER, amendment("M", "A", "2024-06-01", "2024-01-01", "0.20")],
            "under A, which M had amended from 2024-01-01.",
        ),
        (
            [
                schedule("A", "2023-01-01", "0.10", more="to: 2023-12-31"),
                schedule("B", "2024-01-01", "0.20"),
            ],
            "under A, where that price had ended on 2023-12-31.",
        ),
        (
            [
                schedule("A", "2023-01-01", "0.20"),
                amendment("M", "A", "2023-06-01", "2023-07-01", "0.10"),
                annulment("X", "M"),
            ],
            "under A, as amended by M, which X annulled.",
        ),
    ],
)
def test_it_says_what_had_become_of_the_billed_price(desk, tmp_path, acts, told):
    desk.record(*acts)
    finding = one_finding(desk, tmp_path, YEAR, "120.00")
    assert (finding.cause, finding.difference) == ("earlier_law", -120)
    assert told in str(finding.message)


def test_where_two_causes_fit_the_finding_says_so(stocked, tmp_path):
    # 25.4807 with VAT. Before 361/2023 that was the law, and since then it is above the cap.
    customer = {"household": "no", "annual_kwh": "300000"}
    finding = one_finding(
        stocked, tmp_path, "urso/tps,2023-01-01,2023-04-30", "30.58", set=customer
    )
    assert (finding.cause, finding.also) == ("above_maximum", ("earlier_law",))
    assert "361/2023" in finding.acts
    assert "Another cause would give the same amounts: earlier law" in str(finding.message)


def test_another_variant_of_a_gross_price_is_another_tariff(stocked, tmp_path):
    # 12 × 1.79 + 1,000 × 0.1467, where the customer has aid and so pays 0.1096.
    days = "energetika-slovensko/DD2,2026-01-01,2026-12-31"
    finding = one_finding(stocked, tmp_path, days, "168.18", ",aid", ",áno")
    assert (finding.cause, str(finding.gross), finding.uncertain) == (
        "other_tariff",
        "131.08",
        True,
    )


def test_a_stale_levy_on_a_whole_bill_is_found(stocked, tmp_path):
    # 7.80 + 45.20 + 3.27 + 6.2121 are right. TPS is 2019's 25.99, not 23.62: 88.47 and VAT 17.69.
    days = "zse-energia/DD2,2020-01-01,2020-12-31"
    finding = one_finding(stocked, tmp_path, days, "106.16", whole=True, set={"household": "yes"})
    assert (finding.cause, finding.acts) == ("earlier_law", ("0251/2019/E", "0252/2020/E"))
