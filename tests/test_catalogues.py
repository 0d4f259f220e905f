"""The languages that come with the product are whole, and the check that says so can fail."""

import pytest
from babel.messages import Catalog

from harness.catalogue_faults import faults_in
from harness.translations import file_of, files_in, gathered, save
from scheduler.words.languages import CATALOGUES

SENTENCE = '<a href="%(url)s">Ask</a> {who} <upper>to {upper}</upper>'
COUNTED = ("a day", "{count} days")


def test_each_catalogue_is_whole():
    texts = gathered()
    assert [path.parents[1].name for path in files_in(CATALOGUES)] == ["de", "es", "id", "ko"]
    assert [fault for path in files_in(CATALOGUES) for fault in faults_in(path, texts)] == []


def faults_of(folder, english, translated, language="de", **more):
    texts, catalogue = Catalog(), Catalog(locale=language, fuzzy=False)
    texts.add(english)
    if translated is not None:
        catalogue.add(english, translated, **more)
    save(catalogue, file_of(language, folder))
    return " ".join(faults_in(file_of(language, folder), texts))


@pytest.mark.parametrize(
    ("english", "translated", "fault"),
    [
        (SENTENCE, None, "is missing"),
        (SENTENCE, "", "is not translated"),
        (COUNTED, ("ein Tag", ""), "is not translated"),
        (COUNTED, ("ein Tag", "Tage"), "other fields"),
        (SENTENCE, SENTENCE.replace("{who}", "{wer}"), "other fields"),
        (SENTENCE, SENTENCE.replace("%(url)s", "%(url)"), "other fields"),
        (SENTENCE, SENTENCE.replace("</a>", ""), "other fields"),
        (SENTENCE, SENTENCE.replace("{upper}</upper>", "</upper> {upper}"), "other fields"),
        (SENTENCE, f"{SENTENCE} 100 %", "other fields"),
        ("Help", 'Die "Hilfe"', "would break"),
    ],
)
def test_a_fault_is_found(tmp_path, english, translated, fault):
    assert fault in faults_of(tmp_path, english, translated)


def test_a_fuzzy_entry_is_a_fault(tmp_path):
    assert "is fuzzy" in faults_of(tmp_path, "Help", "Hilfe", flags=["fuzzy"])


def test_fields_can_move_and_a_language_has_its_own_plurals(tmp_path):
    assert faults_of(tmp_path, SENTENCE, '<upper>{upper} bis</upper> {who} <a href="%(url)s">fragen</a>') == ""
    assert faults_of(tmp_path, COUNTED, ("{count} Tag", "{count} Tage")) == ""
    assert faults_of(tmp_path, COUNTED, ("{count}일",), "ko") == ""
    assert "other fields" in faults_of(tmp_path, COUNTED, ("하루",), "ko")


def test_a_catalogue_that_was_changed_and_not_compiled_is_a_fault(tmp_path):
    faults_of(tmp_path, "Help", "Hilfe")
    path = file_of("de", tmp_path)
    path.write_text(path.read_text().replace("Hilfe", "Anleitung"))
    texts = Catalog()
    assert [fault.split()[-1] for fault in faults_in(path, texts)] == ["product", "date"]
