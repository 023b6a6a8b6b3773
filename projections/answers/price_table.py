"""One customer's price on any day, worked out once for each run of days that share it."""

from bisect import bisect_right
from collections.abc import Mapping
from datetime import date
from functools import partial

from projections.answers.price import PriceAnswer, price_on
from projections.prices.law import Law


class PriceTable:
    """Caches the answers for one tariff and customer."""

    def __init__(self, law: Law, tariff: str, attributes: Mapping[str, str], strict: bool) -> None:
        self.position = law.position
        self._price_on = partial(price_on, law, tariff, attributes=attributes, strict=strict)
        timelines = [law.timeline(tariff), *law.caps_on(tariff)]
        bases = [base for timeline in timelines for base in timeline.bases]
        disputed = (conflict.period for base in bases for conflict in base.conflicts)
        periods = [*(span.period for span in law.spans(tariff)), *filter(None, disputed)]
        edges = {edge for period in periods for edge in period.edges}
        self._edges = sorted(edges | law.vat_edges(tariff))
        self._answers: list[PriceAnswer | None] = [None] * (len(self._edges) + 1)

    def run_of(self, day: date) -> int:
        """Number the run that `day` is in. The answers of a run differ only in `on`."""
        return bisect_right(self._edges, day)

    def like(self, day: date) -> PriceAnswer:
        """The answer for some day of the same run."""
        answer = self._answers[run := bisect_right(self._edges, day)]
        if answer is None:
            answer = self._answers[run] = self._price_on(day)
        return answer

    def on(self, day: date) -> PriceAnswer:
        return self.like(day).model_copy(update={"on": day})
