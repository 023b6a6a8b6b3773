"""Writing documents at the command line. The seller and the customers are made up."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pdfplumber
import psutil
import pytest
from lxml import etree

from ledger.documents import folder
from ledger.documents.formats import file_name
from tests.api.test_signals import started
from tests.conftest import ROOT
from tests.ledger.accounts.office import CUT, THE_BILL
from tests.served import PRODUCT, wait_until

PARTIES = "--seller seller.yaml --customers customers.csv"
ALL = f"documents {PARTIES} --out sent --format"
HEADER = "customer,name,street,town,postcode,ico,dic"


def list_customers(*rows):
    Path("customers.csv").write_text("\n".join([HEADER, *rows]), encoding="utf-8")


def business(customer):
    return f"{customer},Firma {customer},Vymyslená 2,Vzorové,010 01,00000002,2020000002"


def sent(name="sent"):
    return {path.name: path.read_bytes() for path in Path(name).iterdir()}


def text_of(path):
    with pdfplumber.open(path) as document:
        return "\n".join(page.extract_text() for page in document.pages)


def issue_for(cli, customers):
    rows = (f"P{n},acme/T,2024-01-01,2024-12-31,{n},{c}\n" for n, c in enumerate(customers, 1))
    Path("usage.csv").write_text("supply_point,tariff,from,to,kwh,customer\n" + "".join(rows))
    assert cli("issue usage.csv").status == 0


@pytest.fixture
def office(supplier):
    """With one bill, for the customer C1."""
    shutil.copy(ROOT / "examples" / "seller.yaml", ".")
    list_customers(business("C1"))
    supplier.issue(bill=f"{THE_BILL} --customer C1")
    return supplier


def test_a_document_is_slovak_unless_english_is_asked_for_it(office, cli):
    for name, options in {"a": "--lang en", "b": "--lang sk", "c": "--document-lang en"}.items():
        assert cli(f"document B-000001 {PARTIES} --out {name}.pdf {options}").status == 0
    assert Path("a.pdf").read_bytes() == Path("b.pdf").read_bytes()
    assert "faktúra" in text_of("a.pdf").lower()
    assert "invoice" in text_of("c.pdf").lower()


def test_one_document_never_replaces_another_file(office, cli):
    line = f"document B-000001 {PARTIES} --out b.xml"
    assert [cli(f"{line} --json").json["written"] for _ in range(2)] == [True, False]
    Path("b.xml").write_text("sent")
    assert "with other content" in cli(line).err
    assert Path("b.xml").read_text() == "sent"
    assert ".pdf" in cli(line.replace("b.xml", "b.doc")).err
    assert "Cannot write" in cli(line.replace("b.xml", "nowhere/b.xml")).err


@pytest.mark.parametrize(("form", "suffix"), [("pdf", "pdf"), ("ubl", "xml")])
def test_later_events_change_no_document_and_after_gives_only_new_ones(office, cli, form, suffix):
    first = cli(f"{ALL} {form} --json").json
    office.record(CUT)
    office.settle("--date 2025-09-10")
    second = cli(f"{ALL} {form} --after {first['position']} --json").json
    assert (first["written"], second["written"], second["unchanged"]) == (1, 1, 0)
    assert second["position"] == cli("notes --out notes.csv --json").json["position"]
    assert cli("reverse N-000001").status == 0
    assert cli("bill --kwh 900 --issue --corrects B-000001").status == 0
    assert cli("cancel B-000001").status == 0
    office.settle()
    third = cli(f"{ALL} {form} --json").json
    assert (third["written"], third["unchanged"], third["failed"]) == (2, 2, [])
    assert set(sent()) == {
        f"{n}.{suffix}" for n in ("B-000001", "N-000001", "N-000002", "N-000003")
    }
    cli(f"document N-000001 {PARTIES} --out one.{suffix}")
    assert Path(f"one.{suffix}").read_bytes() == sent()[f"N-000001.{suffix}"]
    assert "past the head" in cli(f"{ALL} {form} --after 9999").err


def test_all_that_is_missing_is_named_before_anything_is_written(office, cli):
    issue_for(cli, [f"C{n}" for n in range(2, 30)])
    office.issue("OM-7", THE_BILL)
    seller = Path("seller.yaml").read_text("utf-8")
    Path("seller.yaml").write_text(seller.replace("vat_id:", "#").replace("town:", "#"), "utf-8")
    list_customers(
        business("C1").replace("Vzorové", ""),
        business("C2").replace("010 01", "1001"),
        "unbilled,,,,,,",
    )
    ran = cli(f"{ALL} ubl --json")
    assert (ran.status, Path("sent").exists()) == (1, False)
    for expected in (
        "seller.yaml: town: is missing",
        "seller.yaml: vat_id: is missing, but B-000001 charges VAT",
        "customers.csv:2: the customer 'C1' lacks town",
        "customers.csv:3: postcode: '1001' must have 5 digits",
        *(f"no row for the customer 'C{n}'" for n in range(3, 30)),
        "'OM-7', the supply point of B-000030",
    ):
        assert expected in ran.err
    assert len(json.loads(ran.out)["errors"]) == 32


def test_a_name_that_the_font_cannot_print_is_refused_at_once(office, cli):
    list_customers(business("C1").replace("Firma", "漢"))
    assert "customers.csv:2: name: " in cli(f"{ALL} pdf").err
    assert not Path("sent").exists()
    assert cli(f"{ALL} ubl").status == 0


def test_a_bill_with_no_customer_goes_by_its_supply_point_which_is_no_path(office, cli):
    office.issue("../../x", THE_BILL)
    name = "A & <b>\nsyn"
    list_customers(business("C1"), business("../../x").replace("Firma ../../x", f'"{name}"'))
    assert cli(f"{ALL} ubl").status == cli(f"{ALL} pdf").status == 0
    assert {Path(name).stem for name in sent()} == {"B-000001", "B-000002"}
    assert "A & <b> syn" in etree.parse("sent/B-000002.xml").getroot().itertext()
    assert "A & <b> syn" in text_of("sent/B-000002.pdf")
    assert file_name('../a"\r\n', "pdf") == "..%2Fa%22%0D%0A.pdf"


def test_imported_documents_are_skipped_and_their_notes_are_not(office, cli):
    office.take_over("F1,2025-01-15,Q,acme/T,2024-01-01,2024-12-31,10000,1120,224,")
    assert "Skipped, since another system issued them: 1." in cli(f"{ALL} ubl").out
    assert "Another system issued F1" in cli(f"document F1 {PARTIES} --out f.pdf").err
    office.record(CUT)
    office.settle()
    list_customers(business("C1"), business("Q"))
    assert cli(f"{ALL} ubl --json").json["written"] == 2


def test_a_document_that_fails_is_reported_and_the_next_run_meets_it_again(office, cli):
    second = cli("notes --out notes.csv --json").json["position"] + 1
    for point in "QRS":
        office.issue(point, f"{THE_BILL} --customer C1")
    Path("sent").mkdir()
    Path("sent/B-000002.xml").write_text("sent")
    Path("sent/B-000003.xml").symlink_to("../outside.xml")
    ran = cli(f"{ALL} ubl --json")
    answer = json.loads(ran.out)
    assert (ran.status, answer["written"], answer["position"]) == (1, 2, second - 1)
    assert [(each["number"], each["code"]) for each in answer["failed"]] == [
        ("B-000002", "document_file_differs"),
        ("B-000003", "document_file_differs"),
    ]
    assert (Path("sent/B-000002.xml").read_text(), Path("outside.xml").exists()) == ("sent", False)
    assert f"again, give --after {second - 1}." in cli(f"{ALL} ubl").out
    for name in ("B-000002.xml", "B-000003.xml"):
        Path("sent", name).unlink()
    again = cli(f"{ALL} ubl --after {second - 1} --json").json
    assert (again["written"], again["unchanged"], again["position"]) == (2, 1, second + 2)


def test_processes_write_the_same_bytes_and_report_the_same_failures(office, cli, monkeypatch):
    issue_for(cli, ["C1"] * 30)
    cli(f"documents {PARTIES} --out alone --format pdf")
    monkeypatch.setattr(folder, "FEWEST_FOR_A_PROCESS", 1)
    monkeypatch.setattr(folder, "usable_cores", lambda: 2)
    Path("sent").mkdir()
    Path("sent/B-000030.pdf").write_bytes(b"sent")
    assert "B-000030: Súbor sent/B-000030.pdf už existuje" in cli(f"{ALL} pdf --lang sk").out
    assert sent() == sent("alone") | {"B-000030.pdf": b"sent"}


@pytest.mark.skipif(folder.usable_cores() < 2, reason="one core needs no processes")
@pytest.mark.parametrize("ending", ["ctrl-c", "worker"])
def test_a_run_that_is_cut_short_leaves_whole_files_and_no_process(office, cli, ending):
    issue_for(cli, ["C1"] * 1500)
    with started(PRODUCT, *f"{ALL} pdf".split()) as process:
        try:
            wait_until(lambda: any(Path().glob("sent/*.pdf")))
            workers = psutil.Process(process.pid).children()
            if ending == "worker":
                workers[0].terminate()
            else:
                os.killpg(process.pid, signal.SIGINT)
            status, printed = process.wait(30), process.stderr.read()
        except subprocess.TimeoutExpired:
            process.kill()
            raise
    if ending == "worker":
        assert (status, "ended unexpectedly" in printed) == (1, True)
    else:
        assert (status, printed) == (130, "")
    assert len(workers) > 1
    assert not any(worker.is_running() for worker in workers)
    assert len(sent()) < 1500
    assert all(n.endswith(".pdf") and b"%%EOF" in data[-8:] for n, data in sent().items())


def test_businesses_and_households_can_get_different_formats(office, cli):
    issue_for(cli, ["H1"])
    list_customers(business("C1"), "H1,Vzorový Odberateľ,Vymyslená 3,Vzorové,010 01,,")
    assert "H1" in cli(f"{ALL} ubl").err
    for options in ("ubl --only businesses", "pdf --only households"):
        done = cli(f"{ALL} {options} --json").json
        assert (done["written"], done["not_chosen"]) == (1, 1)
    assert sorted(sent()) == ["B-000001.xml", "B-000002.pdf"]
    list_customers(business("C1"))
    assert "H1" in cli(f"{ALL} ubl --only businesses").err
