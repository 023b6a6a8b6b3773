"""What a party's acts did to each other, and the days on which each one holds as a result."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, TypeVar

from events.acts import Act, Amendment, Annulment, PricingAct, Repeal, Series, Tax, target_of
from events.periods import DAY, Period, union, within
from projections.acts.register import Register
from projections.caching import cached_property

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
        self.register, self.without = register, without
        self.acts = {
            act.number: act
            for act in register.acts()
            if act.number not in without
            and (issued_by is None or register.counts_from(act) <= issued_by)
        }
        self._standings: dict[str, Standing] = {}
        self._kinds: dict[type, list[Any]] = {}
        self._undated: dict[str, list[str]] = {}

    def issue_day(self, act: Act) -> date:
        """Return the act's day of issue, or its first day if that is not on record."""
        return self.register.issue_day(act)

    def order(self, act: Act) -> tuple[date, str]:
        """Return the key that sorts acts by issue. The order of recording decides nothing."""
        return self.register.issue_day(act), act.number

    def of_kind(self, kind: type[A]) -> list[A]:
        """The acts of one kind, in order of issue."""
        if kind not in self._kinds:
            self._kinds[kind] = [act for act in self._in_order if type(act) is kind]
        return self._kinds[kind]

    def naming(self, number: str) -> list[Act]:
        """The amendments, repeals and annulments of an act, in order of issue."""
        return self._by_target.get(number, [])

    def aimed_at(self, number: str, kind: type[A]) -> list[A]:
        """The acts of one kind that amend, repeal or annul an act, in order of issue."""
        return [act for act in self.naming(number) if type(act) is kind]

    def displaces(self, act: Act) -> bool:
        """Whether what the act pushed aside stays aside, even if the act itself was annulled."""
        annulment = self.annulment_of(act)
        return act.number in self.acts and not (annulment and annulment.revives)

    def annulment_of(self, act: Act) -> Annulment | None:
        """The annulment that holds against `act`. One that bars revival prevails."""
        if act.number not in self._annulments:
            return None
        holding = [a for a in self._annulments[act.number] if self.displaces(a)]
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
        if act.number not in self._undated:
            successors = self.successors(act) if self._has_undated_successor else ()
            self._undated[act.number] = [each.number for each in successors if each.start is None]
        return self._undated[act.number]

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
        endings = list(map(_ending_by, repeals))
        if act.number in self._first_successions:
            endings.append(self._first_successions[act.number])
        elif act.number in self._replaced_by:
            endings += map(_ending_by, self.successors(act))
        return min(filter(None, endings), default=None)

    @cached_property
    def _first_successions(self) -> dict[str, Ending | None]:
        """The earliest ending that each replaced act's successors give it.

        It is handed down each chain from the last act, so that no chain is walked twice. Earlier
        wordings can replace each other in a circle, and the acts below one are left out.
        """
        records = self.register.records
        waiting = Counter({number: len(acts) for number, acts in self._replaced_by.items()})
        ready = [number for number, r in records.items() if r.replaces and number not in waiting]
        found: dict[str, Ending | None] = {}
        for number in ready:
            act = records[number].act
            if not isinstance(act, PricingAct | Tax):
                continue
            endings = [found.get(number), _ending_by(act) if self.displaces(act) else None]
            for replaced in records[number].replaces:
                found[replaced] = min(filter(None, [*endings, found.get(replaced)]), default=None)
                waiting[replaced] -= 1
                ready += [] if waiting[replaced] else [replaced]
        return {number: ending for number, ending in found.items() if not waiting[number]}

    @cached_property
    def _has_undated_successor(self) -> bool:
        return any(act.start is None for acts in self._replaced_by.values() for act in acts)

    @cached_property
    def _in_order(self) -> list[Act]:
        return sorted(self.acts.values(), key=self.order)

    @cached_property
    def _by_target(self) -> dict[str | None, list[Act]]:
        by_target = defaultdict(list)
        for act in self._in_order:
            by_target[target_of(act)].append(act)
        return by_target

    @cached_property
    def _annulments(self) -> dict[str, list[Annulment]]:
        by_target = defaultdict(list)
        for annulment in self.of_kind(Annulment):
            by_target[annulment.annuls].append(annulment)
        return by_target

    @cached_property
    def _replaced_by(self) -> dict[str, list[PricingAct | Tax]]:
        replaced_by = defaultdict(list)
        for record in self.register.records.values():
            if isinstance(record.act, PricingAct | Tax):
                for number in record.replaces:
                    replaced_by[number].append(record.act)
        return replaced_by


def _ending_by(act: Repeal | PricingAct | Tax) -> Ending | None:
    if act.start is None:
        return None
    return Ending(act.start, act.number, "superseded" if act.kind == "price_list" else "repealed")
