"""Workbooks in each format, made from the same rows."""

import io
import zipfile
from datetime import date
from decimal import Decimal
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


class Shown(NamedTuple):
    """A number with Excel's format for it, and with the text that the format shows."""

    value: float
    format: str
    text: str


def _formatted(cell):
    if isinstance(cell, Shown):
        return cell.value, cell.format
    return cell, "d.m.yyyy" if isinstance(cell, date) else "General"


def xlsx(rows, merges=(), hidden=()):
    """A merge is its first row and column and its last row and column, counted from 0."""
    with xlsxwriter.Workbook(saved := io.BytesIO(), {"in_memory": True}) as book:
        for sheet, own in ((book.add_worksheet(), rows), (other := book.add_worksheet(), hidden)):
            for merge in merges:
                sheet.merge_range(*merge, "")
            for y, row in enumerate(own):
                for x, (value, code) in enumerate(map(_formatted, row)):
                    sheet.write(y, x, value, book.add_format({"num_format": code}))
        other.hide()
    return saved.getvalue()


def strict(rows, merges=(), hidden=()):
    def renamed(name, content):
        return content.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
        ).replace(
            b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
        )

    return repacked(xlsx(rows, merges, hidden), renamed)


def repacked(content, change):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return saved.getvalue()


def xls(rows, merges=(), hidden=()):
    book, saved = xlwt.Workbook(), io.BytesIO()
    for name, own in (("Sheet1", rows), ("Sheet2", hidden)):
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(own is hidden)
        for top, left, bottom, right in merges:
            sheet.merge(top, bottom, left, right)
        for y, row in enumerate(own):
            for x, (value, code) in enumerate(map(_formatted, row)):
                sheet.write(y, x, value, xlwt.easyxf(num_format_str=code))
    book.save(saved)
    return saved.getvalue()


def _ods_cell(cell, spans):
    match cell:
        case bool():
            typed = f'office:value-type="boolean" office:boolean-value="{str(cell).lower()}"'
        case Shown() | int() | float() | Decimal():
            typed = f'office:value-type="float" office:value="{_formatted(cell)[0]}"'
        case date():
            typed = f'office:value-type="date" office:date-value="{cell}"'
        case _:
            typed = 'office:value-type="string"'
    text = escape(cell.text if isinstance(cell, Shown) else "" if cell is None else str(cell))
    return f"<table:table-cell {typed} {spans}><text:p>{text}</text:p></table:table-cell>"


def ods(rows, merges=(), hidden=()):
    spans = {
        (
            y,
            x,
        ): f'table:number-rows-spanned="{b - y + 1}" table:number-columns-spanned="{r - x + 1}"'
        for y, x, b, r in merges
    }
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'

    def table(name, own):
        lines = (
            "".join(_ods_cell(cell, spans.get((y, x), "")) for x, cell in enumerate(row))
            for y, row in enumerate(own)
        )
        return (
            f'<table:table table:name="{name}" table:style-name="{name}">'
            + "".join(f"<table:table-row>{line}{rest}" for line in lines)
            + f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>'
        )

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>"
            '<style:style style:name="Sheet2"><style:table-properties table:display="false"/>'
            "</style:style></office:automatic-styles><office:body><office:spreadsheet>"
            f"{table('Sheet1', rows)}{table('Sheet2', hidden)}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


FORMATS = [xlsx, strict, xls, ods]
