"""The names of months and weekdays. Those of other languages are loaded only when English does not explain a word."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from babel import Locale

from scheduler.formats.tables.table import tokens

LANGUAGES = "bg cs da de el es et fi fr hr hu id it ja ko lt lv nb nl pl pt ro ru sk sl sv th tr uk vi zh"


class Names(NamedTuple):
    months: dict[str, set[int]]  # from 1
    whole_months: dict[str, set[int]]  # without the abbreviations
    weekdays: dict[str, set[int]]  # from 0


def vocabularies() -> tuple[Callable[[], Names], ...]:
    """To be tried in turn."""
    return _english, _all_languages


def is_weekday_name(text: str) -> bool:
    """Of three letters or more, since the shorter are codes too. 'Fri' is also Danish for a day off."""
    return len(text) > 2 and any("".join(tokens(text)) in known().weekdays for known in vocabularies())


@cache
def _english() -> Names:
    names = Names(defaultdict(set), defaultdict(set), defaultdict(set))
    english = Locale("en")
    for number, month in english.months["format"]["wide"].items():
        names.whole_months[month.lower()].add(number)
        for length in (3, 4, len(month)):
            names.months[month[:length].lower()].add(number)
    for number, weekday in english.days["format"]["wide"].items():
        for length in (1, 2, 3, 4, 5, len(weekday)):
            names.weekdays[weekday[:length].lower()].add(number)
    names.weekdays.update({"weds": {2}, "r": {3}, "u": {6}})
    return Names(*map(dict, names))


@cache
def _all_languages() -> Names:
    names = Names(*(defaultdict(set, {word: set(numbers) for word, numbers in each.items()}) for each in _english()))
    for locale in map(Locale, LANGUAGES.split()):
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated"):
                for number, name in locale.months[context][width].items():
                    word = "".join(tokens(name))
                    names.months[word].add(number)
                    names.months[word[:3]].add(number)
                    if width == "wide":
                        names.whole_months[word].add(number)
            for width in ("wide", "abbreviated", "short", "narrow"):
                for number, name in locale.days[context][width].items():
                    names.weekdays["".join(tokens(name))].add(number)
                    names.weekdays[tokens(name)[0]].add(number)
    return Names(*map(dict, names))
