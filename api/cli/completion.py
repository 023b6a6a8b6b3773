"""The command that prints a shell's completion script."""

from typing import Annotated

import typer

from api.cli.usage import WrongUsage
from events.messages import Message

app = typer.Typer()

_SHELLS = ("bash", "zsh", "fish", "powershell")


@app.command()
def completion(
    context: typer.Context,
    shell: Annotated[str, typer.Argument(metavar="SHELL", help=f"One of {', '.join(_SHELLS)}.")],
) -> None:
    """Print a script with which a shell completes commands and options.

    \b
    Examples:
      tariff-ledger completion bash >> ~/.bashrc
      tariff-ledger completion fish > ~/.config/fish/completions/tariff-ledger.fish
    """
    from typer._completion_shared import get_completion_script

    if shell not in _SHELLS:
        raise WrongUsage(context, Message("unknown_shell", name=shell, choices=_SHELLS))
    variable = "_TARIFF_LEDGER_COMPLETE"
    print(get_completion_script(prog_name="tariff-ledger", complete_var=variable, shell=shell))


def register_shells() -> None:
    """Let Typer answer such a script. Left to itself, it would do this at every start."""
    from typer._completion_classes import completion_init

    completion_init()
