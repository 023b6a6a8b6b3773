"""Checking that a note adds up: its lines to its VAT by rate, and that to its totals."""

from fractions import Fraction
from functools import lru_cache

from events.messages import InvalidValue
from events.numbers import in_cents
from events.packing import Json
from projections.bills.bill import ARITHMETIC


def lines_must_add_up(document: Json) -> bool:
    """Say whether a bill's figures, or a note, leave the bill with lines that explain all of it.

    Another system's documents have no lines, and an older arithmetic's may be wrong.
    """
    return document.get("arithmetic") == ARITHMETIC


def adds_up(note: Json, *, with_lines: bool) -> bool:
    """Say whether a note of our own, in its stored form, is consistent and in whole cents."""
    try:
        net, vat = in_cents(note["net"]), in_cents(note["vat"])
        if net + vat != in_cents(note["gross"]):
            return False
        moved = _moved_by_rate(note) if with_lines else {}
        for tax in note["taxes"]:
            own_net, own_vat = in_cents(tax["net"]), in_cents(tax["vat"])
            net, vat = net - own_net, vat - own_vat
            if with_lines:
                sums = moved.pop(rate := tax.get("rate"), None)
                if not (sums and _follows(own_net, own_vat, rate, *sums)):
                    return False
    except InvalidValue:
        return False
    if net or vat:
        return False
    return not moved or all(_follows(0, 0, rate, *sums) for rate, sums in moved.items())


def _moved_by_rate(note: Json) -> dict[str, list[int]]:
    """Sum what the lines moved by at each rate: the net ones, and those that include VAT."""
    moved: dict[str, list[int]] = {}
    for name, sign in (("lines_before", -1), ("lines_after", 1)):
        for charge in note[name]["charges"]:
            column = len(charge) > 6 and charge[6].get("vat_included", False)
            for text in charge[5]:
                _, amount, rate, _ = text.rsplit(" ", 3)
                if rate not in moved:
                    moved[rate] = [0, 0]
                moved[rate][column] += sign * in_cents(amount)
    return moved


def _follows(net: int, vat: int, rate: str, added: int, included: int) -> bool:
    """Say whether a change of the net and the VAT at one rate follows from that of the lines.

    The bill's VAT was rounded before and after, and its other lines are not known here. So each of
    its two parts, on top of the net lines and inside the others, may be off by a cent.
    """
    tax, base = _ratio(rate)
    inside, whole = added + included - net, base + tax
    on_top = vat - inside
    is_inside_right = abs(inside * whole - included * tax) <= whole if included else not inside
    return is_inside_right and (abs(on_top * base - added * tax) <= base if added else not on_top)


@lru_cache(256)
def _ratio(percent: str) -> tuple[int, int]:
    return (Fraction(percent) / 100).as_integer_ratio()
