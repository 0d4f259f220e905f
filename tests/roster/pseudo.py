"""The pseudo-language, and finding what is left in English beside it."""

import json
import re
from html.parser import HTMLParser

import pytest
from django.conf import settings
from django.test import override_settings
from django.utils import translation

from harness.pseudo_language import write_catalogue
from scheduler import words
from scheduler.words.languages import languages_in, own_name

SPOKEN_ATTRIBUTES = ("alt", "aria-label", "data-detail", "data-label", "placeholder", "title")
OUTSIDE_LISTS = ("id_time_zone", "id_holiday_region", "id_language")  # whose options are not our words
ADDRESS = re.compile(r"https?://\S+|\S+@\S+|\b[A-Z]\d+\b")  # of a page, a mailbox or a cell


@pytest.fixture(scope="module")
def pseudo_language(tmp_path_factory):
    folders = [tmp_path_factory.mktemp("catalogues")]
    write_catalogue(folders[0])
    languages = [(tag, own_name(tag)) for tag in languages_in(folders)]
    with override_settings(LOCALE_PATHS=folders, LANGUAGES=languages):
        words.use_languages(translation.get_language, folders)
        yield
    words.use_languages(translation.get_language, settings.LOCALE_PATHS)


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.texts = []
        self._skipping = ""

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        is_manual = attributes.get("lang") == "en"
        if self._skipping:
            return
        if tag == "script" or attributes.get("id") in OUTSIDE_LISTS or attributes.get("translate") == "no" or is_manual:
            self._skipping = tag
        self.texts += [attributes[name] for name in SPOKEN_ATTRIBUTES if attributes.get(name)]

    def handle_endtag(self, tag):
        if tag == self._skipping:
            self._skipping = ""

    def handle_data(self, text):
        if not self._skipping:
            self.texts.append(text)


def texts_in(html):
    """All that a reader sees or hears."""
    reader = _Reader()
    reader.feed(html)
    return reader.texts


def script_words_in(html):
    return json.loads(re.search(r'id="script-words"[^>]*>(.*?)</script>', html)[1])


class EnglishFinder:
    """Gathers the texts that have Latin letters, other than in what people typed."""

    def __init__(self, typed):
        longest_first = sorted(filter(None, set(typed)), key=len, reverse=True)
        self._typed = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(map(re.escape, longest_first))})(?![A-Za-z])")
        self.found = {}

    def check(self, place, texts):
        for text in texts:
            if re.search("[A-Za-z]", self._typed.sub("", ADDRESS.sub("", str(text)))):
                self.found.setdefault(" ".join(str(text).split()), place)
