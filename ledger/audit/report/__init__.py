"""The auditor's report, as a workbook, a PDF or a table."""
