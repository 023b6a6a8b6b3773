"""What a party's acts did to each other, and the days on which each one holds as a result."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, TypeVar

from events.acts import Act, Amendment, Annulment, PricingAct, Repeal, Series, Tax, target_of
from events.periods import DAY, Period, union, within
from events.prices import Price
from projections.acts.register import Register

A = TypeVar("A", Amendment, Annulment, Repeal, PricingAct, Series, Tax)


@dataclass(frozen=True, order=True, slots=True)
class Ending:
    """The repeal or the successor that ends an act. From `effective` on, the act gives no price."""

    effective: date
    by: str
    how: Literal["repealed", "superseded"]


@dataclass(frozen=True, slots=True)
class Standing:
    """What became of one act."""

    days: tuple[Period, ...] = ()
    """Its days in force; for an annulled act, the days that it would have had."""
    ending: Ending | None = None
    annulment: Annulment | None = None

    @property
    def in_force(self) -> tuple[Period, ...]:
        return () if self.annulment else self.days

    def covers(self, day: date) -> bool:
        return any(day in period for period in self.days)


class Lineage:
    """Works out each act's days in force, as the law stood on `issued_by` or with all acts."""

    def __init__(
        self, register: Register, issued_by: date | None = None, without: Collection[str] = ()
    ) -> None:
        """Take the register's acts, except those whose numbers are in `without`."""
        self.register = register
        self.issued_by = issued_by
        self.acts = {
            act.number: act
            for act in register.acts()
            if act.number not in without and self._counts(act)
        }
        self._prices: dict[str, dict[str, list[Price]]] = {}
        self._standings: dict[str, Standing] = {}

    def issue_day(self, act: Act) -> date:
        """Return the act's day of issue, or its first day if that is not on record."""
        if isinstance(act, Annulment):
            return act.issued
        if known := act.issued or act.start:
            return known
        base = self.register.root(act)
        return date.min if base is act else self.issue_day(base)

    def order(self, act: Act) -> tuple[date, str]:
        """Return the key that sorts acts by issue. The order of recording decides nothing."""
        return self.issue_day(act), act.number

    def of_kind(self, kind: type[A]) -> list[A]:
        return sorted((act for act in self.acts.values() if isinstance(act, kind)), key=self.order)

    def naming(self, number: str) -> list[Act]:
        """The amendments, repeals and annulments of an act, in order of issue."""
        return self._by_target.get(number, [])

    def aimed_at(self, number: str, kind: type[A]) -> list[A]:
        """The acts of one kind that amend, repeal or annul an act, in order of issue."""
        return [act for act in self.naming(number) if isinstance(act, kind)]

    def prices_of(self, act: PricingAct | Amendment, code: str) -> Sequence[Price]:
        if act.number not in self._prices:
            by_tariff: dict[str, list[Price]] = {}
            for price in act.prices:
                by_tariff.setdefault(price.tariff, []).append(price)
            self._prices[act.number] = by_tariff
        return self._prices[act.number].get(code, ())

    def displaces(self, act: Act) -> bool:
        """Whether what the act pushed aside stays aside, even if the act itself was annulled."""
        annulment = self.annulment_of(act)
        return act.number in self.acts and not (annulment and annulment.revives)

    def annulment_of(self, act: Act) -> Annulment | None:
        """The annulment that holds against `act`. One that bars revival prevails."""
        holding = [a for a in self.aimed_at(act.number, Annulment) if self.displaces(a)]
        return min(holding, key=lambda annulment: annulment.revives, default=None)

    def successors(self, act: Act) -> Iterator[PricingAct | Tax]:
        """The acts that replace `act`, or replace its successors whatever became of those."""
        seen, waiting = {act.number}, [act.number]
        while waiting:
            for successor in self._replaced_by.get(waiting.pop(), ()):
                if successor.number not in seen:
                    seen.add(successor.number)
                    waiting.append(successor.number)
                    if self.displaces(successor):
                        yield successor

    def undated_successors(self, act: Act) -> list[str]:
        """The numbers of the acts that replace `act` from a day that is not on record."""
        return [successor.number for successor in self.successors(act) if successor.start is None]

    def standing(self, act: Act) -> Standing:
        """Return the act's days in force, and what ended or annulled it."""
        if act.number not in self._standings:
            self._standings[act.number] = self._work_out_standing(act)
        return self._standings[act.number]

    def _work_out_standing(self, act: Act) -> Standing:
        annulment = self.annulment_of(act)
        if isinstance(act, Repeal | Annulment):
            return Standing(annulment=annulment)
        if not isinstance(act, Amendment):
            return Standing(self._days_of_base(act), self._ending(act), annulment)
        base = self.standing(self.register[act.amends])
        days = tuple(day for own in self._own_days(act) for day in within(base.days, own))
        endings = [ending for ending in (self._ending(act), base.ending) if ending]
        return Standing(days, min(endings, default=None), annulment or base.annulment)

    def _days_of_base(self, act: PricingAct | Series | Tax) -> tuple[Period, ...]:
        if act.start is None or act.number not in self.acts:
            return ()
        extensions = [
            period
            for amendment in self.aimed_at(act.number, Amendment)
            if amendment.extends and not self.annulment_of(amendment)
            for period in within(self._own_days(amendment), Period(act.start))
        ]
        return self._until_ended(act, union([act.period, *extensions]))

    def _own_days(self, amendment: Amendment) -> tuple[Period, ...]:
        return self._until_ended(amendment, (amendment.period,))

    def _until_ended(self, act: Act, days: tuple[Period, ...]) -> tuple[Period, ...]:
        ending = self._ending(act)
        return within(days, Period(last=ending.effective - DAY)) if ending else days

    def _ending(self, act: Act) -> Ending | None:
        repeals = [r for r in self.aimed_at(act.number, Repeal) if self.displaces(r)]
        enders: list[Repeal | PricingAct | Tax] = [*repeals, *self.successors(act)]
        endings = (
            Ending(by.start, by.number, "superseded" if by.kind == "price_list" else "repealed")
            for by in enders
            if by.start
        )
        return min(endings, default=None)

    def _counts(self, act: Act) -> bool:
        return (
            self.issued_by is None
            or isinstance(self.register.root(act), Tax | Series)
            or self.issue_day(act) <= self.issued_by
        )

    @cached_property
    def _by_target(self) -> dict[str | None, list[Act]]:
        by_target = defaultdict(list)
        for act in sorted(self.acts.values(), key=self.order):
            by_target[target_of(act)].append(act)
        return by_target

    @cached_property
    def _replaced_by(self) -> dict[str, list[PricingAct | Tax]]:
        replaced_by = defaultdict(list)
        for record in self.register.records.values():
            if isinstance(record.act, PricingAct | Tax):
                for number in record.replaces:
                    replaced_by[number].append(record.act)
        return replaced_by
