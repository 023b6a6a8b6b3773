"""Tariffs' codes, and the trade names that a document gives them."""

import re
from collections import Counter
from collections.abc import Iterable

from ledger.drafting.slovak.text import fold

_SUPPLY = r"(?:DD|DMP|DSS) ?\d\d?"
_BEFORE_A_UNIT = (
    "€ ",
    "[€RrH]/",
    "[€RrH]/ ",
    "[€RrH] /",
    "[€RrH] / ",
    r"\d\d/",
    "(?i:za )",
    "(?i:a 1 )",
)
"""After these, `M3` is a cubic metre."""
_OTHER = "".join(f"(?!(?<={words})M3)" for words in _BEFORE_A_UNIT) + (
    r"(?!DN|CO2|[VN]T)[A-Z]{1,3}\d\d?(?:-[A-Z]\d)?"
)
CODE = rf"\b(?:{_SUPPLY}|{_OTHER})\b"
_WORD = r"[A-ZÁČĎÉÍĽŇÓŠŤÚÝŽ][^\W_]+"
_NAME = rf"\b{_WORD}(?: {_WORD}){{0,2}}"
_NAMINGS = [
    re.compile(rf"(?P<name>{_NAME}) (?:- |\()(?P<code>{CODE})"),
    re.compile(rf"(?P<code>{CODE}) (?:- |\()(?P<name>{_NAME})\b(?! [a-z])"),
]
_NO_NAME = re.compile(r"^(?:sadzb\w+|tarif\w+|produkt|cen[ay])\b ?|.*(?:pasmov|tarifn).*")
_RUN = re.compile(r"\b([A-Z]{1,3})(\d\d?) ?(?:až|az|-) ?\1(\d\d?)\b")


class TariffNames:
    """Learns the trade names of a document's tariffs, and finds the tariffs that a text names."""

    def __init__(self, texts: Iterable[str]) -> None:
        namings: Counter[tuple[str, str]] = Counter()
        for found in (f for text in texts for naming in _NAMINGS for f in naming.finditer(text)):
            lead = _NO_NAME.match(fold(found["name"]))
            if (name := found["name"][lead.end() if lead else 0 :]) and not re.search(CODE, name):
                namings[name, found["code"].replace(" ", "")] += 1
        self.names = {code: name for (name, code), _ in reversed(namings.most_common())}
        """Each tariff's trade name, by its code."""
        codes = Counter(fold(name) for name in self.names.values())
        longest_first = sorted(self.names.items(), key=lambda entry: -len(entry[1]))
        self._codes = {fold(name): code for code, name in longest_first if codes[fold(name)] == 1}

    def named_in(self, text: str) -> tuple[str, ...]:
        """Return the codes of the tariffs that a text names.

        A supply code comes before a name, and a name before any other code, which beside one of
        those is the distributor's.
        """
        text = _RUN.sub(_spelled_out, text)
        if codes := re.findall(rf"\b{_SUPPLY}\b", text):
            return tuple(dict.fromkeys(code.replace(" ", "") for code in codes))
        folded = fold(text)
        for name, code in self._codes.items():
            if re.search(rf"\b{re.escape(name)}\b", folded):
                return (code,)
        return tuple(dict.fromkeys(re.findall(CODE, text)))


def without_codes(text: str) -> str:
    """Blot out the tariffs' codes in a text, so that `M3` cannot pass for a unit."""
    return re.sub(CODE, lambda code: "_" * len(code[0]), text)


def _spelled_out(run: re.Match[str]) -> str:
    """Turn a run such as `DD1 až DD3` into each of its codes."""
    return " ".join(f"{run[1]}{n}" for n in range(int(run[2]), int(run[3]) + 1)) or run[0]
