"""Finding someone's name in free text, however it was typed."""

import calendar
import re
import unicodedata
from collections.abc import Iterable

APOSTROPHE = "['’ʼ]"
DATE_WORDS = {*calendar.month_name, *calendar.month_abbr, *calendar.day_name, *calendar.day_abbr}


class Renamer:
    """Replaces whole names, in any letter case, spacing and order. It spares a longer name that holds one.

    A name of one word can be an ordinary word too, so it is spared in lower case, and beside a number if it is a date.
    """

    def __init__(self, names: Iterable[str], instead: str, *, but_not: Iterable[str]) -> None:
        self._instead = instead
        self._names = sorted(filter(None, set(names)), key=len, reverse=True)
        hers = "|".join(map(_pattern, self._names))
        longer = (name for name in but_not if re.search(hers, name, re.I) and not re.fullmatch(hers, name, re.I))
        self._pattern = re.compile("|".join([*map(_pattern, longer), f"(?P<hers>{hers})"]), re.I)

    def __call__(self, text: str, longest: int | None = None) -> str:
        """Where her new name would make the text too long, a dash stands for it."""
        new = self._replaced(text, self._instead)
        return new if longest is None or len(new) <= longest else self._replaced(text, "–")

    def _replaced(self, text: str, instead: str) -> str:
        def replace(found: re.Match[str]) -> str:
            is_ordinary = found[0].isalpha() and found[0].islower() and found[0] not in self._names
            return instead if found["hers"] and not is_ordinary else found[0]

        return self._pattern.sub(replace, text)


def _pattern(name: str) -> str:
    words = [_word(word) for word in name.replace(",", " ").split()] or [re.escape(name)]
    orders = dict.fromkeys(r"[\s,]+".join(order) for order in (words, words[-1:] + words[:-1], words[1:] + words[:1]))
    has_spaces = all(letter.lower() != letter.upper() or not letter.isalpha() for letter in name)  # unlike Chinese
    before, after = (r"(?<![\w-])", r"(?!\w|-\w)") if has_spaces else ("", "")
    if name in DATE_WORDS:
        before = rf"{before}(?<!\d )"
        after = rf"{after}(?! \d)"
    return f"{before}(?:{'|'.join(orders)}){after}"


def _word(word: str) -> str:
    spellings = dict.fromkeys(re.escape(unicodedata.normalize(form, word)) for form in ("NFC", "NFD"))
    return f"(?:{re.sub(APOSTROPHE, APOSTROPHE, '|'.join(spellings))})"
