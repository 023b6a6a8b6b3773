"""The rules again, one day at a time, on plain dictionaries. It imports nothing of the product."""

from calendar import isleap, monthrange
from collections import namedtuple
from datetime import date, timedelta
from fractions import Fraction
from itertools import combinations, groupby
from math import floor

SIZES = {"EUR/kWh": 1, "EUR/MWh": 1000, "EUR/month": 1, "EUR/year": 12, "multiple": 1}
KW, KWH = 3, 7000
"""What every price was approved for."""
HIDDEN = "hidden"
EXCESS = ("excess", None)

Terms = namedtuple("Terms", "price rate included proration spot")
"""What a day costs. Days on which it is equal share a line."""
NaiveBill = namedtuple("NaiveBill", "lines taxes unjudged")
"""{(component, band, from, to): amount}, {rate: (net, VAT)}, and the unjudged months' last days."""


class Refused(Exception):
    pass


def rounded(value, places):
    units = floor(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(units if value >= 0 else -units, 10**places)


def key_of(price):
    return price["tariff"], price["component"], price.get("band"), price.get("when", {}).get("zone")


def value_of(price):
    return price["exact"] if "exact" in price else Fraction(price["price"]) / SIZES[price["unit"]]


def within(act, day):
    return act.get("from", date.min) <= day <= act.get("to", date.max)


class Naive:
    def __init__(self, acts, issued_by=None):
        self.acts, self.issued_by = acts, issued_by or date.max

    def counts(self, act):
        root = act
        while target := root.get("amends") or root.get("repeals") or root.get("annuls"):
            root = self.acts[target]
        return (
            root["kind"] in ("tax", "series")
            or act.get("issued", act.get("from")) <= self.issued_by
        )

    def naming(self, field, act):
        return [a for a in self.acts.values() if a.get(field) == act["number"] and self.counts(a)]

    def rulings(self, act):
        return [ruling for ruling in self.naming("annuls", act) if self.bites(ruling)]

    def bites(self, act):
        """Whether what the act pushed aside stays aside."""
        rulings = self.rulings(act)
        return self.counts(act) and not (rulings and all(r["revives"] for r in rulings))

    def successors(self, act):
        for other in self.acts.values():
            if act["number"] in other.get("replaces", ()):
                yield other
                yield from self.successors(other)

    def ended(self, act, day):
        enders = [*self.naming("repeals", act), *self.successors(act)]
        return any(ender["from"] <= day and self.bites(ender) for ender in enders)

    def amendments(self, base, day):
        found = [
            a for a in self.naming("amends", base) if within(a, day) and not self.ended(a, day)
        ]
        return sorted(found, key=lambda amendment: amendment["issued"])

    def in_force(self, base, day):
        extended = any(a.get("extends") and not self.rulings(a) for a in self.amendments(base, day))
        alive = self.counts(base) and not self.rulings(base) and not self.ended(base, day)
        return alive and base["from"] <= day and (within(base, day) or extended)

    def wording(self, base, tariff, day):
        """Each key's price and the act that set it, or None; and the act that hides the others."""

        def own(act):
            return {key_of(p): (p, act) for p in act.get("prices", ()) if p["tariff"] == tariff}

        figures, hidden = own(base), None if "prices" in base else base
        for act in self.amendments(base, day):
            cited = not {"prices", "withdraws", "extends"} & act.keys()
            withdrawn = {key_of(entry) for entry in act.get("withdraws", ())}
            if not self.bites(act):
                continue
            figures = {key: figure for key, figure in figures.items() if key not in withdrawn}
            if self.rulings(act):
                everything = cited or act.get("replaces_all_prices")
                figures = {
                    k: None if everything or k in own(act) else f for k, f in figures.items()
                }
            elif act.get("replaces_all_prices"):
                figures, hidden = own(act), None
            else:
                figures, hidden = figures | own(act), act if cited else hidden
        return figures, hidden

    def bases(self, kind, tariff, day):
        acts = (act for act in self.acts.values() if act["kind"] == kind)
        return [act for act in acts if tariff in act["tariffs"] and self.in_force(act, day)]

    def taxes(self, day):
        return [a for a in self.acts.values() if a["kind"] == "tax" and self.in_force(a, day)]

    def overlaps(self, tariff, day, kinds=("decision", "price_list", "cap")):
        """Each key that two acts both price, with those acts and the ones that set its figures."""
        for kind in kinds:
            for pair in combinations(self.bases(kind, tariff, day), 2):
                a, b = (self.wording(base, tariff, day)[0] for base in pair)
                for key in (key for key in a if a[key] and b.get(key)):
                    yield key, frozenset(act["number"] for act in (*pair, a[key][1], b[key][1]))

    def spot_prices(self, day):
        """The figure of each series act for the day's month, by its number."""
        acts = (a for a in self.acts.values() if a["kind"] == "series" and not self.rulings(a))
        month = f"{day:%Y-%m}"
        return {
            a["number"]: Fraction(a["values"][month]) / 1000 for a in acts if month in a["values"]
        }

    def clashes(self, tariffs, day):
        yield from (clash for tariff in tariffs for clash in self.overlaps(tariff, day))
        for pair in combinations(self.market_caps(day), 2):
            yield "market", frozenset(act["number"] for act in pair)
        for pair in combinations(self.taxes(day), 2):
            yield "VAT", frozenset(act["number"] for act in pair)
        for (a, one), (b, other) in combinations(self.spot_prices(day).items(), 2):
            yield from [("series", frozenset({a, b}))] if one != other else []

    def rate(self, day):
        taxes = self.taxes(day)
        if len(taxes) != 1:
            raise Refused
        return Fraction(taxes[0]["rate"])

    def layer(self, kind, tariff, day):
        """None if no act of the kind is in force, HIDDEN, or {key: (price, set by, base)}."""
        merged = None
        for base in self.bases(kind, tariff, day):
            figures, hidden = self.wording(base, tariff, day)
            if hidden:
                return HIDDEN
            merged = merged or {}
            for key, figure in figures.items():
                merged[key] = (*figure, base) if figure else merged.get(key)
        return merged

    def maxima(self, kind, tariff, day):
        """The figures that are known. An amendment issued after the hiding shows its own."""
        found = {}
        for base in self.bases(kind, tariff, day):
            figures, hidden = self.wording(base, tariff, day)
            for key, figure in figures.items():
                is_later = figure and hidden and figure[1] is not base
                is_later = is_later and (hidden is base or figure[1]["issued"] > hidden["issued"])
                if figure and (is_later or not hidden):
                    found[key] = (*figure, base)
        return found

    def net(self, price, set_by, base):
        if base["vat_included"]:
            return value_of(price) * 100 / (100 + self.rate(set_by["from"]))
        return value_of(price)

    def market_caps(self, day):
        return [a for a in self.acts.values() if a["kind"] == "market" and self.in_force(a, day)]

    def is_supply(self, tariff):
        return any("activity" in act and tariff in act["tariffs"] for act in self.acts.values())

    def charged(self, key, day):
        """The lower of the listed and the approved net price, with no cap."""
        tariff, kinds = key[0], ("price_list", "decision")
        listed, approved = (self.maxima(kind, tariff, day).get(key) for kind in kinds)
        is_unknown = not listed and self.bases("price_list", tariff, day)
        if is_unknown or not (listed or approved) or any(self.overlaps(tariff, day, kinds)):
            raise Refused
        return min(self.net(*figure) for figure in (listed, approved) if figure)

    def market_limit(self, cap, key, unit, day):
        """The cap's figure, or the net limit that it comes to for this key, shown in `unit`."""
        [price] = cap["prices"]
        if key[0] == "P":
            raise Refused
        if not (relative := price.get("relative")):
            return price, cap, cap

        def parts(on):
            fee = relative.get("summed_with") and self.charged((key[0], "fee", None, None), on)
            return self.charged(key, on), (fee or 0) * Fraction(12 * KW, KWH)

        def with_vat(on):
            return 1 + self.rate(on) / 100 if cap["vat_included"] else 1

        then = sum(parts(relative.get("on", day))) * with_vat(relative.get("on", cap["from"]))
        figure = value_of(price)
        limit = {"times": then * figure, "plus": then + figure, "minus": then - figure}
        limit = min(limit[relative["by"]], Fraction(relative.get("at_most", 10**9)) / 1000)
        limit /= with_vat(cap["from"])
        if "summed_with" in relative:
            own, rest = parts(day)
            limit = limit * own / (own + rest) if relative["pro_rata"] else limit - rest
        if limit < 0:
            raise Refused
        shown = {"price": rounded(limit * SIZES[unit], 10), "unit": unit, "exact": limit}
        return shown, cap, cap | {"vat_included": False}

    def billed(self, tariff, zone, day):
        """{(component, band): (price, set by, base)}"""
        listed, approved, cap = (
            self.layer(k, tariff, day) for k in ("price_list", "decision", "cap")
        )
        layer = approved if listed is None else listed
        if layer in (None, HIDDEN) or cap == HIDDEN or any(self.overlaps(tariff, day)):
            raise Refused
        if len(markets := self.market_caps(day) if self.is_supply(tariff) else []) > 1:
            raise Refused
        chosen, ceilings = {}, [self.maxima(kind, tariff, day) for kind in ("decision", "cap")]
        for key, figure in layer.items():
            if key[3] in (None, zone):
                if figure is None:
                    raise Refused
                limits = [ceiling.get(key) for ceiling in ceilings]
                if markets and key[1] == "energy":
                    limits.append(self.market_limit(markets[0], key, figure[0]["unit"], day))
                for limit in limits:
                    if limit and self.net(*limit) < self.net(*figure):
                        figure = (*limit[:2], limit[2] | {"proration": figure[2]["proration"]})
                chosen[key[1:3]] = figure
        return chosen

    def bill(self, inputs):
        first, last, tariff = inputs["from"], inputs["to"], inputs["tariff"]
        kwh = {"VT": Fraction(inputs["kwh_vt"]), "NT": Fraction(inputs["kwh_nt"])}
        days = [first + timedelta(n) for n in range((last - first).days + 1)]
        daily = [self.charges(tariff, day, inputs["vat_date"]) for day in days]
        lines, unjudged = [], set()
        for charge in {charge for charges in daily for charge in charges} - {EXCESS}:
            for terms, group in groupby(range(len(days)), key=lambda n, c=charge: daily[n].get(c)):
                run, used = list(group), kwh[charge[1]] if charge[1] else sum(kwh.values())
                if terms and terms.proration:
                    quantity = sum(months_in(days[n], terms.proration, first, last) for n in run)
                else:
                    quantity = sum(share(used, n, len(days)) for n in run)
                lines += (
                    [((*charge, days[run[0]], days[run[-1]]), quantity, terms)] if terms else []
                )
        for day, charges in zip(days, daily, strict=True):
            if EXCESS in charges and (day + timedelta(1)).day == 1:
                if (first, last) != (day.replace(day=1), day):
                    unjudged.add(day)
                elif sum(kwh.values()) > 100:
                    lines.append(((*EXCESS, day, day), sum(kwh.values()) - 100, charges[EXCESS]))
        amounts = {key: rounded(quantity * terms.price, 2) for key, quantity, terms in lines}
        return NaiveBill(
            amounts, taxes_on((amounts[key], terms) for key, _, terms in lines), unjudged
        )

    def charges(self, tariff, day, vat_date):
        charges = {}
        for charge, (price, set_by, base) in self.billed(tariff, "x", day).items():
            rate, is_spot = self.rate(vat_date or day), "plus" in price.get("rule", ())
            included = base["vat_included"] and self.rate(set_by["from"]) == rate and not is_spot
            value = value_of(price) if included else self.net(price, set_by, base)
            if is_spot:
                if len(spot := set(self.spot_prices(day).values())) != 1:
                    raise Refused
                value += spot.pop()
            proration = charge[0] == "fee" and base["proration"]
            parts = (value - self.net(price, set_by, base), day.month) if is_spot else None
            charges[charge] = Terms(value, rate, included, proration, parts)
        return charges


def taxes_on(lines):
    """{rate: (net, VAT)}, without the rates that come to nothing."""
    sums, taxes = {}, {}
    for amount, terms in lines:
        sums[terms.rate, terms.included] = sums.get((terms.rate, terms.included), 0) + amount
    for (rate, included), base in sums.items():
        tax = rounded(base * rate / (100 + rate if included else 100), 2)
        taxes = added(taxes, {rate: (base - tax if included else base, tax)})
    return taxes


def added(taxes, more):
    sums = {
        rate: tuple(
            a + b for a, b in zip(taxes.get(rate, (0, 0)), more.get(rate, (0, 0)), strict=True)
        )
        for rate in taxes.keys() | more.keys()
    }
    return {rate: pair for rate, pair in sums.items() if any(pair)}


def totals(taxes):
    return sum(net for net, _ in taxes.values()), sum(vat for _, vat in taxes.values())


def share(total, index, count):
    upto = total if index + 1 == count else rounded(total * (index + 1) / count, 3)
    return upto - rounded(total * index / count, 3)


def months_in(day, proration, first, last):
    length = monthrange(day.year, day.month)[1]
    if "months" in proration and first <= day.replace(day=1) and day.replace(day=length) <= last:
        return Fraction(1, length)
    if proration == "months":
        raise Refused
    return Fraction(12, 366 if "actual" in proration and isleap(day.year) else 365)
