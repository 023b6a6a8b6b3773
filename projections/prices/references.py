"""Finding the earlier prices that a span's relative caps refer to."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from events.acts import is_qualified
from events.periods import Period
from events.relative import Relative
from projections.prices.book import Book
from projections.prices.span import Referred, Span, reference_key, touching


def with_references(span: Span, party: str, code: str, book_of: Callable[[str], Book]) -> Span:
    """Give a span of a party's tariff all that its caps refer to on other days."""
    relatives = (term.price.relative for layer in span.caps for term in layer.terms)
    by_key = {reference_key(each): each for each in relatives if each and each.on}
    if not by_key:
        return span
    named = next(filter(None, (each.reference_tariff for each in span.descriptions(code))), None)
    if named:
        party, _, code = named.partition("/") if is_qualified(named) else (party, "/", named)
    book = book_of(party)
    referred = {
        key: _referred(each, book, party, code, bool(named)) for key, each in by_key.items()
    }
    return replace(span, referred=referred)


def _referred(relative: Relative, book: Book, party: str, code: str, is_named: bool) -> Referred:
    assert relative.on
    day, tariff = relative.on, f"{party}/{code}"
    if not book.has_tariff(code):
        return Referred(tariff, Span(Period(day, day), None, None))
    spans = touching(book.timeline(code).spans, Period(relative.since or day, day))
    is_unlisted = bool(relative.tariffs) and code not in relative.tariffs and not is_named
    return Referred(
        tariff,
        spans[-1].on(Period(day, day)),
        _changed(spans),
        is_unlisted,
        tuple(c for c in relative.tariffs if is_unlisted and _is_covered(book, c, day)),
    )


def _changed(spans: list[Span]) -> frozenset[str]:
    """Return the components of which one kind of act gave one variant two figures."""
    figures: dict[object, object] = {}
    return frozenset(
        term.key.component
        for span in spans
        for layer in span.layers
        for term in layer.terms
        if figures.setdefault((term.base.kind, term.key), term.per_measure) != term.per_measure
    )


def _is_covered(book: Book, code: str, day: date) -> bool:
    spans = touching(book.timeline(code).spans, Period(day, day)) if book.has_tariff(code) else []
    return any(span.layers for span in spans)
