"""The workload as a careful programmer would bill it in plain Python. It validates nothing."""

import csv
import sys
from bisect import bisect_right
from calendar import monthrange
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from workload import FIRST_DAY, VAT, prices

CENT, MILLI = Decimal("0.01"), Decimal("0.001")
MONTH = 377_580 * 365  # Any day is a whole number of these parts of a month.
DAY = MONTH * 12 // 365

# Everything that does not depend on a row is worked out first, with days as ordinals.
starts_of_month, months_before, total = {}, {}, 0
for day in (FIRST_DAY + timedelta(n) for n in range(5 * 366)):
    length = monthrange(day.year, day.month)[1]
    start = day.toordinal() - day.day + 1
    starts_of_month[day.toordinal()] = start, start if day.day == 1 else start + length
    months_before[day.toordinal()] = total
    total += MONTH // length


def runs_of(figures):
    days = sorted({day for day, _ in (*figures, *VAT)})
    stops = [day.toordinal() for day in days[1:]] + [date.max.toordinal()]
    in_force = [
        [[value for start, value in each if start <= day][-1] for day in days]
        for each in (figures, VAT)
    ]
    return stops, list(zip(stops, map(Decimal, in_force[0]), in_force[1], strict=True))


RUNS = {
    f"acme/T{tariff}": {column: runs_of(figures) for column, figures in columns.items()}
    for tariff, columns in prices().items()
}
COLUMNS = {"kwh": 4, "kwh_vt": 5, "kwh_nt": 6}


def bill(row):
    first, stop = date.fromisoformat(row[2]).toordinal(), date.fromisoformat(row[3]).toordinal() + 1
    low, high = starts_of_month[first][1], starts_of_month[stop][0]
    sums = {}
    for column, (stops, runs) in RUNS[row[1]].items():
        used = None if column == "fee" else Decimal(row[COLUMNS[column]])
        start, before = first, 0
        for run_stop, price, rate in runs[bisect_right(stops, first) :]:
            end = min(run_stop, stop)
            if used is None:
                a, b = min(max(start, low), high), min(max(end, low), high)
                parts = months_before[b] - months_before[a] + (end - start - b + a) * DAY
                amount = price * parts / MONTH
            else:
                upto = (
                    used
                    if end == stop
                    else (used * (end - first) / (stop - first)).quantize(MILLI, ROUND_HALF_UP)
                )
                amount, before = (upto - before) * price, upto
            sums[rate] = sums.get(rate, 0) + amount.quantize(CENT, ROUND_HALF_UP)
            if (start := end) == stop:
                break
    net = sum(sums.values())
    vat = sum((part * rate / 100).quantize(CENT, ROUND_HALF_UP) for rate, part in sums.items())
    return row[0], row[2], row[3], net, vat, net + vat


if __name__ == "__main__":
    with Path(sys.argv[1]).open() as source, Path(sys.argv[2]).open("w") as result:
        rows, writer = csv.reader(source), csv.writer(result, lineterminator="\n")
        next(rows)
        writer.writerow(["supply_point", "from", "to", "net", "vat", "gross"])
        writer.writerows(map(bill, rows))
