"""What a few words say about a price: the vocabulary of Slovak tariffs."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, TypeVar

from events.acts import Commodity
from events.prices import Band
from ledger.drafting.slovak.changes import Role, role_of_heading
from ledger.drafting.slovak.customers import VolumeBand, volume_band_in
from ledger.drafting.slovak.figures import CURRENCY, VAT
from ledger.drafting.slovak.tariffs import TariffNames, without_codes
from ledger.drafting.slovak.text import DATE, StatedPeriod, days_in, fold

T = TypeVar("T")
Nature = Literal["fixed", "variable"]
Per = Literal["kWh", "MWh", "m3", "GJ", "litre", "month", "year", "kW", "A", "m3/day", "foreign"]

SUPPLY = "supply"
LEVIES = ("tps", "tss", "nuclear_fund")
METERED: tuple[Per, ...] = ("kWh", "MWh", "m3", "GJ", "litre")

_OF = rf"(?:{CURRENCY} ?(?:/ ?om ?)?/|(?:{CURRENCY}|\d|dph|\() ?/|\bza|\bna) ?(?:1 ?|jedn\w+ )?"
_PER: dict[Per, str] = {
    "foreign": r"\bskk?\b|\bkc\b|\bczk\b|\b(?:euro)?cent(?:ov|y|a)?\b|\bct\b"
    rf"|{CURRENCY} ?(?:/|za|na) ?(?:1 ?)?"
    r"(?:t|tonu|kg|mw|m2|[km]varh|hod\w*|osob\w+|obyvatel\w+|den)\b",
    "m3/day": rf"{_OF}m ?3 ?/ ?den",
    "kWh": rf"{_OF}(?:kwh\b|kilowatthodin)",
    "MWh": rf"{_OF}(?:mwh\b|megawatthodin)",
    "m3": rf"{_OF}(?:m ?3\b|kubik|kubick\w+ met|meter kubick)",
    "GJ": rf"{_OF}gj\b",
    "litre": rf"{_OF}l(?:iter)?\b",
    "kW": rf"{_OF}kw\b",
    "A": rf"{CURRENCY} ?/ ?(?:1 ?)?a\b",
    "month": r"(?:/ ?|\bza |\bna )mes(?:iac)?\b",
    "year": rf"(?:/ ?|\bza |{CURRENCY} na )rok\b(?! \d)",
}
_PER_IN_WORDS: dict[Per, str] = {
    "m3": r"[a-z] m3$",
    "kWh": r"[a-z] kwh$",
    "MWh": r"[a-z] mwh$",
    "month": r"\bmesacn\w+ (?:\w+ )?(?:plat|poplat|sadzb|pausal)|\bmesacne\b",
    "year": r"\brocn\w+ (?:\w+ )?(?:plat|poplat|pausal)|\brocne\b",
}
_NATURES: dict[Nature, str] = {
    "fixed": r"\bfix|\bpevn[aeouy]|\bstal[aeouy]|\bpausal|\bmesacn\w+ (?:plat|poplat|sadzb)|\bfms",
    "variable": r"\b(?:variabil|pohybliv|za (?:odobrat|spotreb|elektrinu|plyn|teplo)|sop|[j1]t\b)",
}
_BANDS: dict[Band, str] = {
    "VT": r"\bvt\b(?! \d\d? ?h)|\bvysok\w+ (?:tarif|pasm)",
    "NT": r"\bnt\b(?! \d\d? ?h| sa poskyt)|\bnizk\w+ (?:tarif|pasm)",
}
_SERVICES = {
    "bonus": r"\bbonus|\bzlav[auy]\b",
    "surcharge": r"\bprirazk|\bprekrocen|\bnedodrzan|\brozdiel medzi",
    "tss": r"\btss\b|systemov\w+ sluzb",
    "tps": r"\btps\b|prevadzkovani\w+ sys",
    "nuclear_fund": r"jadrov\w+ fond|\bnjf\b|\bsadzb\w+ odvodu",
    "excise": r"spotrebn\w+ dan",
    "losses": r"\bstrat(?:y|ach)?\b",
    "capacity": r"\bkapacit|vstupn\w+ bod",
    "distribution": r"\bdistribu(?:ci|ovan)(?!\w* a dodavk)",
    "transport": r"\bpreprav",
    "storage": r"\bskladovan",
    "sewage": r"\bstocn|\bodvadz|\bodveden|\bodkanaliz"
    r"|\bodvod\w* (?:a cisten|odpad)|\bodpadov\w+ vod",
    "reconnection": r"(?:opatovn\w+|znovu) ?(?:pri|za)pojen|\bobnoveni",
    "disconnection": r"\bodpojen|\bvypinac",
    "connection": r"\bza pripojenie",
    SUPPLY: r"\bdodavk|\bsilov|\bkomodit|\bobchodnik|\bvodn(?:e|eho)\b|\bpitn\w+ vod",
}
_COMMODITIES: dict[Commodity, str] = {
    "electricity": r"elektrin|elektrick\w+ energi|\bel\. ?energi|\bt[ps]s\b|jadrov\w+ fond",
    "gas": r"\bplyn(?:u|om)?\b",
    "heat": r"(?<!spalne )(?<!spalneho )\btepl[ao]\b|tepeln\w+ energi",
    "water": r"\bvodn(?:e|eho)\b|\bstocn|(?:pitn|odpadov|\bcen)\w+ vod|kanaliz",
}
_AREAS = {
    "ZSD": r"\bzsd(?:is)?\b|\bzse[- ]d|zapadoslovensk\w+ distrib|zapadn\w+ slovensk",
    "SSD": r"\bssd\b|\bsse[- ]+d|stredoslovensk[\w -]{1,20}distrib|stredn\w+ slovensk",
    "VSD": r"\bvsds?\b|vychodoslovensk\w+ distrib|vychodn\w+ slovensk",
}
_CONDITIONS: dict[str, Mapping[str, str]] = {
    "area": _AREAS,
    "aid": {"no": r"\bbez (?:\w+ )?energopomoc", "yes": r"\bs (?:\w+ )?energopomoc"},
    "blind": {"yes": r"\bnevidiac"},
}
_TOTAL = re.compile(
    r"\b(?:koncov|celkov|vysledn)\w+ (?:\W?\w+\W? )?(?:cen|sadzb)|\bspolu\b(?! s )|\bcelkom\b"
    r"|\bvodne ?\+ ?stocne"
)
_TAX = re.compile(r"(?:\d\d? ?% )?dph(?: \d\d? ?%)?[ (€)]*")
_SUBJECTS = (
    rf"\bdph \d|\bvodne\b|\bstocne\b|(?<![/€] )(?<!/)\b[a-z]{{1,3}}\d\d?\b|\bod {DATE}|\b20\d\d\b"
)
_MARKER = re.compile(
    "|".join([VAT, *_PER.values(), *_NATURES.values(), *_BANDS.values(), _SUBJECTS])
)


@dataclass(frozen=True)
class PriceFacts:
    """What one text, such as a label, a heading or a clause, says about a price."""

    tariffs: tuple[str, ...] = ()
    service: str | None = None
    is_total: bool = False
    is_tax: bool = False
    """It heads the amounts of VAT, which are no prices."""
    nature: Nature | None = None
    band: Band | None = None
    per: tuple[Per, ...] = ()
    is_money: bool = False
    has_vat: bool | None = None
    days: StatedPeriod | None = None
    when: Mapping[str, str] = field(default_factory=dict)
    volume: VolumeBand | None = None
    role: Role | None = None
    """As a heading, it stands for earlier prices, new ones or their differences."""

    @property
    def describes_a_figure(self) -> bool:
        return bool(self.per or self.nature or self.is_money or self.has_vat is not None)

    @property
    def heads_a_column(self) -> bool:
        subjects = self.tariffs, self.days, self.service, self.when, self.is_total, self.is_tax
        return self.describes_a_figure or any(subjects) or bool(self.role)


class FactReader:
    """Reads the facts in a text, knowing the names that one document gives its tariffs."""

    def __init__(self, tariffs: TariffNames) -> None:
        self._tariffs = tariffs
        self.facts = lru_cache(4096)(self._read)

    def _read(self, text: str) -> PriceFacts:
        folded = fold(text)
        uncoded = fold(without_codes(text))
        per = (*_named(_PER, uncoded), *_named(_PER_IN_WORDS, uncoded))
        band, natures = _only(_named(_BANDS, folded)), _named(_NATURES, folded)
        when = {n: v for n, values in _CONDITIONS.items() if (v := _only(_named(values, folded)))}
        vat = [words.startswith(("bez", "netto")) for words in re.findall(VAT, folded)]
        return PriceFacts(
            tariffs=self._tariffs.named_in(text),
            # A distributor's name tells the area, and not what is priced.
            service=None if "area" in when else next(iter(_named(_SERVICES, folded)), None),
            is_total=bool(_TOTAL.search(folded)),
            is_tax=bool(_TAX.fullmatch(folded)),
            nature=_only(natures) or ("variable" if band else None),
            band=band,
            per=tuple(dict.fromkeys(per)),
            is_money=bool(re.search(CURRENCY, folded)),
            has_vat=_only({not is_net for is_net in vat}),
            days=days_in(folded),
            when=when,
            volume=volume_band_in(folded),
            role=role_of_heading(folded),
        )

    def facts_of_label(self, text: str) -> PriceFacts:
        """Read the words before a figure, whose last clause knows best what is priced."""
        facts, clause = self.facts(text), re.split(r"[,;:] (?=.*\w)", text)[-1]
        return replace(facts, service=self.facts(clause).service or facts.service)

    def pieces(self, header: str) -> Iterator[str]:
        """Cut a header that has only single spaces wherever it begins to repeat itself."""
        start, previous = 0, None
        for marker in _MARKER.finditer(fold(header)):
            so_far = self.facts(header[start : marker.start()])
            here = re.match(r"\S*(?: ?%)?", header[marker.end() :])
            own = self.facts(header[slice(*marker.span())] + (here[0] if here else ""))
            together = self.facts(header[start : marker.end()])
            if {*so_far.tariffs, *own.tariffs} - {*together.tariffs}:
                own = replace(own, tariffs=())  # One of the two is the distributor's code.
            if previous and _repeats(so_far, own) and not header[: marker.start()].endswith(". "):
                yield header[start : marker.start()]
                start = marker.start()
            previous = marker
        yield header[start:]


def _repeats(so_far: PriceFacts, own: PriceFacts) -> bool:
    """Tell whether the next words of a header say again what its current piece has said."""
    if own.has_vat is not None:
        return so_far.has_vat is not None
    if own.is_tax or own.days:
        return own.is_tax or bool(so_far.days)
    if own.nature or own.service or own.tariffs:
        is_closed = (so_far.has_vat is not None or so_far.is_money) and (
            so_far.nature or so_far.service
        )
        differs = own.nature and so_far.nature not in (None, own.nature)
        again = any(
            getattr(so_far, name) and getattr(own, name) for name in ("band", "service", "tariffs")
        )
        return bool(is_closed or differs or again)
    return own.is_money and so_far.is_money


def commodities_in(text: str) -> list[Commodity]:
    """Return the commodities that a text names, each as often as it is named."""
    folded = fold(text)
    return [name for name, words in _COMMODITIES.items() for _ in re.finditer(words, folded)]


def _named(vocabulary: Mapping[T, str], folded: str) -> list[T]:
    """Return the vocabulary's entries that the text has, in the order in which they first occur."""
    found = ((re.search(words, folded), name) for name, words in vocabulary.items())
    placed = [(match.start(), name) for match, name in found if match]
    return [name for _, name in sorted(placed, key=lambda entry: entry[0])]


def _only(values: Iterable[T]) -> T | None:
    found = list(values)
    return found[0] if len(found) == 1 else None
