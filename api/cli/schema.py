"""The command that prints the JSON Schema of act files."""

import json

import typer

app = typer.Typer()


@app.command()
def schema() -> None:
    """Print the JSON Schema of act files, for completion in an editor.

    An editor with the YAML language server finds it by this first line in an act file:

    \b
      # yaml-language-server: $schema=acts.schema.json

    \b
    Example:
      tariff-ledger schema > acts.schema.json
    """
    from ledger.intake.act_schema import act_file_schema

    print(json.dumps(act_file_schema(), indent=2))
