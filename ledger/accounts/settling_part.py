"""Settling one batch of bills: the notes that are due, and the bills that must be left."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from events.accounts import NoteIssued
from events.envelope import EncodedEvent, canonical
from events.messages import Message
from events.numbering import NewNumber
from events.packing import Json
from ledger.output.counted_warnings import CountedWarnings
from ledger.reviewing.reviewers import Reviewers
from ledger.reviewing.selection import not_plain
from ledger.reviewing.stored_bills import StoredBill
from ledger.store.history import Reader
from projections.accounts.dates import date_after_bill, date_from, dates_before_note, odd_dates
from projections.accounts.notes import note_for
from projections.accounts.review import TOO_UNCERTAIN, Unsettled

if TYPE_CHECKING:
    from ledger.kernel.layouts import Layout
    from ledger.reviewing.verdicts import Verdict


_NO_NUMBER, _NO_POSITION = NewNumber("?"), 0


@dataclass
class SettledPart:
    bills: Sequence[str]
    not_plain: Sequence[str]
    """The numbers of its bills, and of those among them that are not plain."""
    drafts: list[bytes] = field(default_factory=list)
    """Its notes as they are stored, but for their numbers and their position."""
    net: int = 0
    vat: int = 0
    """The notes' amounts, in cents."""
    unsettled: list[Unsettled] = field(default_factory=list)
    left: list[int] = field(default_factory=list)
    """The positions of the bills that the next settlement must look at again."""
    remarks: list[Message] = field(default_factory=list)
    """The warnings that name one bill each."""
    warnings: CountedWarnings = field(default_factory=CountedWarnings)

    def notes(self, numbers: Iterator[NewNumber], position: int) -> list[EncodedEvent]:
        """Finish the notes for a position, where their bills and their law must be the same."""
        blank, notes = _heading(_NO_NUMBER, _NO_POSITION), []
        for draft in self.drafts:
            before, after = draft.split(blank)
            heading = _heading(next(numbers), position)
            notes.append(EncodedEvent(NoteIssued.kind, before + heading + after))
        return notes


def _heading(number: NewNumber, position: int) -> bytes:
    """Spell a note's fields that stand together in its JSON, as no other part of that can be."""
    serial = {"serial": number.serial} if number.serial else {}
    return canonical({"number": number.number, "position": position, **serial})[1:-1]


class PartSettler:
    """Settles batches under one state of the law, with notes of the date `asked`."""

    def __init__(self, log: Reader, reviewers: Reviewers, asked: date | None, today: date) -> None:
        self._log, self.reviewers, self._asked, self._today = log, reviewers, asked, today
        self._date = lru_cache(2**12)(self._date_after)
        self._odd_dates = lru_cache(2**12)(self._odd_dates_of)

    def settle(self, bills: Sequence[StoredBill]) -> SettledPart:
        part = SettledPart([bill.number for bill in bills], not_plain(bills))
        verdicts = self.reviewers.verdicts(bills)
        notes, alike = self._kernel_notes(bills, verdicts), Counter[tuple["Layout", object]]()
        dated: dict[object, list[Message]] = {None: []}
        for place, (bill, verdict) in enumerate(zip(bills, verdicts, strict=True)):
            note, key = notes.get(place), None
            day = self._date(bill.plain.earliest) if note and bill.plain else None
            if verdict is None or (place in notes and not day):
                self._settle_singly(bill, part)
                continue
            if verdict.is_left:
                names = {"supply_point": bill.supply_point, "bill": bill.number}
                part.unsettled.append(Unsettled(**names, cause="uncertain", message=TOO_UNCERTAIN))
                part.left.append(bill.position)
            elif note and day:
                self._add(note, day, verdict, part)
                earlier = bill.plain.notes if bill.plain else ()
                key = (
                    day,
                    verdict.request.kind.tariffs,
                    note["acts"],
                    earlier[-1]["date"] if earlier else None,
                )
                dated[key] = self._odd_dates(*key)
            if verdict.layout:
                alike[verdict.layout, key] += 1
        for (layout, own), count in alike.items():
            if layout.notices or dated[own]:
                part.warnings.add([*layout.notices, *dated[own]], count)
        return part

    def _kernel_notes(
        self, bills: Sequence[StoredBill], verdicts: Sequence[Verdict | None]
    ) -> dict[int, Json | None]:
        if not any(verdicts):
            return {}
        from ledger.reviewing.bulk_notes import notes_for

        return dict(notes_for(self.reviewers.bulk, bills, verdicts))

    def _add(self, note: Json, day: str, verdict: Verdict, part: SettledPart) -> None:
        assert verdict.fresh and verdict.then  # noqa: PT018
        note["number"], note["date"], note["position"] = _NO_NUMBER.number, day, _NO_POSITION
        part.drafts.append(canonical(note))
        part.net += verdict.fresh.net - verdict.then.net
        part.vat += verdict.fresh.vat - verdict.then.vat

    def _settle_singly(self, bill: StoredBill, part: SettledPart) -> None:
        history, reviewer = bill.history(self._log), self.reviewers.single
        review = reviewer.review(history)
        warnings = list(review.fresh.notices) if review.fresh else []
        if review.due_since:
            day = date_after_bill(history, self._asked, self._today)
            note = note_for(review, review.due_since, reviewer, _NO_NUMBER, day, _NO_POSITION)
            part.drafts.append(EncodedEvent.of(note).data)
            part.net += int(Fraction(note.net) * 100)
            part.vat += int(Fraction(note.vat) * 100)
            last = str(history.notes[-1].date) if history.notes else None
            warnings += self._odd_dates(
                str(day), tuple(history.request.all_tariffs), note.acts, last
            )
            if note.unexplained:
                part.remarks.append(
                    Message("note_partly_unexplained", bill=note.bill, gross=note.unexplained)
                )
        elif review.unsettled or review.warning or review.is_excused:
            part.unsettled += [review.unsettled] if review.unsettled else []
            part.remarks += [review.warning] if review.warning else []
            part.left.append(bill.position)
        part.warnings.add(warnings)

    def _date_after(self, earliest: str) -> str | None:
        day = date_from(date.fromisoformat(earliest), self._asked, self._today)
        return day.isoformat() if day else None

    def _odd_dates_of(
        self, day: str, tariffs: tuple[str, ...], causes: tuple[str, ...], last_note: str | None
    ) -> list[Message]:
        last = date.fromisoformat(last_note) if last_note else None
        follows = dates_before_note(self.reviewers.now, tariffs, causes, last)
        return list(odd_dates(date.fromisoformat(day), self._today, follows))
