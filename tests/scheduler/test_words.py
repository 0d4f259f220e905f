"""Sentences as data."""

import json
from datetime import date, time

import pytest
from babel.messages import Catalog

from harness.translations import file_of, gathered, save
from scheduler import words
from scheduler.words import Person, languages, nouns, say, say_as
from scheduler.words.storing import from_json, to_json, with_own_words

MONDAY = date(2027, 1, 18)


@pytest.fixture
def polish(tmp_path):
    catalogue = Catalog(locale="pl", fuzzy=False)
    catalogue.add(("{count} hour", "{count} hours"), ("{count} godzina", "{count} godziny", "{count} godzin"))
    catalogue.add("{name} is away", "{imię} nie ma")
    catalogue.add("Day", "Dniówka", context="shift")
    save(catalogue, file_of("pl", tmp_path))
    before = (languages._source.current, languages._source.folders)
    words.use_languages(lambda: "pl", [tmp_path])
    yield
    words.use_languages(*before)


@pytest.mark.parametrize(
    ("text", "british", "american", "german"),
    [
        (words.day(MONDAY), "Mon 18 Jan", "Mon, Jan 18", "Mo., 18. Jan."),
        (words.clock(time(19, 30)), "19:30", "7:30 PM", "19:30"),
        (words.number(1234.5), "1,234.5", "1,234.5", "1.234,5"),
        (words.listed("ABC"), "A, B and C", "A, B, and C", "A, B und C"),
    ],
)
def test_each_language_has_its_own_forms(text, british, american, german):
    assert [text.spell(language) for language in ("en-gb", "en-us", "de")] == [british, american, german]


def test_plurals_go_by_the_language(polish):
    assert [str(nouns.HOURS.counted(n)) for n in (1, 3, 5, 22)] == ["1 godzina", "3 godziny", "5 godzin", "22 godziny"]
    assert words.english(nouns.HOURS.counted(1.5)) == "1.5 hours"


def test_a_word_with_two_meanings_has_two_translations(polish):
    assert (str(say_as("shift", "Day")), str(say("Day"))) == ("Dniówka", "Day")


def test_a_faulty_translation_gives_the_english(polish):
    assert str(say("{name} is away", name="Ana")) == "Ana is away"


def test_what_someone_typed_is_never_a_template():
    assert str(say("note: {note}", note="{0} %s {note.__class__}")) == "note: {0} %s {note.__class__}"


def test_a_text_cannot_be_glued():
    with pytest.raises(TypeError):
        f"{say('Day')} shift"


def test_a_stored_text_reads_the_same_and_holds_no_name():
    text = words.at(words.listed([Person("7", "Ana"), MONDAY]), say("note: {note}", note="Ask Bo"))
    stored = json.dumps(to_json(text))
    assert "Ana" not in stored
    assert from_json(json.loads(stored), lambda key: Person(key, "Ana")) == text
    assert str(with_own_words(text, str.upper)) == "Ana and Mon 18 Jan: note: ASK BO"


def test_texts_are_gathered_from_code_pages_scripts_and_presets():
    catalogue = gathered()
    for text in ("has a shift while on leave", "Skip to the content", "Saving…", "Rest after nights"):
        assert text in catalogue
    assert catalogue["{count} hour"].pluralizable


def test_a_fault_beside_a_list_does_not_repeat_its_choices():
    hint = words.hint("Zed", ["Ana", "Bo"])
    in_a_field = say("no {text!r}; {hint}", text="Zed", hint=hint)
    after_a_semicolon = words.joined([say("no {text!r}", text="Zed"), hint], "; ")
    for fault in (in_a_field, after_a_semicolon):
        assert str(fault) == "no 'Zed'; choose from Ana or Bo"
        assert str(words.beside_a_list(fault)) == "no 'Zed'; choose one here"
