"""Where a price and its ceilings do not have the same time bands."""

from collections.abc import Iterable

from events.bands import USUAL_BANDS
from events.prices import Band
from projections.prices.law import split_tariff
from projections.prices.span import Span
from projections.prices.terms import Term


def bands_to_split_into(term: Term, span: Span) -> tuple[Band, ...]:
    """Return the bands in which a price with none is compared with ceilings that have them."""
    ceilings = (each for layer in span.ceilings for each in layer.known_terms)
    named = {each.key.band for each in ceilings if each.key.component == term.key.component}
    return USUAL_BANDS if named <= {None, *USUAL_BANDS} else _declared(term, span) or USUAL_BANDS


def in_other_bands(term: Term, ceilings: Iterable[Term], span: Span) -> list[Term]:
    """List the ceilings on the term's component whose bands may hold some of its band's hours."""
    if not (band := term.key.band):
        return []
    own = USUAL_BANDS if band in USUAL_BANDS else {*_declared(term, span)} - {*USUAL_BANDS}
    alike = (each for each in ceilings if each.key.component == term.key.component)
    return [each for each in alike if each.key.band and each.key.band not in own]


def _declared(term: Term, span: Span) -> tuple[Band, ...]:
    described = span.descriptions(split_tariff(term.tariff)[1])
    return tuple(band.name for band in next((each.bands for each in described if each.bands), ()))
