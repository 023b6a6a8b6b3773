"""The rules again, one day at a time, on plain dictionaries. It imports nothing of the product."""

from calendar import isleap, monthrange
from datetime import date, timedelta
from fractions import Fraction
from itertools import combinations, groupby
from math import floor

SIZES = {"EUR/kWh": 1, "EUR/MWh": 1000, "EUR/month": 1, "EUR/year": 12}
HIDDEN = "hidden"


class Refused(Exception):
    pass


def rounded(value, places):
    units = floor(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(units if value >= 0 else -units, 10**places)


def key_of(price):
    return price["tariff"], price["component"], price.get("band"), price.get("when", {}).get("zone")


def value_of(price):
    return Fraction(price["price"]) / SIZES[price["unit"]]


def within(act, day):
    return act.get("from", date.min) <= day <= act.get("to", date.max)


class Naive:
    def __init__(self, acts, issued_by=None):
        self.acts, self.issued_by = acts, issued_by or date.max

    def counts(self, act):
        root = act
        while target := root.get("amends") or root.get("repeals") or root.get("annuls"):
            root = self.acts[target]
        return root["kind"] == "tax" or act.get("issued", act.get("from")) <= self.issued_by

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

    def overlaps(self, tariff, day):
        """The pairs of acts that both price one key, or both set VAT."""
        for kind in ("decision", "price_list", "cap"):
            for pair in combinations(self.bases(kind, tariff, day), 2):
                a, b = ({k for k, f in self.wording(x, tariff, day)[0].items() if f} for x in pair)
                if a & b:
                    yield pair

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

    def billed(self, tariff, zone, day):
        """{(component, band): (price, set by, base)}"""
        listed, approved, cap = (
            self.layer(k, tariff, day) for k in ("price_list", "decision", "cap")
        )
        layer = approved if listed is None else listed
        if layer in (None, HIDDEN) or cap == HIDDEN or any(self.overlaps(tariff, day)):
            raise Refused
        chosen, ceilings = {}, [self.maxima(kind, tariff, day) for kind in ("decision", "cap")]
        for key, figure in layer.items():
            if key[3] in (None, zone):
                if figure is None:
                    raise Refused
                for limit in (ceiling.get(key) for ceiling in ceilings):
                    if limit and self.net(*limit) < self.net(*figure):
                        figure = (*limit[:2], limit[2] | {"proration": figure[2]["proration"]})
                chosen[key[1:3]] = figure
        return chosen

    def bill(self, tariff, zone, first, last, kwh):
        """The lines as {(component, band, from, to): amount}, the net and the VAT."""
        days = [first + timedelta(n) for n in range((last - first).days + 1)]
        daily = [self.charges(tariff, zone, day) for day in days]
        lines, sums = {}, {}
        for charge in {charge for charges in daily for charge in charges}:
            for terms, run in groupby(range(len(days)), key=lambda n, c=charge: daily[n].get(c)):
                if terms is None:
                    continue
                run, (price, rate, included, proration) = list(run), terms
                if proration:
                    quantity = sum(months_in(days[n], proration, first, last) for n in run)
                else:
                    total = kwh[charge[1]] if charge[1] else sum(kwh.values())
                    quantity = sum(share(total, n, len(days)) for n in run)
                amount = lines[*charge, days[run[0]], days[run[-1]]] = rounded(quantity * price, 2)
                sums[rate, included] = sums.get((rate, included), 0) + amount
        net = vat = 0
        for (rate, included), total in sums.items():
            tax = rounded(total * rate / (100 + rate if included else 100), 2)
            net, vat = net + total - (tax if included else 0), vat + tax
        return lines, net, vat

    def charges(self, tariff, zone, day):
        charges = {}
        for charge, (price, set_by, base) in self.billed(tariff, zone, day).items():
            rate = self.rate(day)
            included = base["vat_included"] and self.rate(set_by["from"]) == rate
            value = value_of(price) if included else self.net(price, set_by, base)
            charges[charge] = value, rate, included, charge[0] == "fee" and base["proration"]
        return charges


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
