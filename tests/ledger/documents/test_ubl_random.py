"""Random bills and notes pass the validators, and say what the validators cannot check."""

from collections import Counter
from decimal import Decimal
from random import Random

from ledger.documents.ubl.format import render
from tests.ledger.documents.random_accounts import VAT, RandomAccount
from tests.ledger.documents.samples import SELLER, content
from tests.ledger.documents.ubl_validators import valid

SEEDS = range(32)
UNREGISTERED = SELLER.model_copy(update={"vat_id": None})


def in_ledger(figures):
    """The net and the VAT by rate, less the taxed advances, and what is due."""
    found = Counter(due=figures.due)
    for tax in figures.taxes:
        found.update({(tax.rate, "net"): tax.net, (tax.rate, "vat"): tax.vat})
    for line in figures.advance_lines:
        taxed = {(line.rate, "net"): line.net, (line.rate, "vat"): line.vat}
        found.subtract(taxed if line.rate else {"prepaid": -line.gross})
    return found


def in_ubl(ubl):
    """The same, with the ledger's signs."""
    sign = -1 if ubl.type_code == "381" else 1
    found = Counter(due=sign * Decimal(ubl.payable))
    found["prepaid"] = sign * ubl.number("LegalMonetaryTotal/PrepaidAmount", 0)
    for _, rate, net, vat in ubl.taxes:
        found[Decimal(rate or 0), "net"] += sign * Decimal(net)
        found[Decimal(rate or 0), "vat"] += sign * Decimal(vat)
    return found


def check_heading(ubl, document, account):
    change = document.gross or document.due
    code = "380" if document.number == account.number else "381" if change < 0 else "383"
    assert (ubl.type_code, ubl.text("ID"), ubl.due_date) == (code, document.number, "2026-01-29")
    earlier = [] if code == "380" else [account.number, document.reverses]
    earlier += [line.number for line in document.advance_lines]
    assert ubl.cited == list(dict.fromkeys(filter(None, earlier)))
    assert ubl.text("AdditionalDocumentReference/ID") == account.name


def check_lines(ubl, document):
    """The validators let the lines miss their rate's net by a euro. Here it is to the cent."""
    for code, rate, net, vat in ubl.taxes:
        own = (
            line.number("LineExtensionAmount")
            for line in ubl.lines
            if line.texts("Item/ClassifiedTaxCategory/ID") == [code]
            and line.number("Item/ClassifiedTaxCategory/Percent", 0) == Decimal(rate or 0)
        )
        assert sum(own) == Decimal(net)
        assert abs(Decimal(vat) - Decimal(net) * Decimal(rate or 0) / 100) < Decimal("0.10")
    sign = -1 if ubl.type_code == "381" else 1
    for stored, line in zip(document.lines, ubl.lines, strict=False):
        factor = 1 + stored.vat_rate / 100 if stored.vat_included else 1
        net = sign * line.number("LineExtensionAmount")
        assert abs(net - stored.amount / factor) <= Decimal(
            "0.015" if factor > 1 and stored.amount else 0
        )
        assert abs(Decimal(line.quantity)) == abs(stored.quantity)
        assert abs(line.number("Price/PriceAmount") - abs(stored.price) / factor) < Decimal("1e-10")
    assert ubl.all("*/AllowanceCharge") == []


def features(ubl, document):
    """Say which of the hard cases a document is, so that none drops out unnoticed."""
    lines, advances = document.lines, document.advance_lines
    found = {
        **{code: ubl.type_code == code for code in ("380", "381", "383")},
        "gross price": any(line.vat_included for line in lines),
        "per MWh": "1000" in ubl.texts("*/Price/BaseQuantity"),
        "part month": any(line.quantity_unit == "month" and line.quantity % 1 for line in lines),
        "two rates": len({line.vat_rate for line in lines} - {0}) > 1,
        "negative price": any(line.price < 0 for line in lines),
        "cap": any(
            line.component == "energy" and line.price.as_tuple().exponent == -3 for line in lines
        ),
        "advances at two rates": len({line.rate for line in advances} - {0}) > 1,
        "untaxed advance": ubl.all("LegalMonetaryTotal/PrepaidAmount"),
        "corrected advances": "advances" in document.inputs and advances,
        "corrected consumption": "kwh" in document.inputs,
        "cancellation": document.cancels,
        "reversal": document.reverses,
        "imported bill that was off": document.unexplained,
        "negative payable": ubl.payable.startswith("-"),
    }
    found |= {code: code in ubl.texts("TaxTotal/*/TaxCategory/ID") for code in "SEO"}
    return {name: int(bool(is_so)) for name, is_so in found.items()}


def test_random_bills_and_notes_are_valid_and_equal_the_ledger(untaxed):
    untaxed.record(VAT)
    seen, symbols = Counter(), []
    for seed in SEEDS:
        account = RandomAccount(untaxed.ledger, f"p{seed}", Random(seed))
        account.live()
        total, seller = Counter(), UNREGISTERED if account.no_vat else SELLER
        for number in account.notes if account.is_imported else [account.number, *account.notes]:
            said = content(account.ledger, number, seller)
            ubl, document = valid(render(said)), said.document
            assert in_ubl(ubl) == in_ledger(document), (seed, number)
            check_heading(ubl, document, account)
            check_lines(ubl, document)
            total.update(in_ubl(ubl))
            symbols.append(ubl.text("PaymentMeans/PaymentID"))
            seen.update(features(ubl, document))
        # A bill and its notes add up to a fresh bill.
        fresh = Counter() if account.is_cancelled else in_ledger(account.fresh())
        if account.is_imported:
            assert account.imported_due + total["due"] == fresh["due"], seed
        else:
            assert total == fresh, seed
    assert len(set(symbols)) == len(symbols)
    assert {len(symbol) for symbol in symbols} == {10}
    assert [name for name, count in seen.items() if not count] == [], "these never came up"
