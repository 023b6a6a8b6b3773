"""The words around a figure that cast doubt on its being a plain price. Texts are folded."""

import re

from events.messages import Message

_CONDITIONAL = re.compile(
    r"^\W*pri |\b(?:ak|pokial|v pripade|okrem(?! domacn)|spot|nad|pod|prekroc\w+|zacat\w+|navys\w+"
    r"|koeficient\w*|\w*nasob\w+|limit\w*|ostatn\w+|ineho|zrazkov\w+|doplnkov\w+)\b"
    r"|\b(?:do|od) \d[\d ]*(?:[kmg]w|m3)|\+ ?$"
)
_OTHER_SUMS = re.compile(
    r"\b(?:priklad\w*|napr|priemern\w+|usetr\w+|uspor\w+|priplat\w+|zaplat\w+|priblizne|asi|cca"
    r"|zhruba|odhad\w*|by|mal[aio]? byt|navrh(?:uje|ol|la|ovan)\w*|zaloh\w+|preddav\w+|pokut\w+"
    r"|burz\w+|kompenz\w+|dotaci\w+|prispev\w+)\b| = | x cena"
)
"""An example, an estimate, a proposal, a market's price or somebody's whole payment."""
_WATER_AND_SEWAGE = re.compile(
    r"(?:vodn\w+ (?:a|aj|i) stocn|pitn\w+ vod\w+ .*\ba (?:za )?odv)"
    r"(?!.*[,;:].*(?:vodn|stocn|voda))"
)
_OF_PRICES = re.compile(
    r"\b(?:cen|tarif|sadzb|platb|poplat|zlozk|vodn|stocn|uctuj|pausal|odvod|za |[vn]t\b|t[ps]s\b)"
)
_NO_PRICE = re.compile(r"\bkurz\w* |\bimanie")


def doubts_in(wording: str, before: str, *, is_total: bool) -> list[Message]:
    """Return the doubts that a figure's `wording`, and the words `before` it, give rise to."""
    doubts = {
        Message("draft_rule_not_drafted"): _CONDITIONAL.search(wording),
        Message("draft_may_be_no_price"): _OTHER_SUMS.search(wording or before),
        Message("draft_may_be_a_sum"): _WATER_AND_SEWAGE.search(before) and not is_total,
    }
    return [doubt for doubt, holds in doubts.items() if holds]


def speaks_of_prices(text: str) -> bool:
    return bool(_OF_PRICES.search(text))


def is_no_price(wording: str) -> bool:
    """Tell whether a sum is a rate of exchange or a company's capital."""
    return bool(_NO_PRICE.search(wording))
