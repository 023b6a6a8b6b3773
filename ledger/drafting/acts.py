"""Turning a document's contents into an act file's entries, with a mark on each doubt."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import reduce

from events.acts import is_qualified
from events.messages import Message
from events.units import Measure
from ledger.drafting.contents import DocumentContents
from ledger.drafting.fields import Fields, listed, price_fields, shortened
from ledger.drafting.prices.draft_prices import DraftPrice, levy_tariff
from ledger.drafting.prices.merging import merged
from ledger.drafting.slovak.citations import CitedAct, label_for
from ledger.drafting.slovak.text import StatedPeriod
from ledger.intake.act_files import MARK


class Drafter:
    """Makes the parties and the acts of one draft, and gathers the marks of its main act."""

    def __init__(self, found: DocumentContents, party: str | None, cautions: list[Message]) -> None:
        """Start with the `cautions` of the reading. `party` is an id that is on record already."""
        self._found, self._own, self._known_party = found, found.particulars, party
        self._party = party or (found.party.id if found.party else "unknown")
        self._act = found.particulars.identity
        self._marks = [*cautions, *found.doubts, *self._act.doubts]

    def parties(self) -> list[Fields]:
        """Return the entry of the document's party, unless that is on record."""
        named = self._found.party
        if self._known_party:
            return []
        if named is None:
            return [{"id": self._party, "name": "", MARK: Message("draft_no_company")}]
        doubt = None if named.is_sure else Message("draft_company_unsure")
        return [{"id": named.id, "name": named.name, "ico": named.ico, MARK: doubt}]

    def acts(self, sha256: str, url: str | None) -> list[Fields]:
        """Return the acts that the document amends or ends, and then its own."""
        citations, own = self._found.citations, self._act
        is_official = own.kind in ("decision", "cap")
        sets_prices = self._found.prices or self._own.sets_prices or citations.amended
        is_repeal = is_official and citations.ended and not sets_prices
        terms = self._repeal() if is_repeal else self._terms()
        number = own.number or (None if is_official else label_for(self._stated_period().start))
        self._mark(Message("draft_no_number"), not own.number)
        self._mark(
            Message("draft_no_day_of_issue"),
            not own.issued,
        )
        self._mark(Message("draft_kind_unknown"), own.kind is None)
        self._mark(Message("draft_taken_as_decision"), own.is_reported and not own.number)
        for remark, places in self._found.remarks.items():
            self._marks.append(Message("draft_remark", places=listed(places), remark=remark))
        opening = {
            "kind": terms["kind"],
            "party": self._party,
            "number": number or "",
            "title": own.title,
        }
        act = (
            opening
            | {"issued": own.issued, "url": url, "sha256": sha256, MARK: self._marks}
            | terms
        )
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
        prices = merged([self._with_doubts_of_the_act(entry) for entry in prices], period)
        priced = price_fields(prices, period, "reported" if self._act.is_reported else None)
        self._mark(
            Message("draft_changes_no_price" if found.changes_no_price else "draft_no_prices"),
            not prices,
        )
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
            terms["changes_no_price"] = found.changes_no_price
            return {"kind": "amendment", "amends": base.number, **terms, **priced}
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
            if not is_qualified(entry.tariff)
        }
        return {
            "kind": self._act.kind or "price_list",
            **terms,
            "commodity": commodity,
            "activity": "levy"
            if prices and all(e.tariff == levy_tariff(e.component) for e in prices)
            else None,
            "proration": self._own.proration,
            "vat_included": has_vat,
            "replaces": [cited.number for cited in found.citations.ended],
            "tariffs": [each for each in tariffs.values() if each["name"] or each["commodity"]],
            **priced,
        }

    def _with_doubts_of_the_act(self, entry: DraftPrice) -> DraftPrice:
        """Mark a price that may belong to another act which the document tells of."""
        stated = self._stated_period()
        is_early = (entry.days.start or date.max) < (stated.start or date.min)
        is_outside = self._act.is_reported and (is_early or not entry.days.overlaps(stated))
        doubts = (*self._act.doubts, *[Message("draft_price_outside_period")] * is_outside)
        return reduce(DraftPrice.with_doubt, doubts, entry)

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
        own = [days for days in own if days.overlaps(stated) or not self._act.is_reported]
        starts = {days.start for days in (stated, *own) if days.start}
        ends = {days.end for days in (stated, *own) if days.end}
        goes_on = not stated.end and any(not days.end for days in own)
        goes_on = goes_on or max(starts, default=date.min) > max(ends, default=date.max)
        period = StatedPeriod(
            min(starts, default=None), None if goes_on else max(ends, default=None)
        )
        others = {d.start for d in self._own.validity if d.start and not d.by_year} - starts
        self._mark(Message("draft_no_first_day"), not period.start)
        self._mark(Message("draft_other_first_days", days=shortened(sorted(others))), others)
        self._mark(
            Message("draft_prices_beyond_period"),
            stated.start not in (None, period.start) or stated.end not in (None, period.end),
        )
        self._mark(
            Message("draft_last_day_from_prices"), period.end and stated.start and not stated.end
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
        bases = Counter(
            stated if e.has_vat is None else e.has_vat for e in prices if not e.relative
        )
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
        kind = self._act.kind or "price_list"
        mark = Message("draft_cited_only")
        former = self._found.former if quoted else []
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
                    | price_fields(merged(former, StatedPeriod()), StatedPeriod(), "quoted")
                )
            else:
                yield stub | {MARK: mark}
