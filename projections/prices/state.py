"""All the law on record in one state, and the other states that can be derived from it."""

from collections.abc import Hashable, Iterable, Mapping
from datetime import date
from typing import NamedTuple, Protocol

from events.acts import Act, PricingAct, Tax, target_of
from projections.acts.lineage import Lineage
from projections.acts.register import Record, Register
from projections.prices.book import Book
from projections.prices.law import Law


class LawState(Hashable, Protocol):
    """What `ledger` provides to the rules that compare one state of the law with another."""

    @property
    def position(self) -> int: ...

    @property
    def issued_by(self) -> date | None: ...

    @property
    def parties(self) -> list[str]: ...

    def book(self, party: str) -> Book: ...

    def law(self, parties: Iterable[str]) -> Law: ...

    def at(self, position: int, issued_by: date | None) -> "LawState":
        """The law as it was recorded up to `position`."""

    def as_issued_by(self, day: date | None) -> "LawState":
        """The same records, counting only the acts issued by `day`."""

    def with_books(self, books: Mapping[str, Book]) -> "LawState":
        """The same state, but for these parties' books."""

    def parties_behind(self, tariffs: Iterable[str]) -> list[str]:
        """Every party whose acts can bear on a bill for these tariffs."""

    def parties_reading(self, party: str) -> list[str]:
        """The parties whose prices depend on this one's acts, though those do not name them."""

    def last_change(self, tariffs: Iterable[str]) -> int:
        """The last position at which one of those parties recorded anything."""

    def before_revisions(self, tariffs: Iterable[str]) -> list[int]:
        """The position before each change of those parties' that no day of issue filters out.

        They are corrections, and changes to taxes and to series. The latest comes first.
        """


class Reversion(NamedTuple):
    """An act, taken back to one of its earlier wordings."""

    party: str
    number: str
    wordings: int
    """How many of them are kept. With none, the act was never issued."""


def reverted(state: LawState, reversions: Iterable[Reversion]) -> LawState:
    """The law as it would be without these acts or corrections."""
    by_party: dict[str, list[Reversion]] = {}
    for reversion in reversions:
        by_party.setdefault(reversion.party, []).append(reversion)
    books = {p: _reverted(state.book(p), own, state.issued_by) for p, own in by_party.items()}
    return state.with_books(books)


def _reverted(book: Book, reversions: Iterable[Reversion], issued_by: date | None) -> Book:
    register, without = book.register.copy(), set()
    for _, number, count in reversions:
        wordings = register.records[number].wordings[:count]
        if wordings and not _aims_at_itself(act := wordings[-1].act, register):
            replaces = act.replaces if isinstance(act, PricingAct | Tax) else ()
            register.records[number] = Record(wordings, replaces)
        else:
            without.add(number)
    return Book(Lineage(register, issued_by, without))


def _aims_at_itself(wording: Act, register: Register) -> bool:
    """Whether an old wording names an act that has since been corrected to name it in turn."""
    target = target_of(wording)
    while target not in (None, wording.number):
        target = target_of(register[str(target)])
    return target is not None
