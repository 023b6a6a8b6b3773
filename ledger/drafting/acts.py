"""Turning a document's contents into an act file's entries, with a mark on each doubt."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from events.messages import Message
from events.units import Measure
from ledger.drafting.contents import DocumentContents
from ledger.drafting.prices.draft_prices import ATTRIBUTE_UNITS, DraftPrice
from ledger.drafting.prices.merging import YES_NO_ATTRIBUTES, merged
from ledger.drafting.slovak.citations import CitedAct, label_for
from ledger.drafting.slovak.text import StatedPeriod
from ledger.intake.act_files import MARK

Fields = dict[str, object]

_ITEMS_SHOWN = 6


class Drafter:
    """Makes the parties and the acts of one draft, and gathers the marks of its main act."""

    def __init__(self, found: DocumentContents, party: str | None, cautions: list[Message]) -> None:
        """Start with the `cautions` of the reading. `party` is an id that is on record already."""
        self._found, self._own, self._known_party = found, found.particulars, party
        self._party = party or (found.party.id if found.party else "unknown")
        self._marks = list(cautions)

    def parties(self) -> list[Fields]:
        """Return the entry of the document's party, unless that is on record."""
        named = self._found.party
        if self._known_party:
            return []
        if named is None:
            return [{"id": self._party, "name": "", MARK: Message("draft_no_company")}]
        doubt = None if named.is_sure else Message("draft_company_unsure")
        return [{"id": named.id, "name": named.name, "ico": named.ico, MARK: doubt}]

    def acts(self, sha256: str) -> list[Fields]:
        """Return the acts that the document amends or ends, and then its own."""
        citations, own = self._found.citations, self._own
        is_repeal = bool(own.is_decision and citations.ended and not self._found.prices)
        terms = self._repeal() if is_repeal else self._terms()
        number = own.number or (None if own.is_decision else label_for(self._stated_period().start))
        self._mark(Message("draft_no_number"), not own.number)
        self._mark(
            Message("draft_no_day_of_issue"),
            not own.issued,
        )
        self._mark(Message("draft_kind_unknown"), own.is_decision is None)
        for remark, places in self._found.remarks.items():
            self._marks.append(Message("draft_remark", places=_listed(places), remark=remark))
        opening = {
            "kind": terms["kind"],
            "party": self._party,
            "number": number or "",
            "title": own.title,
        }
        act = opening | {"issued": own.issued, "sha256": sha256, MARK: self._marks} | terms
        cited = [*citations.ended, *filter(None, [citations.amended])]
        return [
            *(stub for n, c in enumerate(cited) for stub in self._cited_acts(c, quoted=n == 0)),
            act,
        ]

    def _mark(self, doubt: Message, holds: object = True) -> None:
        """Add a mark to the act if its condition `holds`."""
        self._marks += [doubt] if holds else []

    def _repeal(self) -> Fields:
        first, *others = self._found.citations.ended
        start = self._found.citations.ended_from
        self._mark(Message("draft_no_day_of_repeal"), not start)
        self._mark(Message("draft_repeals_several"), others)
        return {"kind": "repeal", "repeals": first.number, "from": start}

    def _terms(self) -> Fields:
        """Return the fields of a decision, a price list or an amendment."""
        found, period = self._found, self._period()
        prices, has_vat = self._on_one_basis(found.prices)
        prices = merged(prices, period)
        self._mark(Message("draft_no_prices"), not prices)
        terms: Fields = {
            "from": period.start,
            "to": period.end,
            "indicative": self._own.is_indicative,
        }
        if base := found.citations.amended:
            self._mark(
                Message("draft_amends_with_vat", act=base.number),
                has_vat,
            )
            self._mark(Message("draft_amendment_also_repeals"), found.citations.ended)
            return {"kind": "amendment", "amends": base.number, **terms, **_priced(prices, period)}
        kind = "decision" if self._own.is_decision else "price_list"
        commodities = Counter(entry.commodity for entry in prices)
        commodity = next((name for name, _ in commodities.most_common()), self._own.commodity)
        self._mark(Message("draft_no_commodity"), not self._own.commodity)
        needs_proration = any(entry.unit.measure is Measure.MONTH for entry in prices)
        self._mark(
            Message("draft_no_proration"),
            needs_proration and not self._own.proration,
        )
        ends = found.citations.ended_from
        self._mark(
            Message("draft_replaces_on_other_day", day=ends),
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

    def _stated_period(self) -> StatedPeriod:
        """Return the period that the document states, preferring days to a mere year."""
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
        return replace(later[0], start=start) if later else StatedPeriod(start)

    def _period(self) -> StatedPeriod:
        """Return the act's period: the stated one, widened to cover those of its prices."""
        stated, own = self._stated_period(), [entry.days for entry in self._found.prices]
        starts = {days.start for days in (stated, *own) if days.start}
        ends = {days.end for days in (stated, *own) if days.end}
        goes_on = not stated.end and any(not days.end for days in own)
        goes_on = goes_on or max(starts, default=date.min) > max(ends, default=date.max)
        period = StatedPeriod(
            min(starts, default=None), None if goes_on else max(ends, default=None)
        )
        others = {d.start for d in self._own.validity if d.start and not d.by_year} - starts
        self._mark(Message("draft_no_first_day"), not period.start)
        self._mark(Message("draft_other_first_days", days=_shortened(sorted(others))), others)
        self._mark(
            Message("draft_prices_beyond_period"),
            stated.start not in (None, period.start) or stated.end not in (None, period.end),
        )
        self._mark(Message("draft_last_day_from_year"), stated.by_year and period.end)
        self._mark(
            Message("draft_ends_with_regulatory_period"),
            self._own.ends_with_a_term and not period.end,
        )
        return period

    def _on_one_basis(self, prices: list[DraftPrice]) -> tuple[list[DraftPrice], bool]:
        """Decide by majority whether the prices include VAT, and mark those that differ."""
        stated = self._own.has_vat
        bases = Counter(stated if entry.has_vat is None else entry.has_vat for entry in prices)
        has_vat = bases[True] > bases[False]
        self._mark(
            Message("draft_taken_as_gross" if has_vat else "draft_taken_as_net"),
            bases[None],
        )
        doubt = Message("draft_net_among_gross" if has_vat else "draft_gross_among_net")
        return [
            entry.with_doubt(doubt)
            if (stated if entry.has_vat is None else entry.has_vat) is (not has_vat)
            else replace(entry, has_vat=has_vat)
            for entry in prices
        ], has_vat

    def _cited_acts(self, cited: CitedAct, *, quoted: bool) -> Iterator[Fields]:
        """Draft a cited act and its amendments, since an act can refer only to one on record.

        With `quoted`, the last of them gets the earlier prices that the reasoning quotes.
        """
        kind = "decision" if self._own.is_decision else "price_list"
        mark = Message("draft_cited_only")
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
                caution = Message("draft_prices_quoted")
                yield (
                    stub
                    | {MARK: [mark, caution], "replaces_all_prices": act is not cited}
                    | _priced(merged(former, StatedPeriod()), StatedPeriod(), "quoted")
                )
            else:
                yield stub | {MARK: mark}


def _priced(prices: list[DraftPrice], period: StatedPeriod, evidence: str | None = None) -> Fields:
    """Return an act's prices, with the defaults and the attributes that they need."""
    counted = dict.fromkeys(name for entry in prices for name in entry.counts)
    switches = [
        name
        for name in (*YES_NO_ATTRIBUTES, "bonus")
        if any(name in entry.when for entry in prices)
    ]
    order = {tariff: n for n, tariff in enumerate(dict.fromkeys(entry.tariff for entry in prices))}
    return {
        "defaults": dict.fromkeys(switches, "no"),
        "attributes": [{"name": name, "unit": ATTRIBUTE_UNITS[name]} for name in counted],
        "prices": [
            _price(e, period, evidence) for e in sorted(prices, key=lambda e: order[e.tariff])
        ],
    }


def _price(entry: DraftPrice, period: StatedPeriod, evidence: str | None) -> Fields:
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
        "place": _listed(entry.places),
        MARK: Message("draft_doubts", doubts=entry.doubts) if entry.doubts else None,
    }


def _listed(places: Sequence[Message]) -> Message:
    """Name the first few places. Several lines of a text are named at once, as `lines 4, 9`."""
    if len(places) > 1 and all(place.code == "place_line" for place in places):
        lines = [place.params["line"] for place in places[:_ITEMS_SHOWN]]
        return _with_rest(Message("place_lines", lines=lines), len(places))
    return _shortened(places)


def _shortened(items: Sequence[Message | date]) -> Message:
    """List the first few items, and count the rest."""
    return _with_rest(Message("draft_list", items=items[:_ITEMS_SHOWN]), len(items))


def _with_rest(shown: Message, total: int) -> Message:
    more = total - _ITEMS_SHOWN
    return Message("draft_list_cut", shown=shown, count=more) if more > 0 else shown
