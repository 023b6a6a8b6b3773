"""A PDF as its reader meets it: the lines of text, and what a bank's app finds in its code."""

import io
import lzma
import zlib
from pathlib import Path

import pdfplumber
import zxingcpp

from api.messages.words import Words, speaking
from ledger.application import Ledger
from ledger.documents.pdf.format import render
from tests.ledger.documents.samples import content


def recorded(number="B-000001", **parties):
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        return content(ledger, number, **parties)


def issue_request(office, request, options=""):
    Path("request.yaml").write_text(request, encoding="utf-8")
    return office.issue(bill=f"--request request.yaml {options}").json


class Printed:
    def __init__(self, document, language="sk"):
        with speaking(Words(language)):
            self.bytes = render(document)
        self.pdf = pdfplumber.open(io.BytesIO(self.bytes))
        self.pages = [
            page.extract_text(x_tolerance=1).replace("\N{EN DASH}", "to").splitlines()
            for page in self.pdf.pages
        ]
        self.lines = [line for page in self.pages for line in page]
        self.text = " ".join(self.lines)

    def lacks(self, *lines):
        """Return those of the lines that do not follow each other, in this order."""
        rest = list(self.lines)
        lacking = []
        for line in lines:
            if line in rest:
                rest = rest[rest.index(line) + 1 :]
            else:
                lacking.append(line)
        return lacking

    def payments(self):
        """Scan a picture of the first page, and decode each PAY by square code on it."""
        picture = self.pdf.pages[0].to_image(resolution=130, antialias=True).original
        return [_decoded(code.text) for code in zxingcpp.read_barcodes(picture)]


def _decoded(text):
    bits = "".join(f"{int(digit, 32):05b}" for digit in text)
    data = bytes(int(bits[start : start + 8], 2) for start in range(0, len(bits) - 7, 8))
    assert data[:2] == b"\0\0"
    standard = {"id": lzma.FILTER_LZMA1, "lc": 3, "lp": 0, "pb": 2, "dict_size": 2**17}
    body = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[standard]).decompress(data[4:])
    assert len(body) == data[2] + 256 * data[3]
    assert int.from_bytes(body[:4], "little") == zlib.crc32(body[4:])
    names = (
        *("invoice", "payments", "kind", "amount", "currency", "due", "variable", "constant"),
        *("specific", "reference", "note", "accounts", "iban", "bic", "standing", "debit"),
        *("payee", "street", "town"),
    )
    fields = zip(names, body[4:].decode("ascii").split("\t"), strict=True)
    return {name: value for name, value in fields if value}
