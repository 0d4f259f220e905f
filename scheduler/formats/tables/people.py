"""Who a cell means."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from scheduler.formats.tables.duty_words import TITLES, meaning_of_word, speaks_of_absence
from scheduler.formats.tables.table import folded, tokens

NOBODY = ""  # the answer for a name whose row is to be left out
_TWO_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ø": "oe", "ü": "ue", "å": "aa"})
_STANDS_IN = {"for", "covering", "cover", "agency", "replacing", "vice"}
_STRUCK = "?~×\u0335\u0336→←↔⇒⇄"
_HARMLESS_SIGNS = "✓✔✅☑★☆⭐●○°"


class People:
    def __init__(
        self,
        names: Mapping[str, str],
        numbers: Mapping[str, str],
        answers: Mapping[str, str] | None = None,
        grades: Iterable[str] = (),
    ) -> None:
        """Names and staff numbers are by key. `answers` gives a key, or NOBODY, for a folded text."""
        self.names = names
        self._harmless = {word for word in TITLES.union(*map(tokens, grades)) if not speaks_of_absence(word)}
        self._answers = {text: key for text, key in (answers or {}).items() if key == NOBODY or key in names}
        forms: tuple[Callable[[str], object], ...] = (str, folded, tokens, _any_order, _joined, _spelt_out)
        self._by_name = [(form, _index(names, form)) for form in forms]
        self._by_number = _index({key: number for key, number in numbers.items() if number}, _number)
        self._by_token: dict[str, set[str]] = defaultdict(set)
        for key, name in names.items():
            for token in tokens(name):
                self._by_token[token].add(key)
        self.named = cache(self._named)
        self.likely = cache(self._likely)

    def find(self, text: str) -> str | None:
        """By her name, an answer or her staff number."""
        key = self.named(text)
        return self.numbered(text) if key is None else key

    def was_told(self, text: str) -> bool:
        return folded(text) in self._answers

    def are_mentioned(self, text: str) -> bool:
        """Whether it has a word of anybody's name, written as a name is."""
        proper = " ".join(word for word in text.split() if not word.islower())
        return any(word in self._by_token for word in tokens(proper) if _could_be_a_name(word))

    def numbered(self, text: str) -> str | None:
        return _only(self._by_number.get(_number(text), ()))

    def several(self, text: str) -> list[str]:
        """The names in a cell that may hold more than one."""
        text = text if self.find(text) is not None else re.sub(r" (?:and|und|et) ", "\n", text)
        for marks in ("", "\n", "\n;", "\n;,/+&", "\n;,/+& "):
            parts = [part.strip() for part in re.split(f"[{marks}]", text) if part.strip()] if marks else [text]
            if all(self.find(part) is not None for part in parts):
                return parts

        names: list[str] = []
        for part in filter(None, map(str.strip, re.split("[\n;,/+&]", text))):
            if names and self.find(part) is None and (part.startswith("(") or speaks_of_absence(part)):
                names[-1] += f" {part}"  # it is said of the name before it
            else:
                names.append(part)
        return names

    def recognised(self, text: str, *, is_on_duty: bool) -> str | None:
        """The likely person, if all else in the text is known to be harmless.

        `is_on_duty` says that the text puts her on a shift. There a figure could be her hours, and so is not harmless.
        """
        if (key := self.likely(text)) is None or self._doubts(text, is_on_duty):
            return None

        name = tokens(self.names[key])
        written = tokens(text)
        if _shortens(written, name):
            return key
        for place, word in enumerate(written):
            is_initial = len(word) == 1 and 0 < place < len(written) - 1
            follows_title = place > 0 and written[place - 1] in self._harmless
            is_figure = word.isdecimal() and (not is_on_duty or place == 0 or follows_title)
            if not (word in name or word in self._harmless or is_initial or is_figure or self.numbered(word) == key):
                return None
        return key

    def is_in_doubt(self, text: str) -> bool:
        """Whether a name is marked as not settled, as 'Bo?', 'Bo ✗' and '(Bo)' are, and she has not explained it."""
        return self._doubts(text, is_on_duty=True) and not self.was_told(text)

    def _doubts(self, text: str, is_on_duty: bool) -> bool:
        is_bracketed = text.startswith("(") and text.endswith(")") and text.count("(") == 1
        return is_on_duty and (is_bracketed or any(map(_is_mark, text))) and text not in self.names.values()

    def _named(self, text: str) -> str | None:
        """In any letter case, spacing and order, and with or without accents, as long as that leaves no doubt."""
        if self._doubts(text, is_on_duty=True) and self.was_told(text):
            return self._answers[folded(text)]
        for form, index in self._by_name:
            for written in (text.removeprefix("'"), text):
                if keys := index.get(form(written)):
                    return _only(keys) or self._answers.get(folded(text))
        return self._answers.get(folded(text))

    def _likely(self, text: str) -> str | None:
        """The one person whose name it holds with more beside it, or whose name it shortens."""
        written = tokens(text)
        if not _STANDS_IN.isdisjoint(written):
            return None
        near = {key for token in written for key in self._by_token.get(token, ())}
        within = {key: len(name) for key in near if set(name := tokens(self.names[key])) <= set(written)}
        if within:
            return _only([key for key, length in within.items() if length == max(within.values())])
        if not any(token.isalpha() and len(token) > 1 for token in written):
            return None
        return _only([key for key in near if _shortens(written, tokens(self.names[key]))])


def _could_be_a_name(word: str) -> bool:
    return len(word) > 1 and not word.isdecimal() and word not in TITLES and not meaning_of_word(word)


def _is_mark(sign: str) -> bool:
    return sign in _STRUCK or (unicodedata.category(sign) == "So" and sign not in _HARMLESS_SIGNS)


def _shortens(written: tuple[str, ...], name: tuple[str, ...]) -> bool:
    """Each of its words is one of the name's, or the initial of another."""
    initials = {token[0] for token in name if token not in written and token.isalpha()}
    return all(token in name or token in initials for token in written)


def _index(texts: Mapping[str, str], form: Callable[[str], object]) -> dict[object, list[str]]:
    index: dict[object, list[str]] = {}
    for key, text in texts.items():
        if written := form(text):
            index.setdefault(written, []).append(key)
    return index


def _only(keys: Iterable[str]) -> str | None:
    first, *others = [*keys] or [None]  # type: ignore[list-item]
    return None if others else first


def _any_order(text: str) -> tuple[str, ...]:
    return tuple(sorted(tokens(text)))


def _joined(text: str) -> str:
    """Without its spaces, unless a comma parts it."""
    return "" if "," in text else "".join(tokens(text))


def _spelt_out(text: str) -> tuple[str, ...]:
    """Müller as Mueller."""
    return _any_order(folded(text).translate(_TWO_LETTERS))


def _number(text: str) -> str:
    """A spreadsheet drops the zeros in front."""
    return folded(text).lstrip("'0")
