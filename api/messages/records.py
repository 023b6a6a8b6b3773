"""The English for the few texts that a ledger holds in another form. All others are English."""

IN_ENGLISH = {
    "bundled_update": "Updated to the bundled records.",
    "Úrad pre reguláciu sieťových odvetví": "Regulatory Office for Network Industries",
}
"""By the text on record. `labels/records.po` has the Slovak for each of them."""
