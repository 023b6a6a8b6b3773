"""OpenFisca's web API, with one tariff's prices as its parameters."""

from openfisca_core import entities, parameters, periods, taxbenefitsystems, variables
from openfisca_web_api.app import create_app
from workload import prices

BILL = entities.build_entity(key="bill", plural="bills", label="A bill", is_person=True)

system = taxbenefitsystems.TaxBenefitSystem([BILL])
# It does not start without a variable.
body = {"value_type": float, "entity": BILL, "definition_period": periods.DateUnit.YEAR}
system.add_variable(type("kwh", (variables.Variable,), body))
tree = {
    charge: {"values": {str(day): float(price) for day, price in figures}}
    for charge, figures in prices()[0].items()
}
system.parameters = parameters.ParameterNode("", data={"T0": tree})
app = create_app(system)
