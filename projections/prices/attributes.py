"""A customer's attributes: each is understood or refused, never ignored by mistake."""

from collections.abc import Iterable, Mapping

from projections.prices.book import Book, Vocabulary
from projections.refusals import BadInput, listing, suggestion


def vocabulary_of(books: Iterable[Book]) -> Vocabulary:
    merged: dict[str, frozenset[str]] = {}
    for book in books:
        for name, values in book.vocabulary.items():
            merged[name] = merged.get(name, frozenset()) | values
    return merged


def check_attributes(given: Mapping[str, str], books: Iterable[Book]) -> None:
    """Refuse a name or a value that no party of the question uses."""
    if not given:
        return
    books = list(books)
    known = vocabulary_of(books)
    parties = listing(sorted({book.register.party.id for book in books}), "or")
    faults = []
    for name, value in given.items():
        if name not in known:
            uses = listing(with_values(name, known[name]) for name in sorted(known))
            faults.append(
                f"No act of {parties} uses the attribute {name!r}.{suggestion(name, known)} "
                f"Attributes in use: {uses}."
            )
        elif value not in known[name]:
            values = listing(sorted(known[name]), "or")
            faults.append(f"{name} cannot be {value!r}; it can be {values}.")
    if faults:
        raise BadInput("\n".join(faults))


def with_values(name: str, values: Iterable[str]) -> str:
    return f"{name} ({listing(sorted(values), 'or')})"
