"""Invoices as PDF and as UBL, and the PDFs' processor time over that of bare reportlab.

DOCUMENTS sets their number. Memory is that of the largest process, of which each core has one.
"""

import json
import os
import re
from pathlib import Path
from shutil import rmtree

from bulk import script
from measure import PRODUCT, Run, run

COUNT = int(os.environ.get("DOCUMENTS", "10000"))
SAMPLES = 20
SELLER = Path(__file__).resolve().parents[1] / "examples" / "seller.yaml"


def write_customers(first: int) -> None:
    """Made-up businesses, one for each of the workload's supply points from `first` on."""
    with Path("customers.csv").open("w", encoding="utf-8") as file:
        file.write("customer,name,street,town,postcode,ico,dic\n")
        for n in range(first, COUNT):
            file.write(f"{n:010},Pekáreň {n},Dĺžková {n % 99},Vzorové,000 02,{n:08},2{n:09}\n")


def write_documents(form: str, count: int, head: int) -> Run:
    """Write the last `count` bills into an empty folder that is named after the format."""
    rmtree(form, ignore_errors=True)
    write_customers(COUNT - count)
    parties = "--seller", SELLER, "--customers", "customers.csv"
    options = "--out", form, "--format", form, "--after", head - count, "--json"
    result = run(PRODUCT, "documents", *parties, *options)
    assert json.loads(result.output)["written"] == count
    return result


def write_samples() -> None:
    """Read back every text of some of our PDFs, with its font, size and place."""
    import pdfplumber

    def texts(page: pdfplumber.page.Page) -> list[tuple[object, ...]]:
        found = page.extract_words(keep_blank_chars=True, extra_attrs=["fontname", "size"])
        fonts = (each["fontname"].partition("+")[2] for each in found)
        return [
            (font, round(each["size"], 1), each["x0"], page.height - each["bottom"], each["text"])
            for font, each in zip(fonts, found, strict=True)
        ]

    samples = []
    for path in sorted(Path("pdf").iterdir())[:: max(1, COUNT // SAMPLES)]:
        with pdfplumber.open(path) as document:
            samples.append(list(map(texts, document.pages)))
    Path("samples.json").write_text(json.dumps(samples))


def pages_in(folder: str) -> int:
    files = Path(folder).iterdir()
    return sum(len(re.findall(rb"/Type ?/Page\b", path.read_bytes())) for path in files)


def report(name: str, count: int, result: Run, remark: str) -> None:
    times = f"{result.seconds:8.1f} s {result.processor_seconds:8.1f} s of processor time"
    print(f"{name:16}{count:7} files {times}  {remark}", flush=True)


def main() -> None:
    run(*script("workload.py", COUNT))
    run(PRODUCT, "init")
    run(PRODUCT, "record", "acts.json")
    run(PRODUCT, "issue", "usage.csv")
    head = json.loads(run(PRODUCT, "notes", "--out", "notes.csv", "--json").output)["position"]
    for form in ("ubl", "pdf"):
        for count in (COUNT // 10, COUNT):
            ours = write_documents(form, count, head)
            size = sum(path.stat().st_size for path in Path(form).iterdir()) / count / 1000
            report(form, count, ours, f"{ours.megabytes:.0f} MB, {size:.0f} kB a file")
    write_samples()
    bare = run(*script("reportlab_alone.py", "samples.json", COUNT, "bare"))
    pages, bare_pages = pages_in("pdf"), pages_in("bare")
    report("bare reportlab", COUNT, bare, f"{bare_pages} pages, against our {pages}")
    ratio = ours.processor_seconds / pages / (bare.processor_seconds / bare_pages)
    print(f"A page of ours takes {ratio:.2f}× the processor time of bare reportlab's")
