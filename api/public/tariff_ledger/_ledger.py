"""An open ledger, and the questions that it takes."""

import weakref
from collections.abc import Mapping, Sequence
from os import PathLike, fspath
from typing import TYPE_CHECKING, Self, TypeAlias, Unpack

from events.fields import Frozen, as_list
from events.requests import Settings
from ledger import application
from ledger.queries.questions import PriceQuestion, Quote, RangeQuestion
from projections.answers.price import PriceAnswer
from projections.answers.schedule import TariffSchedule
from projections.bills.bill import Bill

from ._arguments import Attributes, Auditing, Billing, Day, Number, Rebilling, Times, validated

if TYPE_CHECKING:
    import polars as pl

Table: TypeAlias = "str | PathLike[str] | pl.DataFrame | pl.LazyFrame"


def open(location: str | PathLike[str]) -> "Ledger":
    """Open a ledger that `tariff-ledger init` has made: a SQLite file or a PostgreSQL URL."""
    return Ledger(application.Ledger.open(fspath(location)))


class Ledger:
    """An open ledger. Each question sees the latest commit, and raises `Refusal` or answers."""

    def __init__(self, opened: application.Ledger) -> None:
        self._ledger = opened
        # Left open, it could hang the exit: a timer's thread may be halted with a lock in hand.
        self._close = weakref.finalize(self, opened.log.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<tariff_ledger.Ledger {self._ledger.location}>"

    def close(self) -> None:
        """Close the connections to the store."""
        self._close()

    @property
    def position(self) -> int:
        """The number of events now. Pass it as `position` to ask several questions of one state."""
        return self._ledger.log.head()

    def price(
        self,
        tariff: str,
        on: Day,
        *,
        set: Attributes | None = None,
        strict: bool = False,
        **times: Unpack[Times],
    ) -> PriceAnswer:
        """Return a tariff's prices on a day, and the acts behind them."""
        fields = {"on": on, "set": _pairs(set), "strict": strict, **times}
        return self._ledger.price(tariff, validated(PriceQuestion, fields))

    def schedule(
        self,
        tariff: str,
        *,
        start: Day | None = None,
        end: Day | None = None,
        set: Attributes | None = None,
        **times: Unpack[Times],
    ) -> TariffSchedule:
        """Return a tariff's prices from `start` to `end`, inclusive, or else over all its days."""
        fields = {"from": start, "to": end, "set": _pairs(set), **times}
        return self._ledger.schedule(tariff, validated(RangeQuestion, fields))

    def bill(
        self,
        tariffs: str | Sequence[str],
        *,
        start: Day,
        end: Day,
        kwh: Number | None = None,
        kwh_vt: Number | None = None,
        kwh_nt: Number | None = None,
        m3: Number | None = None,
        set: Attributes | None = None,
        request: Mapping[str, object] | None = None,
        **options: Unpack[Billing],
    ) -> Bill:
        """Compute one bill for the days from `start` to `end`, inclusive. Nothing is stored.

        `request` holds any further fields of a request, such as `readings` or `advances`.
        """
        quantities = {"kwh": kwh, "kwh_vt": kwh_vt, "kwh_nt": kwh_nt, "m3": m3}
        own = {"tariffs": as_list(tariffs), "from": start, "to": end, "set": set}
        fields = {name: v for name, v in {**own, **quantities, **options}.items() if v is not None}
        if twice := sorted(fields.keys() & (request or {}).keys()):
            raise TypeError(f"{', '.join(twice)}: given both as an argument and in `request`")
        return self._ledger.bill(validated(Quote, {**fields, **(request or {})}))

    def rebill(self, usage: Table, **options: Unpack[Rebilling]) -> "pl.DataFrame":
        """Bill every row of a usage file or a frame, and return a row for each, in order.

        One bad row refuses them all. Warnings are issued as `LedgerWarning`.
        """
        from ._frames import rebilled  # It brings Polars, which a price does not need.

        return rebilled(self._ledger, usage, options)

    def audit(
        self,
        invoices: "Table | Sequence[str | PathLike[str]]",
        *,
        party: str | None = None,
        map: Mapping[str, str] | None = None,
        names: Sequence[str | PathLike[str]] = (),
        set: Attributes | None = None,
        **options: Unpack[Auditing],
    ) -> "pl.DataFrame":
        """Check a supplier's invoices, and return a row for each that is not known to be right.

        Its `cause` says why it is wrong, or is `unchecked`. Each `gap` and `overlap` has a row too.
        """
        from ._frames import audited

        fields = {"party": party, "map": map, "set": set, **options}
        return audited(self._ledger, invoices, [names] if isinstance(names, str) else names, fields)


class _Customer(Frozen):
    set: Settings | None = None


def _pairs(attributes: Attributes | None) -> list[str]:
    """Spell attributes as a question about prices takes them."""
    checked = validated(_Customer, {"set": attributes}).set or {}
    return [f"{name}={value}" for name, value in checked.items()]
