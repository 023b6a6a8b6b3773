"""Reporting a refusal or wrong usage: in words, with `--json` as a problem, and by exit status."""

from api.cli.invocation import current_invocation
from api.cli.output import print_json, tell
from api.cli.parser_errors import as_wrong_usage
from api.cli.usage import WrongUsage
from api.cli.wording import label
from api.messages.problems import STATUSES, Problem, problem, problem_of_fields, problem_of_refusal
from events.refusals import BadInput, Refusal

_REFUSED = 1
_WRONG_USAGE = 2


def report(error: Exception) -> int | None:
    """Print a refusal or wrong usage, and return its exit status. Any other error gives None."""
    if isinstance(error, Refusal):
        tell(error.explanation)
        _print_if_wanted(problem_of_refusal(error))
        return _REFUSED
    if wrong := error if isinstance(error, WrongUsage) else as_wrong_usage(error):
        _report_usage(wrong)
        return _WRONG_USAGE
    return None


def _report_usage(wrong: WrongUsage) -> None:
    if context := wrong.context:
        line = " ".join([context.command_path, *context.command.collect_usage_pieces(context)])
        tell(label("Usage: {line}", line=line))
        tell(label("Try '{command} -h' for help.", command=context.command_path) + "\n")
    tell(label("Error: {text}", text=wrong.message))
    # The parser may have stopped before it reached the option that names a result file.
    if current_invocation().names_a_dash:
        current_invocation().reserve_standard_output()
    if wrong.faults:
        _print_if_wanted(problem_of_fields(wrong.faults))
    else:
        _print_if_wanted(problem(STATUSES[BadInput], wrong.message))


def _print_if_wanted(found: Problem) -> None:
    """Print the problem for `--json`, unless an answer is out already: one run, one document."""
    invocation = current_invocation()
    if invocation.wants_json and not invocation.has_printed_json:
        print_json(found)
