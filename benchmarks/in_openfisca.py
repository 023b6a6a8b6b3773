"""The same job in OpenFisca: dated parameters, and formulas over arrays of its 32-bit floats."""

import sys
from datetime import date

import numpy as np
import polars as pl
from openfisca_core import entities, parameters, periods, simulations, taxbenefitsystems, variables
from workload import QUARTERS, TARIFFS, VAT, prices

BILL = entities.build_entity(key="bill", plural="bills", label="A bill", is_person=True)
QUANTITIES = ["kwh", "kwh_vt", "kwh_nt"]
YEAR = "2023"


def rounded(value, places):
    return np.floor(value * 10**places + 0.5) / 10**places


def lines(bills, period, law, column, rate):
    """The amounts of each run at a VAT rate. Here VAT changes on a day when all prices do."""
    starts = QUARTERS[::2] if column == "fee" else QUARTERS
    runs = zip(starts, [*starts[1:], date(2100, 1, 1)], strict=True)
    runs = [(start, end) for start, end in runs if law(str(start)).vat == rate]
    first, stop, tariff = (bills(name, period) for name in ("first", "stop", "tariff"))
    low = (first - 1).astype("datetime64[M]") + 1
    low, high = low.astype("datetime64[D]"), stop.astype("datetime64[M]").astype("datetime64[D]")

    def upto(day):
        day = np.clip(np.datetime64(day), first, stop)
        if column != "fee":
            return rounded(bills(column, period) * ((day - first) / (stop - first)), 3)
        whole = np.clip(day, low, high)
        month = whole.astype("datetime64[M]")
        share = (whole - month) / ((month + 1).astype("datetime64[D]") - month)
        return month.astype(int) + share + (day - whole).astype(int) * 12 / 365

    before = upto(runs[0][0])
    for start, end in runs:
        now, done = law(str(start)), upto(end)
        figures = np.array([now[column][f"T{number}"] for number in range(TARIFFS)])
        yield rounded((done - before) * figures[tariff], 2)
        before = done


def net_at(rate):
    def formula(bills, period, law):
        return sum(sum(lines(bills, period, law, column, rate)) for column in ("fee", *QUANTITIES))

    return formula


def variable(name, value_type, formula=None):
    body = {"value_type": value_type, "entity": BILL, "definition_period": periods.DateUnit.YEAR}
    return type(name, (variables.Variable,), body | ({"formula": formula} if formula else {}))


def dated(figures):
    return {"values": {str(day): float(value) for day, value in figures}}


system = taxbenefitsystems.TaxBenefitSystem([BILL])
unpriced = [(QUARTERS[0], 0)]
tree = {
    column: {f"T{number}": dated(own.get(column, unpriced)) for number, own in prices().items()}
    for column in ("fee", *QUANTITIES)
}
system.parameters = parameters.ParameterNode("", data=tree | {"vat": dated(VAT)})
system.add_variables(
    variable("first", date),
    variable("stop", date),
    variable("tariff", int),
    *(variable(column, float) for column in QUANTITIES),
    *(variable(f"net_at_{rate}", float, net_at(rate)) for _, rate in VAT),
    variable("net", float, lambda bills, period: sum(bills(f"net_at_{r}", period) for _, r in VAT)),
    variable(
        "vat",
        float,
        lambda bills, period: sum(
            rounded(bills(f"net_at_{r}", period) * r / 100, 2) for _, r in VAT
        ),
    ),
)

usage = pl.read_csv(sys.argv[1], schema_overrides={"supply_point": pl.String}, try_parse_dates=True)
simulation = simulations.SimulationBuilder().build_default_simulation(system, len(usage))
simulation.set_input("first", YEAR, usage["from"].to_numpy())
simulation.set_input("stop", YEAR, usage["to"].to_numpy() + 1)
simulation.set_input("tariff", YEAR, usage["tariff"].str.slice(6).cast(pl.Int32).to_numpy())
for column in QUANTITIES:
    simulation.set_input(column, YEAR, usage[column].fill_null(0).to_numpy())
net, vat = (simulation.calculate(name, YEAR) for name in ("net", "vat"))
result = usage.select("supply_point", "from", "to", net=net, vat=vat, gross=net + vat)
result.write_csv(sys.argv[2], float_precision=2)
