"""OpenFisca's web API, with each tariff's price of energy as a parameter.

`/parameter` gives a tariff's values for all days, and leaves it to the caller to pick one.
`/calculate` gives the value for one tariff and day, through the variable `energy_price`.
"""

import numpy as np
from openfisca_core import entities, parameters, periods, taxbenefitsystems, variables
from openfisca_web_api.app import create_app
from workload import prices

BILL = entities.build_entity(key="bill", plural="bills", label="A bill", is_person=True)


def energy_price(bills, day, law):
    by_tariff = law(day).energy
    return np.array([by_tariff[f"T{number}"] for number in bills("tariff", day)])


def variable(name, value_type, unit, **more):
    body = {"value_type": value_type, "entity": BILL, "definition_period": unit}
    return type(name, (variables.Variable,), body | more)


def dated(columns):
    figures = columns.get("kwh") or columns["kwh_vt"]
    return {"values": {str(day): float(price) for day, price in figures}}


system = taxbenefitsystems.TaxBenefitSystem([BILL])
system.add_variables(
    variable("tariff", int, periods.DateUnit.ETERNITY),
    variable("energy_price", float, periods.DateUnit.DAY, formula=energy_price),
)
tree = {f"T{number}": dated(columns) for number, columns in prices().items()}
system.parameters = parameters.ParameterNode("", data={"energy": tree})
app = create_app(system)
