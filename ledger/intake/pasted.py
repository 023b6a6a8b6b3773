"""Mending the layout of YAML or JSON that an editor, a web page or a chat has changed."""

import re

_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_COMMENT_LINE = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_HARD_SPACES = re.compile("^[ \u00a0-]+|:\u00a0", re.MULTILINE)
_TABS = re.compile(r"^\t+", re.MULTILINE)
_INDENTED_BY_SPACES = re.compile(r"^ +[^\s#]", re.MULTILINE)


def mended(text: str) -> str:
    """Return a text without code fences, `//` lines, and tabs or hard spaces that lay it out.

    Every line keeps its number. Tabs stay if other lines have spaces, since their width is unknown.
    """
    text = _COMMENT_LINE.sub("", _FENCE.sub("", text))
    text = _HARD_SPACES.sub(lambda found: found[0].replace("\u00a0", " "), text)
    if _INDENTED_BY_SPACES.search(text):
        return text
    return _TABS.sub(lambda tabs: "  " * len(tabs[0]), text)
