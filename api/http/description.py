"""Completing the OpenAPI document. Its examples are real answers, from the bundled records."""

from tempfile import TemporaryDirectory
from typing import Any

from pydantic import BaseModel

from api.http import batches
from api.http.schemas import fit_for_generators
from api.messages.words import Words, speaking
from ledger.accounts import issuing, reports, settling
from ledger.application import Ledger
from ledger.intake.act_files import Submission
from ledger.intake.bundled import bundled_records
from ledger.proofs.questions import ConsistencyQuestion, InclusionQuestion
from ledger.proofs.tree import Tree
from ledger.queries import questions as q
from ledger.state.as_of import AsOf

_TARIFF, _ACT = "zse-energia/DD2", "zse-energia/0027/2017/E"
_DAYS = {"from": "2017-07-01", "to": "2018-06-30"}
_PRICE = {"tariff": _TARIFF, "on": "2018-01-01"}
_QUOTE = {"tariffs": [_TARIFF], **_DAYS, "kwh": "2500"}
_WHOSE = {"supply_point": "made-up-1", "allow_uncertain": True}
_ACTS = {"parties": [{"id": "acme", "name": "Made-up Energia, a.s."}]}
_ADDRESS = {"street": "Vymyslená 1", "town": "Vzorové", "postcode": "000 01"}
_SELLER = {
    "name": "Made-up Energia, a.s.",
    **_ADDRESS,
    "ico": "00000001",
    "dic": "2020000001",
    "vat_id": "SK2020000004",
    "register": "Made-up register, Sa 1/X",
    "iban": "SK5000000000000000000001",
}
_BUYER = {"name": "Made-up Pekáreň, s.r.o.", **_ADDRESS, "ico": "00000002", "dic": "2020000002"}

_PARAMETERS: dict[str, object] = {
    "party": "zse-energia",
    "tariff": "DD2",
    "number": "0027/2017/E",
    "supply_point": "made-up-1",
    "document": "B-000001",
    "event": 5,
    "since": 5,
    "limit": 1,
    **_DAYS,
}
_BODIES: dict[str, object] = {
    "quote": _QUOTE,
    "prices": {"items": [_PRICE, _PRICE | {"on": "2022-01-01"}]},
    "quotes": {"items": [_QUOTE]},
    "evidence": _PRICE,
    "record": _ACTS,
    "what_if": {"with": _ACTS, "question": _PRICE},
    "issue": _QUOTE | _WHOSE | {"issued_by": "2017-11-01"},
    "cancel": {"bill": "B-000001"},
    "reverse": {"note": "N-000001"},
    "settle": {"allow_uncertain": True},
    "render": {"number": "B-000001", "format": "pdf", "seller": _SELLER, "buyer": _BUYER},
}


def complete(document: dict[str, Any]) -> dict[str, Any]:
    fit_for_generators(document)
    answers = _answers()
    for operation in (each for methods in document["paths"].values() for each in methods.values()):
        name = operation["operationId"]
        for parameter in operation.get("parameters", ()):
            if example := _example(name, parameter):
                parameter["example"] = example
        if name in _BODIES:
            operation["requestBody"]["content"]["application/json"]["example"] = _BODIES[name]
        if name in answers:
            content = operation["responses"]["200"]["content"]["application/json"]
            with speaking(Words("en", "http")):
                content["example"] = answers[name].model_dump(mode="json")
    return document


def _example(operation: str, parameter: dict[str, Any]) -> object:
    own: dict[tuple[str, str], object] = {
        ("price", "on"): _PRICE["on"],
        ("diff", "tariff"): [_TARIFF],
    }
    return own.get((operation, parameter["name"])) or _PARAMETERS.get(parameter["name"])


def _answers() -> dict[str, BaseModel]:
    with TemporaryDirectory() as folder:
        Ledger.create(path := f"{folder}/examples.sqlite", bundled_records(), "example")
        with Ledger.open(path) as ledger:
            return _of_acts(ledger) | _of_accounts(ledger)


def _of_acts(ledger: Ledger) -> dict[str, BaseModel]:
    party, tree = q.ListQuestion(party="zse-energia"), Tree(ledger.log)
    (submission := Submission()).add_value("body", _ACTS)
    return {
        "tariffs": ledger.tariffs(party),
        "price": ledger.price(_TARIFF, q.PriceQuestion.model_validate({"on": _PRICE["on"]})),
        "history": ledger.tariff_history(_TARIFF, q.CustomerQuestion.model_validate({})),
        "schedule": ledger.schedule(_TARIFF, q.RangeQuestion.model_validate(_DAYS)),
        "diff": ledger.diff(q.DiffQuestion.model_validate({"tariff": [_TARIFF], **_DAYS})),
        "quote": ledger.bill(q.Quote.model_validate(_QUOTE)),
        "acts": ledger.acts(party),
        "act": ledger.act_history(_ACT, AsOf()),
        "check": ledger.check(party),
        "prices": batches.prices(ledger, batches.PriceBatch.model_validate(_BODIES["prices"])),
        "quotes": batches.quotes(ledger, batches.QuoteBatch.model_validate(_BODIES["quotes"])),
        "checkpoint": tree.checkpoint(AsOf()),
        "inclusion": tree.inclusion(InclusionQuestion(event=5)),
        "consistency": tree.consistency(ConsistencyQuestion(since=5)),
        "record": (receipt := ledger.record(submission, "example")),
        "events": ledger.feed(q.FeedQuestion.model_validate({"after": receipt.position - 1})),
    }


def _of_accounts(ledger: Ledger) -> dict[str, BaseModel]:
    quote = q.Quote.model_validate(_QUOTE | {"issued_by": "2017-11-01"})
    return {
        "issue": issuing.issue(
            ledger, quote, issuing.SingleIssue.model_validate(_WHOSE), "example"
        ),
        "settle": settling.settle(ledger, settling.SettleOptions(allow_uncertain=True), "example"),
        "statement": reports.statement_of(ledger, "made-up-1", AsOf()),
        "document": reports.document_of(ledger, "N-000001", AsOf()),
        "impact": reports.impact_of(ledger, _ACT, AsOf()),
    }
