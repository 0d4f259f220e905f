"""Which language is being spoken, and its catalogue. A language is a tag such as 'de' or 'en-us'."""

import gettext
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from babel import Locale

ENGLISH = "en-gb"  # of the templates themselves, of files and of the commands
US_ENGLISH = "en-us"  # the same words, with its own dates and clock
DOMAIN = "django"  # the site's pages read the same catalogues, and Django knows them by this name
CATALOGUES = Path(__file__).with_name("locale")


@dataclass
class _Source:
    current: Callable[[], str | None] = lambda: None
    folders: Sequence[Path] = (CATALOGUES,)


_source = _Source()


def use_languages(current: Callable[[], str | None], folders: Sequence[Path]) -> None:
    """Says how to ask for the reader's language, and where the catalogues are. The first folder wins."""
    _source.current = current
    _source.folders = folders
    catalogue_of.cache_clear()
    all_languages.cache_clear()


@cache
def all_languages() -> list[str]:
    return languages_in(_source.folders)


def languages_in(folders: Sequence[Path]) -> list[str]:
    """English, and each language that has a compiled catalogue in one of the folders."""
    files = (file for folder in folders for file in folder.glob(f"*/LC_MESSAGES/{DOMAIN}.mo"))
    translated = sorted(file.parents[1].name.lower().replace("_", "-") for file in files)
    return list(dict.fromkeys([ENGLISH, US_ENGLISH, *translated]))


def current_language() -> str:
    return _source.current() or ENGLISH


@cache
def locale_of(language: str) -> Locale:
    return Locale.parse(language, sep="-")


def own_name(language: str) -> str:
    """'Deutsch'."""
    name = locale_of(language).get_display_name() or language
    return name[:1].upper() + name[1:]


@cache
def catalogue_of(language: str) -> gettext.NullTranslations:
    """What no catalogue has stays English."""
    names = [str(locale_of(language))]
    catalogue = gettext.NullTranslations()
    for folder in _source.folders:
        catalogue.add_fallback(gettext.translation(DOMAIN, folder, names, fallback=True))
    return catalogue


def whole_number_like(count: float, language: str) -> int:
    """A catalogue picks its plural by a whole number, so 7.5 is stood in for by one that takes the same form."""
    if count == int(count):
        return abs(int(count))
    form = locale_of(language).plural_form
    return next((number for number in range(2, 30) if form(number) == form(count)), 2)
