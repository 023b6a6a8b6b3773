"""Noticing a mistyped EIC, the code of an electricity supply point."""

import re

from stdnum.eu import eic

# Two digits for the office that issued it, and Z for a metering point.
_LOOKS_LIKE_ONE = re.compile(r"[0-9]{2}Z[0-9A-Z-]{13}")


def is_mistyped_eic(supply_point: str) -> bool:
    return bool(_LOOKS_LIKE_ONE.fullmatch(supply_point)) and not eic.is_valid(supply_point)
