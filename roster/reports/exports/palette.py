"""The grid's colours, for files. The style sheet is their one home."""

import re
from functools import cache

from roster.base.paths import ASSETS

INK = "#1c2a30"
MUTED = "#52616a"
LINE = "#c3ccd1"
HEADING = "#e3f1f3"
LEAVE_FILL = "#eceff1"  # a file has no stripes


def colours(css: str) -> tuple[str, str]:
    """The fill and the text of a cell with these classes."""
    found = next((_rules()[name] for name in css.split() if name in _rules()), {})
    fill = found.get("fill") or found.get("shade") or (LEAVE_FILL if found else "#ffffff")
    return fill, found.get("text", INK)


@cache
def _rules() -> dict[str, dict[str, str]]:
    rules = re.findall(r"^\.([\w-]+) +\{(.*)\}$", (ASSETS / "static/css/grid.css").read_text(), re.MULTILINE)
    found = {name: re.findall(r"--(fill|text|shade): #(\w+);", body) for name, body in rules}
    return {
        name: {key: "#" + (digits if len(digits) == 6 else "".join(d * 2 for d in digits)) for key, digits in pairs}
        for name, pairs in found.items()
        if pairs
    }
