"""Saying why an invoice is wrong, given the mistakes that come to its amounts."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, get_args

from events.acts import Amendment
from events.messages import Message
from events.periods import Period
from events.requests import BillRequest
from events.units import Measure
from projections.accounts.recomputing import law_for
from projections.audit.mistakes import Cause, Mistake
from projections.bills.accruing import accruing_charges
from projections.bills.bill import Bill
from projections.bills.context import BillContext
from projections.prices.law import Law
from projections.prices.state import LawState
from projections.prices.terms import Term

_MOST_PRICES_NAMED = 3


class Diagnosis(NamedTuple):
    """Why an invoice is wrong. It holds no amount and no day of the invoice's, so many share it."""

    cause: Cause
    also: tuple[Cause, ...]
    """The other causes that would give the same amounts."""
    acts: tuple[str, ...]
    message: Message
    uncertain: bool = False
    """The right amount rests on an inferred or indicative figure."""


DUPLICATE = Diagnosis("duplicate", (), (), Message("cause_duplicate", invoice=None))


class RightBill(NamedTuple):
    """What a diagnosis reads of it. That is alike for all bills that reach the same prices."""

    acts: tuple[str, ...]
    uncertain: bool
    vat_rates: tuple[Decimal, ...]
    vat_acts: tuple[str, ...]
    last_vat_rates: frozenset[Decimal]
    """Those of its last day."""

    @classmethod
    def of(cls, bill: Bill) -> "RightBill":
        return cls(
            tuple(dict.fromkeys(number for line in bill.lines for number in line.acts)),
            bill.uncertain,
            tuple(tax.rate for tax in bill.taxes if tax.rate is not None),
            tuple(number for tax in bill.taxes for number in tax.acts),
            frozenset(line.vat_rate for line in bill.lines if line.end == bill.end),
        )


class _Account(NamedTuple):
    sentences: list[Message]
    acts: list[str]


def diagnosis(
    now: LawState,
    request: BillRequest,
    right: RightBill,
    fitting: Sequence[Mistake],
    is_rounding: bool,
) -> Diagnosis:
    """Name the first cause that fits, and tell how it came about."""
    found: set[Cause] = {mistake.cause for mistake in fitting}
    found.update(["rounding"] if is_rounding else [])
    causes: list[Cause] = [cause for cause in get_args(Cause) if cause in found] or ["unexplained"]
    cause, *also = causes
    if mistake := next((each for each in fitting if each.cause == cause), None):
        sentences, acts = _account_of(mistake, law_for(now, request), request, right)
    else:
        sentences = [Message("cause_rounding" if is_rounding else "cause_unexplained")]
        acts = []
    sentences += [Message("other_causes_fit", causes=also)] if also else []
    sentences += [Message("right_amount_uncertain")] if right.uncertain else []
    message = Message("diagnosis", sentences=sentences)
    cited = tuple(dict.fromkeys(acts or right.acts))
    return Diagnosis(cause, tuple(also), cited, message, right.uncertain)


def _account_of(mistake: Mistake, law: Law, request: BillRequest, right: RightBill) -> _Account:
    if mistake.tariff:
        own, billed = mistake.tariff
        return _Account([Message("cause_other_tariff", billed=billed, tariff=own)], [])
    if mistake.attribute:
        name, value = mistake.attribute
        return _Account([Message("cause_other_variant", name=name, value=value)], [])
    if mistake.departure.vat_rate is not None:
        return _of_vat(mistake, right)
    if mistake.departure.proration:
        fees = (charge.term for charge in accruing_charges(BillContext(law, request)))
        rules = {t.proration: t.base.number for t in fees if t.measure is Measure.MONTH}
        billed_by, acts = mistake.departure.proration, list(dict.fromkeys(rules.values()))
        return _Account(
            [Message("cause_proration", billed=billed_by, rules=rules, acts=acts)], acts
        )
    accounts = {each.sentences[0]: each.acts for each in _of_prices(mistake, law, request)}
    fallback = "cause_earlier_law" if mistake.cause == "earlier_law" else "cause_above_maximum"
    sentences = list(accounts)[:_MOST_PRICES_NAMED] or [Message(fallback)]
    return _Account(sentences, [number for acts in accounts.values() for number in acts])


def _of_vat(mistake: Mistake, right: RightBill) -> _Account:
    billed, acts = mistake.departure.vat_rate, list(right.vat_acts)
    percents = (Message("percent", rate=rate) for rate in right.vat_rates)
    sentences = [Message("cause_vat_rate", billed=billed, rates=percents, acts=acts)]
    if right.last_vat_rates == {billed}:
        sentences.append(Message("vat_of_last_day"))
    return _Account(sentences, acts)


def _of_prices(mistake: Mistake, law: Law, request: BillRequest) -> Iterator[_Account]:
    """Tell of each price that the mistake bills in place of another."""
    right = list(accruing_charges(BillContext(law, request)))
    for wrong in accruing_charges(BillContext(*mistake.applied_to(request))):
        billed = wrong.term
        for other in right:
            own = other.term
            is_same_charge = own.tariff == billed.tariff and own.key.shares_charge(billed.key)
            days = other.period & wrong.period
            if is_same_charge and days and own.net(law.vat) != billed.net(law.vat):
                yield _of_price(mistake, billed, own, days, law)


def _of_price(mistake: Mistake, billed: Term, own: Term, days: Period, law: Law) -> _Account:
    if mistake.cause == "above_maximum":
        fate, by = Message("fate_above_maximum"), None
    else:
        fate, by = _fate(billed, own, days, law)
    sentence = Message(
        "price_billed_wrongly",
        charge=own.key.charge,
        billed=billed.figure,
        act=billed.base.number,
        fate=fate,
        price=own.figure,
        right_act=own.set_by.number,
    )
    acts = billed.base.number, billed.set_by.number, by, own.base.number, own.set_by.number
    return _Account([sentence], list(filter(None, acts)))


def _fate(billed: Term, own: Term, days: Period, law: Law) -> tuple[Message, str | None]:
    """Say what had become of the billed price by these days, and name the act that did it."""
    lineage = law.book_behind(billed.base).lineage
    for act in (billed.base, billed.set_by):
        standing, is_base = lineage.standing(act), act is billed.base
        amendment = None if is_base else Message("as_amended_by", act=act.number)
        if annulment := standing.annulment:
            return Message("fate_annulled", by=annulment.number, of=amendment), annulment.number
        if (ending := standing.ending) and ending.effective <= days.last:
            code = "fate_repealed" if ending.how == "repealed" else "fate_superseded"
            return Message(code, by=ending.by, first=ending.effective, of=amendment), ending.by
    if isinstance(own.set_by, Amendment) and own.base.number == billed.base.number:
        first = own.price.start or own.set_by.start
        return Message("fate_amended", by=own.set_by.number, first=first), own.set_by.number
    last = billed.price.end or billed.set_by.end or billed.base.end
    if last and last < days.last:
        return Message("fate_expired", last=last), None
    return Message("fate_displaced"), None
