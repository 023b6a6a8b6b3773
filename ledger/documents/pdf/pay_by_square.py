"""PAY by square, the QR code from which Slovak banks' apps fill in a payment."""

import lzma
import re
import unicodedata
from base64 import b32hexencode
from datetime import date
from decimal import Decimal
from typing import NamedTuple
from zlib import crc32

import segno

from events.numbers import plain
from ledger.documents.pdf import styles
from ledger.documents.pdf.pages import Pages

_HEADER = bytes(2)  # A payment, in the first version. Some apps are reported to refuse others.
_NAME_LENGTH = 70
# The standard's dictionary has 128 kB. A smaller one is set up faster, and is read the same way.
_LZMA = [{"id": lzma.FILTER_LZMA1, "lc": 3, "lp": 0, "pb": 2, "dict_size": 4096}]
_MASK = 2  # Compressed data looks random under any mask, and trying all eight takes most time.
_QUIET_MODULES = 4
_DARK_RUN = re.compile(b"\x01+")


class Payment(NamedTuple):
    amount: Decimal
    due: date
    variable_symbol: str
    note: str
    iban: str
    bic: str
    payee: str


def encode(payment: Payment) -> str:
    """Return the text that the QR code holds."""
    order = [plain(payment.amount), "EUR", f"{payment.due:%Y%m%d}", payment.variable_symbol]
    fields = [
        "",  # The invoice's id, which is too short for our numbers.
        "1",  # One payment,
        "1",  # by a payment order.
        *order,
        *("", "", ""),  # The constant symbol, the specific symbol and the payer's reference.
        payment.note,
        *("1", payment.iban, payment.bic),  # One account.
        *("0", "0"),  # No standing order and no direct debit.
        _in_ascii(payment.payee)[:_NAME_LENGTH],
        *("", ""),  # The payee's address.
    ]
    text = "\t".join(" ".join(field.split()) for field in fields).encode()
    checked = crc32(text).to_bytes(4, "little") + text
    packed = lzma.compress(checked, lzma.FORMAT_RAW, filters=_LZMA)
    return b32hexencode(_HEADER + len(checked).to_bytes(2, "little") + packed).decode().rstrip("=")


def draw_code(pages: Pages, payment: Payment, x: float, top: float, side: float) -> None:
    """Draw the code with its white margin, as one path of a rectangle for each dark run."""
    rows = segno.make_qr(encode(payment), error="L", mask=_MASK, boost_error=False).matrix
    module = side / (len(rows) + 2 * _QUIET_MODULES)
    margin = _QUIET_MODULES * module
    runs = " ".join(
        f"{run.start()} {y} {len(run[0])} 1 re"
        for y, row in enumerate(rows)
        for run in _DARK_RUN.finditer(bytes(row))
    )
    pages.fill(x, top, side, side, styles.WHITE)
    grid = f"{module:.4f} 0 0 {-module:.4f} {x + margin:.2f} {top - margin:.2f} cm"
    pages.draw(f"q {styles.BLACK} rg {grid}\n{runs} f Q")


def _in_ascii(text: str) -> str:
    """Strip diacritics and leave out other letters, on which some apps are reported to fail."""
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
