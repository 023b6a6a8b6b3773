"""Choosing the language, and every command in Slovak."""

import re
import shutil
from pathlib import Path

import pytest

from api.cli.commands import MODULES
from api.messages import catalogs
from api.messages.words import Words

EXAMPLES = Path(__file__).parents[2] / "examples"
PRICE = "price zse-energia/DD2 --on 2017-12-31"
YEAR = "--from 2023-01-01 --to 2023-12-31"
NBSP = "\N{NO-BREAK SPACE}"


def plain(text):
    return text.replace(NBSP, " ")


@pytest.mark.parametrize(
    "line",
    [
        "--lang sk token list",
        "token --lang sk list",
        "token list --lang sk",
        "token list --lang=sk",
        "--lang en token list --lang sk",
    ],
)
def test_the_language_may_stand_before_or_after_any_command(cli, line):
    assert cli(line).out == "Nie je vytvorený žiadny token.\n"


def test_the_option_prevails_over_the_variable_and_the_locale_counts_for_nothing(cli, monkeypatch):
    for name in ("LANG", "LC_ALL", "LANGUAGE"):
        monkeypatch.setenv(name, "sk_SK.UTF-8")
    assert cli("token list").out == "There is no token.\n"
    monkeypatch.setenv("TARIFF_LEDGER_LANG", "sk")
    assert cli("token list").out == "Nie je vytvorený žiadny token.\n"
    assert cli("token list --lang en").out == "There is no token.\n"


def test_an_unknown_language_is_wrong_usage(cli, monkeypatch):
    by_option = cli("init --ledger new.sqlite --lang de")
    monkeypatch.setenv("TARIFF_LEDGER_LANG", "de")
    for ran in (by_option, cli("init --ledger new.sqlite")):
        assert (ran.status, ran.out) == (2, "")
        assert "The language 'de' is not known" in ran.err
    assert not Path("new.sqlite").exists()


def test_what_follows_a_double_dash_is_no_language(cli):
    assert cli("acts -- --lang=sk").err.startswith("No party '--lang=sk'")


def test_a_bill_has_slovak_days_numbers_and_terms(cli):
    ran = cli("bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500 --lang sk")
    lines = plain(ran.out).splitlines()
    assert lines[0] == "Vyúčtovanie zse-energia/DD2 od 1. 7. 2017 do 30. 6. 2018"
    assert "Bez DPH 116,52 + DPH 23,30 = s DPH 139,82 EUR" in lines
    assert any(re.match("mesačná platba .* mesiac .* EUR/mesiac", line) for line in lines)
    assert ran.err.startswith("Upozornenie: ")


@pytest.mark.parametrize(
    ("count", "said"),
    [(1, "uložilo 1 vyúčtovanie"), (4, "uložili 4 vyúčtovania"), (5, "uložilo 5 vyúčtovaní")],
)
def test_a_count_takes_one_of_three_forms(cli, count, said):
    rows = (f"{n},zse-energia/DD2,2018-01-01,2018-12-31,1\n" for n in range(count))
    Path("usage.csv").write_text("supply_point,tariff,from,to,kwh\n" + "".join(rows))
    assert f"Do súboru o.csv sa {said}\n" in cli("rebill usage.csv --out o.csv --lang sk").out


def test_what_programs_read_is_the_same_in_both_languages(cli):
    schedule = "schedule spp/DD2 --from 2021-01-01 --to 2022-12-31"
    assert cli(f"{schedule} --lang sk").out == cli(schedule).out != ""
    english, slovak = (cli(f"{PRICE} --json --lang {each}").json for each in ("en", "sk"))
    assert english.pop("warnings") != slovak.pop("warnings")
    for notice in (*english["notices"], *slovak["notices"]):
        del notice["text"]
    assert english == slovak


@pytest.mark.parametrize(
    ("line", "english", "slovak"),
    [
        ("price a/b", "Missing option '--on'.", "Chýba prepínač „--on“."),
        ("history", "Missing argument 'NAME'.", "Chýba argument „NAME“."),
        ("token", "Missing command.", "Chýba príkaz."),
        ("bil", "No such command 'bil'. Did you mean 'bill'", "Mali ste na mysli „bill“"),
        ("token lst", "No such command 'lst'. Did you mean 'list'?", "Príkaz „lst“ neexistuje."),
        ("acts --jsn", "No such option: --jsn (Possible options: --json", "--jsn neexistuje."),
        ("acts --position", "Option '--position' requires an argument.", "vyžaduje hodnotu."),
        ("check --strict=1", "Option '--strict' does not take a value.", "zadáva bez hodnoty."),
        ("acts a b c", "Got unexpected extra argument(s) (b c)", "Nadbytočné argumenty: b c"),
        ("serve --workers 0", "'--workers': must be a whole number from 1 to 64", "od 1 do 64"),
        ("prove", "Give either --event or --since.", "Zadajte buď --event, alebo --since."),
        ("bill a/b --to 2021-01-01", "--from: is missing", "Chyba: --from: chýba"),
    ],
)
def test_wrong_usage_is_told_in_the_language(cli, line, english, slovak):
    command, _, rest = line.partition(" ")
    for language, said in (("en", english), ("sk", slovak)):
        ran = cli(f"{command} --lang {language} {rest}")
        assert (ran.status, ran.out) == (2, "")
        assert said in ran.err


ACTS = """parties: [{id: acme, name: Acme}]
acts:
  - {kind: decision, party: acme, number: A1, issued: 2022-11-01, from: 2023-01-01,
     proration: days/365,
     prices: [{tariff: T, component: energy, price: 0.1, unit: EUR/kWh}]}
"""
CUT = """acts:
  - {kind: amendment, party: acme, number: A2, amends: A1, issued: 2023-05-01, from: 2023-01-01,
     prices: [{tariff: T, component: energy, price: 0.09, unit: EUR/kWh}]}
"""
COLUMNS = "supply_point,tariff,from,to,kwh"
FILES = {
    "a.yaml": ACTS,
    "b.yaml": CUT,
    "c.yaml": CUT.replace("0.09", "0.08"),
    "k.csv": "customer,name,street,town,postcode,ico,dic\n"
    + "".join(f"M{n},X,Y 1,Z,00001,00000002,2020000002\n" for n in (1, 2, 3)),
    "u.csv": f"{COLUMNS}\nM2,acme/T,2023-01-01,2023-12-31,5000\n",
    "i.csv": f"{COLUMNS},number,billed_net,billed_vat\nM3,acme/T,2023-01-01,2023-12-31,0,F1,1,0\n",
}
EVERY_COMMAND = f"""
init --empty --ledger n.db
init --ledger m.db
update --ledger n.db
update
draft d.txt
schema
completion bash
record a.yaml --dry-run
record a.yaml
tariffs
tariffs energoblok/gas
audit {EXAMPLES}/faktury.csv --party zse-energia --out audit.csv
acts
check
{PRICE} --issued-by 2018-01-01 --evidence e.json
price spp/DD2 --on 2022-12-31
price acme/T --on 2023-06-01 --with b.yaml
history zse-energia/DD2
history zse-energia/0005/2018/E
history 0027/2017/E
schedule acme/T
diff zse-energia --from 2017-12-31 --to 2018-01-01
diff zse-energia/DD2 --on 2018-01-01 --before 0
bill acme/T {YEAR} --kwh 1000 --vat-date 2023-01-01
bill acme/T {YEAR} --kwh 1000 --issue --supply-point M1
bill acme/T {YEAR} --kwh 1000 --issue --supply-point M1
issue u.csv --dry-run
issue u.csv
issue u.csv
import i.csv
record b.yaml --dry-run
record b.yaml
record c.yaml --correct X
history A2
impact A2
bill --kwh 900 --issue --corrects B-000001
cancel B-000002
cancel B-000002
settle --dry-run
settle
reverse N-000001
reverse N-000001
statement M1
show B-000001
show N-000001
show N-000002
show F1
notes --out n.csv
bills --out b.csv
document B-000001 --seller s.yaml --customers k.csv --out b.xml
document B-000001 --seller s.yaml --customers k.csv --out b.xml
documents --seller s.yaml --customers k.csv --out d_1 --format ubl
rebill i.csv --out o.csv
repeat o.csv.manifest.json
keygen k.pem
checkpoint
prove --event 1
verify-proof p.json
verify
verify-evidence e.json
verify-document A1 a.yaml
export x.jsonl
restore x.jsonl --ledger n.db
reindex
token create X --scope acts:write
token revoke X
token list
serve --port x
""".strip().splitlines()

FOR_PROGRAMS = ("schema", "completion", "draft", "schedule", "checkpoint", "prove", "token create")
"""The commands whose standard output has no language."""
NO_WORDS = re.compile(
    r"""`.*?` | --[\w-]+ | \S*[/=_|]\S* | \w+\.\w+\S* | [0-9a-f]{64} | acts:write
    | unnumbered-\S+ | §\d+j?\ \w+ | \w+-total
    | tariff-ledger\ \w+\ (\[OPTIONS\]|-h)""",
    re.VERBOSE,
)
"""What has no language: commands, flags, settings, tariffs, files, hashes, acts."""
NAMES = {
    *("acme", "distribucia", "energetika", "energia", "energoblok", "government", "kordservice"),
    *("okte", "slovakia", "slovensko", "spp", "urso", "zsd", "zse", "tester", "vymyslené"),
    *("dd", "dmp", "tps", "tss", "electricity", "gas", "heat", "nuclear", "fund"),
    *("group", "household", "intervals", "kwh", "nt", "vt"),
}
"""The records' parties, author and tariffs, and the inputs that a user types by name."""
OWN_CODES = ("command_line.po", "phrases.po")


def words_in(text):
    return set(re.findall(r"[^\W\d_]{2,}", text.lower()))


def slovak_words():
    paths = [catalogs.LABELS / "cli.po", *map(catalogs.CODES.joinpath, OWN_CODES)]
    forms = (entry.string for path in paths for entry in catalogs.read(path) if entry.id)
    texts = (form if isinstance(form, str) else " ".join(form) for form in forms)
    return words_in(re.sub(r"\{.*?\}|`.*?`|--[\w-]+", " ", " ".join(texts)))


@pytest.fixture
def only_own_words(monkeypatch):
    """Blank out the messages of the lower layers, terms and the records' texts."""
    own = {entry.context for name in OWN_CODES for entry in catalogs.read(catalogs.CODES / name)}
    say = Words.say
    monkeypatch.setattr(Words, "say", lambda self, m: say(self, m) if m.code in own else "§")
    for method in ("term", "prose"):
        monkeypatch.setattr(Words, method, lambda _, text: text and "§")


@pytest.mark.usefixtures("only_own_words")
def test_no_command_prints_english_under_slovak(cli, monkeypatch):
    assert {line.split()[0] for line in EVERY_COMMAND} == set(MODULES)
    monkeypatch.setenv("TARIFF_LEDGER_AUTHOR", "X")
    shutil.copy(EXAMPLES / "made-up-cennik.txt", "d.txt")
    shutil.copy(EXAMPLES / "seller.yaml", "s.yaml")
    for name, text in FILES.items():
        Path(name).write_text(text)
    known, foreign = slovak_words() | NAMES, {}
    for line in EVERY_COMMAND:
        ran = cli(f"{line} --lang sk")
        assert ran.status == {"serve": 2, "verify-document": 1}.get(line.split()[0], 0), line
        if line.startswith("prove"):
            Path("p.json").write_text(ran.out)
        printed = ran.err if line.startswith(FOR_PROGRAMS) else ran.out + ran.err
        if words := words_in(NO_WORDS.sub(" ", printed)) - known:
            foreign[line] = words
    assert foreign == {}
