"""One run of the command line: what holds for all of it, even if its arguments cannot be parsed."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from contextvars import ContextVar
from itertools import takewhile

from api.messages.languages import LANGUAGES, Language
from api.messages.words import Words, speaking

LANGUAGE_VARIABLE = "TARIFF_LEDGER_LANG"


class Invocation:
    """The language of a run, whether it wants JSON, and what has become of its standard output.

    It reads `--lang` and `--json` ahead of the parser, whose own errors must obey them too.
    """

    def __init__(self, arguments: Sequence[str], resources: ExitStack) -> None:
        options = list(takewhile("--".__ne__, arguments))
        self.asked_language = _asked_language(options)
        self.wants_json = "--json" in options
        self.names_a_dash = any(each == "-" or each.endswith("=-") for each in arguments)
        """Whether some argument may stand for standard output."""
        self.has_printed_json = False
        self._resources = resources

    @property
    def language(self) -> Language:
        """The language that was asked for, or English if there is no such language."""
        return next((each for each in LANGUAGES if each == self.asked_language), "en")

    def reserve_standard_output(self) -> None:
        """Keep standard output for a result file, and print all else on standard error."""
        self._resources.enter_context(redirect_stdout(sys.stderr))


def _asked_language(options: Sequence[str]) -> str:
    """Return the value of the last `--lang`, or else of the variable."""
    asked = os.environ.get(LANGUAGE_VARIABLE) or "en"
    for previous, argument in zip(["", *options], options, strict=False):
        if previous == "--lang":
            asked = argument
        elif argument.startswith("--lang="):
            asked = argument.removeprefix("--lang=")
    return asked


_CURRENT: ContextVar[Invocation] = ContextVar("invocation")


@contextmanager
def invoked_with(arguments: Sequence[str]) -> Iterator[None]:
    """Make the block one run with these arguments, in the language that they ask for."""
    with ExitStack() as resources:
        invocation = Invocation(arguments, resources)
        resources.callback(_CURRENT.reset, _CURRENT.set(invocation))
        resources.enter_context(speaking(Words(invocation.language)))
        yield


def current_invocation() -> Invocation:
    return _CURRENT.get()
