"""Asks the ledger through a client that was generated from its OpenAPI document.

openapi-python-client generate --url http://127.0.0.1:8000/openapi.json --meta none
PYTHONPATH=. python examples/generated_client.py http://127.0.0.1:8000
"""

import sys
from collections import Counter
from datetime import date
from decimal import Decimal

from tariff_ledger_client import Client
from tariff_ledger_client.api.default import events, price, quote
from tariff_ledger_client.models import Bill, Feed, PriceAnswer, Problem, QuoteInput, Withheld

client = Client(sys.argv[1], raise_on_unexpected_status=True)

answer = price.sync("zse-energia", "DD2", on=date(2018, 1, 1), client=client)
assert isinstance(answer, PriceAnswer), answer
for row in answer.prices:
    print(row.component, row.price, row.unit, "by", row.set_by)

asked = QuoteInput(
    tariffs=["zse-energia/DD2"], from_=date(2017, 7, 1), to=date(2018, 6, 30), kwh="2500"
)
bill = quote.sync(body=asked, client=client)
assert isinstance(bill, Bill), bill
print("gross", Decimal(bill.gross))  # Amounts come as text. Never make floats of them.

# A refusal is returned, not raised. Its code never changes, while its words may.
refused = price.sync("zse-energia", "DD2", on=date(2022, 1, 1), client=client)
assert isinstance(refused, Problem), refused
print("refused with", refused.code)

after, seen = 0, Counter[str]()
while True:
    page = events.sync(after=after, client=client)
    assert isinstance(page, Feed), page
    seen.update("withheld" if isinstance(e, Withheld) else e.kind for e in page.events)
    if (after := page.next_) == page.position:
        break
print(f"at position {after}:", dict(seen))
