"""A billing office at the command line. Its acts and bills are made up.

It works on the bundled ledger, whose VAT on electricity is 20 % until 2024 and 19 % from 2025.
"""

import json
from pathlib import Path

from tests.desk import act_file, amendment, schedule

JANUARY = "acme/T --from 2023-01-01 --to 2023-01-31"
A = schedule("A", "2023-01-01", "1.00")

YEAR = "acme/T --from 2024-01-01 --to 2024-12-31"
THE_BILL = f"{YEAR} --kwh 10000 --date 2025-01-15"
"""Under D1 it is 1,000.00 for energy and 120.00 in fees, and 224.00 of VAT."""
D1 = schedule("D1", "2023-01-01", "0.10", fee="10", more="issued: 2022-11-30, to: 2027-12-31")
CUT = amendment("CUT", "D1", "2025-09-01", "2024-01-01", "0.09")

IMPORTED = "number,date,supply_point,tariff,from,to,kwh,billed_net,billed_vat,corrects"


class Office:
    def __init__(self, cli):
        self.cli = cli

    def record(self, *acts, options=""):
        parties = "parties: [{id: acme, name: Acme}, {id: rival, name: Rival}]\n"
        Path("acts.yaml").write_text(parties + act_file(*acts), encoding="utf-8")
        return self.cli(f"record acts.yaml {options} --json").json

    def preview(self, *acts):
        return self.record(*acts, options="--dry-run")["effects"]["bills"]

    def issue(self, point="P", bill=f"{JANUARY} --kwh 100"):
        return self.cli(f"bill {bill} --issue --supply-point {point} --json")

    def take_over(self, *rows, options=""):
        Path("old.csv").write_text("\n".join([IMPORTED, *rows]), encoding="utf-8")
        return self.cli(f"import old.csv {options} --json")

    def settlement(self, options=""):
        """Also where the exit status is 1."""
        return json.loads(self.cli(f"settle {options} --json").out)

    def settle(self, options=""):
        return self.cli(f"settle {options} --json").json["documents"]

    def nets(self, options=""):
        return [document["net"] for document in self.settle(options)]

    def left(self, options=""):
        """The causes of the bills that a settlement leaves. It must record no note."""
        settlement = self.settlement(options)
        assert settlement["documents"] == []
        return [unsettled["cause"] for unsettled in settlement["unsettled"]]
