"""The tariffs, and what a bill for each needs."""

from api.cli.render.phrases import counted, days, position_line
from api.cli.render.printout import Heading, Printout, TextTable
from projections.answers.catalogue import Catalogue, Input, TariffEntry


def render_catalogue(answer: Catalogue) -> Printout:
    if len(answer.tariffs) == 1:
        yield from _in_full(answer.tariffs[0])
    elif answer.tariffs:
        headers = ["Tariff", "Name", "Priced", "A bill needs"]
        yield TextTable(headers, map(_in_brief, answer.tariffs))
        yield "`tariffs PARTY/TARIFF` explains one tariff's attributes and conditions."
    yield f"{counted(len(answer.tariffs), 'tariff')}. {position_line(answer.position, answer.issued_by)}"


def _in_brief(entry: TariffEntry) -> list[str]:
    attributes = [
        f"{each.name}={_form(each)}" + (f" (default {each.default})" if each.default else "")
        for each in entry.attributes
        if each.needed_for == "price"
    ]
    if judged := [each for each in entry.attributes if each.needed_for == "judged charge"]:
        attributes.append(f"and {counted(len(judged), 'attribute')} for judged charges")
    needs = [", ".join(entry.quantities), *(f"series {name}" for name in entry.series), *attributes]
    priced = days(entry.priced).replace(", ", "\n") or "no figures on record"
    return [entry.tariff, entry.name or "", priced, "\n".join(filter(None, needs))]


def _in_full(entry: TariffEntry) -> Printout:
    yield Heading(", ".join(filter(None, [entry.tariff, entry.name, entry.party_name])))
    facts = {
        "Priced": days(entry.priced) or "no figures on record",
        "Quantities": ", ".join(entry.quantities),
        "Series": ", ".join(entry.series),
        "One-off fees": ", ".join(entry.services),
    }
    yield from (f"{name}: {text}" for name, text in facts.items() if text)
    if entry.attributes:
        yield TextTable(
            ["Attribute", "Takes", "Default", "Needed for", "About"],
            (
                [a.name, _form(a), a.default or "", a.needed_for, a.about or ""]
                for a in entry.attributes
            ),
        )
    yield from (f"Condition: {condition.about}" for condition in entry.eligibility)


def _form(attribute: Input) -> str:
    number = ", ".join(filter(None, [attribute.unit, str(attribute.range or "")]))
    return "|".join(attribute.values) or f"<{number}>"
