"""Our own messages for the syntax errors that the YAML library reports in English."""

import re

import yaml

from events.messages import Message


def yaml_cause(error: yaml.MarkedYAMLError) -> Message:
    """Name a syntax error. The library's parsers in C and in Python word each one differently."""
    problem, mark = error.problem or "", error.context_mark or error.problem_mark
    start = mark.line + 1 if mark else 0
    causes = {
        r"expected ',' or '\]'": Message("yaml_list_not_closed", start_line=start),
        r"expected ',' or '\}'": Message("yaml_mapping_not_closed", start_line=start),
        "unexpected (end of stream|document)": Message("yaml_quote_not_closed", start_line=start),
        "expected (key|'-'|<block end>)": Message("yaml_misaligned", start_line=start),
        "expected ':'": Message("yaml_colon_missing", start_line=start),
        "node content": Message("yaml_value_missing"),
        "mapping values are not allowed": Message("yaml_stray_colon"),
        "sequence entries are not allowed": Message("yaml_stray_dash"),
        "<document start>": Message("yaml_text_after_end"),
        "tab character|cannot start any token|alphabetic or numeric": Message("yaml_bad_character"),
        "escape|hexdecimal": Message("yaml_bad_escape"),
    }
    found = (cause for pattern, cause in causes.items() if re.search(pattern, problem))
    return next(found, Message("yaml_invalid", detail=problem))
