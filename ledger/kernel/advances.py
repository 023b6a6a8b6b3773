"""The advances of stored requests, split as a single bill splits them, but without its models."""

from bisect import bisect_right
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import get_args

from events.acts import Commodity
from events.packing import Json
from events.periods import Period
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import Advance
from ledger.state import names
from ledger.state.view import LedgerView
from projections.bills.advances import advance_line, is_far_from, is_unusual, rate_of_advances

_KEPT = 2**14


class AdvanceSplitter:
    """Splits advances under one state of the law. Many customers pay the same on the same day."""

    def __init__(self, view: LedgerView) -> None:
        self._view = view
        self._edges = sorted(view.vat.edges(get_args(Commodity)))
        self._rates: dict[object, Decimal | None] = {}
        self._line = lru_cache(_KEPT)(_stored_line)

    def lines(self, request: Json) -> list[Json] | None:
        """Return a request's advances as a bill stores them, or None if it needs a second look."""
        if not request.get("advances"):
            return []
        tariffs, lines = tuple(request["tariffs"]), []
        period = Period(date.fromisoformat(request["from"]), date.fromisoformat(request["to"]))
        for advance in request["advances"]:
            day = date.fromisoformat(advance["day"]) if "day" in advance else None
            days = day or period.first, day or period.last
            rate = Decimal() if request.get("no_vat") else self._rate(tariffs, *days)
            line = rate is not None and self._line(
                rate, advance["gross"], advance.get("vat"), advance.get("rate")
            )
            if not line or (day and is_far_from(period, day)):
                return None
            lines.append(
                line | {name: advance[name] for name in ("day", "number") if name in advance}
            )
        return lines

    def _rate(self, tariffs: tuple[str, ...], first: date, last: date) -> Decimal | None:
        """Find the one rate of all that these tariffs have ever been for, if there is one."""
        key = tariffs, bisect_right(self._edges, first), bisect_right(self._edges, last)
        if key not in self._rates:
            try:
                law = names.law_for(self._view, tariffs)
                timelines = (each for t in tariffs for each in (law.timeline(t), *law.caps_on(t)))
                commodities = {kind for timeline in timelines for kind in timeline.commodities}
                self._rates[key] = rate_of_advances(law.vat, commodities, Period(first, last))
            except (BadInput, Conflict, NoAnswer):
                self._rates[key] = None
        return self._rates[key]


def _stored_line(usual_rate: Decimal, gross: str, vat: str | None, rate: str | None) -> Json | None:
    advance = Advance.model_validate({"gross": gross, "vat": vat, "rate": rate})
    line = advance_line(advance, lambda: usual_rate)
    return (
        None
        if is_unusual(line) or not line.gross
        else line.model_dump(mode="json", exclude_none=True)
    )
