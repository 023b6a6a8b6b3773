"""An understanding as an act file's entries, with a mark on all that is missing or doubtful."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from events.units import Measure
from ledger.drafting.prices.entries import ATTRIBUTE_UNITS, Entry
from ledger.drafting.prices.merging import SWITCHES, merged
from ledger.drafting.slovak.citations import Cited, label_for
from ledger.drafting.slovak.text import Days
from ledger.drafting.understanding import Understanding
from ledger.intake.act_files import MARK

Fields = dict[str, object]

_PLACES_SHOWN = 6


class Drafter:
    def __init__(self, found: Understanding, party: str | None, cautions: list[str]) -> None:
        """`party` is the id that it already has in the user's ledger."""
        self._found, self._own, self._known_party = found, found.particulars, party
        self._party = party or (found.party.id if found.party else "unknown")
        self._marks = list(cautions)

    def parties(self) -> list[Fields]:
        named = self._found.party
        if self._known_party:
            return []
        if named is None:
            return [{"id": self._party, "name": "", MARK: "The document names no company."}]
        doubt = None if named.is_sure else "This company is named, but not as the supplier."
        return [{"id": named.id, "name": named.name, "ico": named.ico, MARK: doubt}]

    def acts(self, sha256: str) -> list[Fields]:
        citations, own = self._found.citations, self._own
        is_repeal = bool(own.is_decision and citations.ended and not self._found.prices)
        terms = self._repeal() if is_repeal else self._terms()
        number = own.number or (None if own.is_decision else label_for(self._stated_period().start))
        self._mark("It has no number that was found.", not own.number)
        self._mark(
            "No day of issue was found. Without one, it counts as issued on its first day.",
            not own.issued,
        )
        self._mark("It does not call itself a decision or a price list.", own.is_decision is None)
        for remark, places in self._found.remarks.items():
            self._marks.append(f"On {_listed(places)}, {remark}.")
        opening = {
            "kind": terms["kind"],
            "party": self._party,
            "number": number or "",
            "title": own.title,
        }
        act = opening | {"issued": own.issued, "sha256": sha256, MARK: self._marks} | terms
        cited = [*citations.ended, *filter(None, [citations.amended])]
        return [*(stub for n, c in enumerate(cited) for stub in self._stubs(c, quoted=n == 0)), act]

    def _mark(self, text: str, holds: object = True) -> None:
        self._marks += [text] if holds else []

    def _repeal(self) -> Fields:
        first, *others = self._found.citations.ended
        start = self._found.citations.ended_from
        self._mark("The day from which it repeals was not found.", not start)
        self._mark("It ends several acts, and each needs a repeal of its own.", others)
        return {"kind": "repeal", "repeals": first.number, "from": start}

    def _terms(self) -> Fields:
        found, period = self._found, self._period()
        prices, has_vat = self._on_one_basis(found.prices)
        prices = merged(prices, period)
        self._mark("No price was found.", not prices)
        terms: Fields = {
            "from": period.start,
            "to": period.end,
            "indicative": self._own.is_indicative,
        }
        if base := found.citations.amended:
            self._mark(
                f"Its prices include VAT, so those of {base.number} must too.",
                has_vat,
            )
            self._mark(
                "It also ends an act, which needs a repeal of its own.", found.citations.ended
            )
            return {"kind": "amendment", "amends": base.number, **terms, **_priced(prices, period)}
        kind = "decision" if self._own.is_decision else "price_list"
        commodities = Counter(entry.commodity for entry in prices)
        commodity = next((name for name, _ in commodities.most_common()), self._own.commodity)
        self._mark("It names no commodity.", not self._own.commodity)
        needs_proration = any(entry.unit.measure is Measure.MONTH for entry in prices)
        self._mark(
            "No rule for part months was found; give `proration`.",
            needs_proration and not self._own.proration,
        )
        ends = found.citations.ended_from
        self._mark(
            f"It ends the earlier act from {ends}, and not from its own first day.",
            ends not in (None, period.start),
        )
        tariffs = {
            entry.tariff: {
                "code": entry.tariff,
                "name": found.names.get(entry.tariff),
                "commodity": None if entry.commodity == commodity else entry.commodity,
            }
            for entry in prices
        }
        return {
            "kind": kind,
            **terms,
            "commodity": commodity,
            "proration": self._own.proration,
            "vat_included": has_vat,
            "replaces": [cited.number for cited in found.citations.ended],
            "tariffs": [each for each in tariffs.values() if each["name"] or each["commodity"]],
            **_priced(prices, period),
        }

    def _stated_period(self) -> Days:
        """A period in days comes before one that is only a year."""
        stated = sorted(
            self._own.validity,
            key=lambda days: (
                days.by_year and days.start == date(days.start.year, 1, 1) if days.start else False
            ),
        )
        start = next((days.start for days in stated if days.start), None)
        later = sorted(
            (d for d in stated if d.end and d.end >= (start or date.min)),
            key=lambda days: days.by_year,
        )
        return replace(later[0], start=start) if later else Days(start)

    def _period(self) -> Days:
        stated, own = self._stated_period(), [entry.days for entry in self._found.prices]
        starts = {days.start for days in (stated, *own) if days.start}
        ends = {days.end for days in (stated, *own) if days.end}
        goes_on = not stated.end and any(not days.end for days in own)
        goes_on = goes_on or max(starts, default=date.min) > max(ends, default=date.max)
        period = Days(min(starts, default=None), None if goes_on else max(ends, default=None))
        others = {d.start for d in self._own.validity if d.start and not d.by_year} - starts
        self._mark("Its first day was not found; give `from`.", not period.start)
        self._mark(f"It also speaks of validity from {_listed(sorted(map(str, others)))}.", others)
        self._mark(
            "Its prices have periods beyond the one that it states.",
            stated.start not in (None, period.start) or stated.end not in (None, period.end),
        )
        self._mark("Its last day is that of the year that it names.", stated.by_year and period.end)
        self._mark(
            "It ends with a regulatory period; give `to`.",
            self._own.ends_with_a_term and not period.end,
        )
        return period

    def _on_one_basis(self, prices: list[Entry]) -> tuple[list[Entry], bool]:
        stated = self._own.has_vat
        bases = Counter(stated if entry.has_vat is None else entry.has_vat for entry in prices)
        has_vat = bases[True] > bases[False]
        taken = "gross" if has_vat else "net"
        self._mark(
            f"It does not say whether all its prices include VAT. They are taken as {taken}.",
            bases[None],
        )
        doubt = f"It is not {taken}, as the others are."
        return [
            entry.doubting(doubt)
            if (stated if entry.has_vat is None else entry.has_vat) is (not has_vat)
            else replace(entry, has_vat=has_vat)
            for entry in prices
        ], has_vat

    def _stubs(self, cited: Cited, *, quoted: bool) -> Iterator[Fields]:
        """An act can refer only to one on record, so each is drafted as known by citation."""
        kind = "decision" if self._own.is_decision else "price_list"
        mark = "Known here by citation only. Delete it if it is on record; if not, add its days."
        former = self._found.former if quoted and not self._found.citations.amended else []
        for act in (cited, *cited.amended_by):
            stub: Fields = {
                "kind": kind if act is cited else "amendment",
                "party": self._party,
                "number": act.number,
            }
            stub |= {"issued": act.issued, "from": act.start}
            stub |= {"commodity": self._own.commodity} if act is cited else {"amends": cited.number}
            if former and act is (cited, *cited.amended_by)[-1]:
                caution = "The reasoning quotes these prices. It may omit some, and their days."
                yield (
                    stub
                    | {MARK: [mark, caution], "replaces_all_prices": act is not cited}
                    | _priced(merged(former, Days()), Days(), "quoted")
                )
            else:
                yield stub | {MARK: mark}


def _priced(prices: list[Entry], period: Days, evidence: str | None = None) -> Fields:
    counted = dict.fromkeys(name for entry in prices for name in entry.counts)
    switches = [
        name for name in (*SWITCHES, "bonus") if any(name in entry.when for entry in prices)
    ]
    order = {tariff: n for n, tariff in enumerate(dict.fromkeys(entry.tariff for entry in prices))}
    return {
        "defaults": dict.fromkeys(switches, "no"),
        "attributes": [{"name": name, "unit": ATTRIBUTE_UNITS[name]} for name in counted],
        "prices": [
            _price(e, period, evidence) for e in sorted(prices, key=lambda e: order[e.tariff])
        ],
    }


def _price(entry: Entry, period: Days, evidence: str | None) -> Fields:
    count = entry.counts and {
        "of": entry.counts[0],
        "times": list(entry.counts[1:]),
        "unit": ATTRIBUTE_UNITS[entry.counts[0]],
    }
    return {
        "tariff": entry.tariff,
        "component": entry.component,
        "band": entry.band,
        "when": dict(sorted(entry.when.items())),
        "from": None if entry.days.start == period.start else entry.days.start,
        "to": None if entry.days.end == period.end else entry.days.end,
        "price": entry.price,
        "printed_gross": entry.gross,
        "unit": str(entry.unit),
        "rule": count and {"count": count},
        "optional": entry.optional,
        "evidence": evidence,
        "place": _listed(list(entry.places)),
        MARK: " ".join(entry.doubts) or None,
    }


def _listed(places: list[str]) -> str:
    shown, more = places[:_PLACES_SHOWN], len(places[_PLACES_SHOWN:])
    text = "; ".join(shown)
    if len(shown) > 1 and text.startswith("line "):
        text = "lines " + ", ".join(place.removeprefix("line ") for place in shown)
    return f"{text} and {more} more" if more else text
