"""The tariffs, and what a bill for each needs."""

from api.cli.render.phrases import days, position_line
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, counted, label, prose, term
from projections.answers.catalogue import Catalogue, Input, TariffEntry


def render_catalogue(answer: Catalogue) -> Printout:
    """List the tariffs, or explain the only one. Names that users must type are not translated."""
    if len(answer.tariffs) == 1:
        yield from _in_full(answer.tariffs[0])
    elif answer.tariffs:
        headers = columns("Tariff", "Name", "Priced", "A bill needs")
        yield TextTable(headers, map(_in_brief, answer.tariffs))
        yield label("`tariffs PARTY/TARIFF` explains one tariff's attributes and conditions.")
    total = counted("{count} tariff", "{count} tariffs", len(answer.tariffs))
    yield f"{total}. {position_line(answer.position, answer.issued_by)}"


def _in_brief(entry: TariffEntry) -> list[str]:
    needs = [
        ", ".join(entry.quantities),
        *(label("series {name}", name=name) for name in entry.series),
        *(_setting(each) for each in entry.attributes if each.needed_for == "price"),
    ]
    if judged := sum(each.needed_for == "judged charge" for each in entry.attributes):
        needs.append(
            counted(
                "and {count} attribute for judged charges",
                "and {count} attributes for judged charges",
                judged,
            )
        )
    priced = days(entry.priced, "\n") or label("no figures on record")
    return [entry.tariff, prose(entry.name), priced, "\n".join(filter(None, needs))]


def _in_full(entry: TariffEntry) -> Printout:
    yield Heading(
        ", ".join(filter(None, [entry.tariff, prose(entry.name), prose(entry.party_name)]))
    )
    facts = {
        label("Priced"): days(entry.priced) or label("no figures on record"),
        label("Quantities"): ", ".join(entry.quantities),
        label("Series"): ", ".join(entry.series),
        label("One-off fees"): ", ".join(entry.services),
    }
    yield from (f"{name}: {text}" for name, text in facts.items() if text)
    if entry.attributes:
        rows = (
            [a.name, _accepted(a), a.default or "", term(a.needed_for), prose(a.about)]
            for a in entry.attributes
        )
        yield TextTable(columns("Attribute", "Takes", "Default", "Needed for", "About"), rows)
    yield from (label("Condition: {about:prose}", about=each.about) for each in entry.eligibility)


def _setting(attribute: Input) -> str:
    """Show an attribute as `--set` takes it, with its default."""
    text = f"{attribute.name}={_accepted(attribute)}"
    if not attribute.default:
        return text
    return label("{setting} (default {value})", setting=text, value=attribute.default)


def _accepted(attribute: Input) -> str:
    """Show what an attribute takes: its values, or else the unit and range of its number."""
    number = ", ".join(filter(None, [term(attribute.unit or ""), str(attribute.range or "")]))
    return "|".join(attribute.values) or f"<{number}>"
