"""All that one party's acts of one kind say about one tariff on one day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from events.acts import MARKETS, Commodity, PricingAct, Tariff, act_name
from events.clauses import Eligibility
from events.messages import Message
from projections.acts.clashes import Clash
from projections.acts.collisions import colliding_pairs
from projections.prices.terms import Blank, Term
from projections.prices.wording import Wording

_OVERLAP_CODES = {
    "decision": "decisions_overlap",
    "price_list": "price_lists_overlap",
    "cap": "caps_overlap",
}


@dataclass(frozen=True)
class Layer:
    """The prices and conditions of a tariff's price lists, of its decisions or of its caps."""

    bases: tuple[PricingAct, ...]
    descriptions: tuple[Tariff, ...]
    """What each of those says of the tariff itself."""
    acts: tuple[str, ...]
    """The numbers of those acts and of their amendments in force."""
    terms: tuple[Term, ...]
    known_terms: tuple[Term, ...]
    """The terms that no act known only by citation may have changed."""
    blanks: tuple[Blank, ...]
    optional: frozenset[str]
    defaults: Mapping[str, str]
    eligibility: tuple[Eligibility, ...]
    unknown: Message | None
    """Why the prices are not on record, if they are not."""
    clashes: tuple[Clash, ...]

    @property
    def is_general(self) -> bool:
        """Whether its caps address a whole market, and not the tariff by name."""
        return self.descriptions[0].code in MARKETS

    @property
    def stands_alone(self) -> bool:
        return all(base.stands_alone for base in self.bases) and not self.is_general

    def of_commodity(self, commodity: Commodity) -> "Layer":
        """The same figures, taxed as `commodity`."""
        terms, known = (
            tuple(replace(term, commodity=commodity) for term in each)
            for each in (self.terms, self.known_terms)
        )
        return replace(self, terms=terms, known_terms=known)


def layer_of(wordings: Sequence[Wording]) -> Layer | None:
    """Merge the wordings of the acts in force into a layer; None if there are none."""
    if not wordings:
        return None
    own_terms = [(wording, tuple(wording.terms())) for wording in wordings]
    terms = tuple(term for _, own in own_terms for term in own)
    unknown = [_why_unknown(wording) for wording in wordings if wording.hidden_by]
    acts = [wording.in_force.acts for wording in wordings]
    return Layer(
        bases=tuple(wording.base for wording in wordings),
        descriptions=tuple(wording.description for wording in wordings),
        acts=acts[0] if len(acts) == 1 else tuple(chain(*acts)),
        terms=terms,
        known_terms=tuple(t for w, own in own_terms for t in own if t.key not in w.hidden_keys),
        blanks=tuple(e for w in wordings for e in w.entries.values() if isinstance(e, Blank)),
        optional=frozenset(name for wording in wordings for name in wording.optional),
        defaults=_agreed_defaults(wordings),
        eligibility=tuple(condition for wording in wordings for condition in wording.eligibility),
        unknown=Message("clauses", clauses=unknown)
        if len(unknown) > 1
        else next(iter(unknown), None),
        clashes=(*(clash for wording in wordings for clash in wording.clashes), *_overlaps(terms)),
    )


def _why_unknown(wording: Wording) -> Message:
    base, cited = wording.base, wording.hidden_by
    if cited and cited is not base:
        return Message("amended_prices_unknown", act=act_name(base), amendment=cited.number)
    return Message("prices_unknown", act=act_name(base))


def _agreed_defaults(wordings: Sequence[Wording]) -> dict[str, str]:
    """Merge the acts' defaults. Where two acts assume different values, neither is assumed."""
    pairs = {pair for wording in wordings for pair in wording.defaults.items()}
    names = [name for name, _ in pairs]
    return {name: value for name, value in pairs if names.count(name) == 1}


def _overlaps(terms: Sequence[Term]) -> Iterator[Clash]:
    for one, other in colliding_pairs([term.key for term in terms]):
        pair = terms[one], terms[other]
        a, b = sorted(pair, key=lambda term: (term.base.number, term.key.order))
        if a.base is b.base:
            message = Message(
                "variants_overlap",
                price=a.key.message,
                act=a.set_by.number,
                other_price=b.key.message,
                other_act=b.set_by.number,
            )
        else:
            message = Message(
                _OVERLAP_CODES[a.base.kind],
                act=a.base.number,
                other_act=b.base.number,
                price=a.key.message,
            )
        numbers = {act.number for term in pair for act in (term.base, term.set_by)}
        yield Clash(frozenset((a.base.party, number) for number in numbers), message)
