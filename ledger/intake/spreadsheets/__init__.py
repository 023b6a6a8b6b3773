"""The formats of workbooks: XLSX, XLS and ODS. `ledger.intake.workbooks` is the way in."""
