"""Who a cell means."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from scheduler.formats.tables.table import folded, tokens

NOBODY = ""  # the answer for a name whose row is to be left out
_TWO_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ø": "oe", "ü": "ue", "å": "aa"})
_STANDS_IN = {"for", "covering", "cover", "agency", "replacing", "vice"}


class People:
    def __init__(
        self, names: Mapping[str, str], numbers: Mapping[str, str], answers: Mapping[str, str] | None = None
    ) -> None:
        """Names and staff numbers are by key. `answers` gives a key, or NOBODY, for a folded text."""
        self.names = names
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

    def numbered(self, text: str) -> str | None:
        return _only(self._by_number.get(_number(text), ()))

    def several(self, text: str) -> list[str]:
        """The names in a cell that may hold more than one."""
        text = text if self.find(text) is not None else re.sub(r" (?:and|und|et) ", "\n", text)
        for marks in ("", "\n", "\n;", "\n;,/+&", "\n;,/+& "):
            parts = [part.strip() for part in re.split(f"[{marks}]", text) if part.strip()] if marks else [text]
            if all(self.find(part) is not None for part in parts):
                return parts
        return [part.strip() for part in re.split("[\n;,/+&]", text) if part.strip()]

    def _named(self, text: str) -> str | None:
        """In any letter case, spacing and order, and with or without accents, as long as that leaves no doubt."""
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
