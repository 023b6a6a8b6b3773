"""Ask a tariff ledger from Python. This is the only supported import, and it only reads.

    with tariff_ledger.open("tariff-ledger.sqlite") as ledger:
        ledger.price("zse-energia/DD2", on=date(2018, 1, 1))

Answers have the fields of the JSON answers, with `Decimal` for figures and `date` for days.
"""

from events.refusals import Refusal
from projections.answers.price import PriceAnswer
from projections.answers.schedule import TariffSchedule
from projections.bills.bill import Bill

from ._ledger import Ledger, open
from ._wording import LedgerWarning, set_language

__all__ = [
    "Bill",
    "Ledger",
    "LedgerWarning",
    "PriceAnswer",
    "Refusal",
    "TariffSchedule",
    "open",
    "set_language",
]

set_language("en")
