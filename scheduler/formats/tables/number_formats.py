"""The number formats that make a code of a whole number: 4101 as 004101, 00-4101 or E4101."""

import re
from functools import lru_cache

_PIECE = re.compile(r'"([^"]*)"|\\(.)|([-+() ])|([0#])|[_*].|\[(?:\$-\w+|[A-Za-z]{3,}\d*)\]|(.)', re.DOTALL)
_DIGITS = ("0", "#")
_LONGEST = 60


def is_padding(code: str) -> bool:
    return _parts(code) is not None


def padded(digits: str, code: str) -> str:
    """As a spreadsheet shows it. Digits fill their places from the right, and the first place takes those left over."""
    places, texts = _parts(code) or (("#",), ("", ""))
    shown = texts[-1]
    for at in reversed(range(len(places))):
        taken = digits[-1:] if at else digits
        digits = digits[:-1]
        shown = texts[at] + (taken or places[at].replace("#", "")) + shown
    return shown.strip()


def looks_padded(digits: str, shown: str) -> bool:
    """For a file that holds the text which it shows. Not 4,101 or 4101.00."""
    figures = "".join(filter(str.isdecimal, shown))
    if not digits.isdecimal() or not int(digits[:_LONGEST]) or figures.lstrip("0") != digits or len(shown) > _LONGEST:
        return False
    return figures != digits or bool(re.search(r"^[^\W\d]|\d[-/]\d|\d[A-Z]$", shown))


@lru_cache(maxsize=1024)
def _parts(code: str) -> tuple[tuple[str, ...], tuple[str, ...]] | None:
    """The places for digits, and the text around and between them. None for an amount, a date or a plain number."""
    places: list[str] = []
    texts = [""]
    for quoted, escaped, sign, place, other in _PIECE.findall(code):
        if other == ";":  # the rest is for negative numbers, zero and text
            break
        if other:
            return None
        if place in _DIGITS:
            places.append(place)
            texts.append("")
        else:
            texts[-1] += quoted + escaped + sign

    is_plain = places.count("0") < 2 and not "".join(texts[:-1]).strip()
    return None if is_plain or not places or len(code) > _LONGEST else (tuple(places), tuple(texts))
