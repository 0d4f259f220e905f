"""The languages that come with the site, in use."""

from datetime import date

import pytest
from django.utils import translation

from roster.actions.imports.employment import week_in
from roster.models.accounts import User
from roster.models.leave_types import LONGEST_MARK, USUAL_NAMES
from roster.models.units import Unit
from roster.store.holidays import holidays_of
from scheduler import words
from scheduler.formats.tables.headings import COLUMN_TITLES, heading
from scheduler.presets import presets
from tests.roster.conftest import Import, draft_of, fill, member, page, submit, url

LANGUAGES = ["de", "es", "id", "ko"]


def speak(language):
    User.objects.update(language=language)
    Unit.objects.update(language=language)


@pytest.mark.parametrize(
    ("language", "shifts", "rule"),
    [
        ("de", "F Frühdienst, S Spätdienst, N Nachtdienst", "Ruhezeit nach Nächten"),
        ("es", "M Mañana, T Tarde, N Noche", "Descanso tras las noches"),
        ("id", "P Pagi, S Siang, M Malam", "Istirahat setelah dinas malam"),
        ("ko", "D 데이, E 이브닝, N 나이트", "나이트 후 휴식"),
    ],
)
def test_usual_shifts_and_presets_come_in_the_units_language(site_admin, language, shifts, rule):
    submit(site_admin, url("new-unit"), name="New", time_zone="UTC", language=language)
    unit = Unit.objects.get(name="New")
    site_admin.post(url("usual-shifts", unit), {"pattern": "eight"})
    submit(site_admin, url("add-preset", unit), everyday="on")

    assert ", ".join(f"{shift.code} {shift.name}" for shift in unit.shifts.all()) == shifts
    assert rule in unit.rules.values_list("name", flat=True)
    assert "The unit has all of its rules" in page(site_admin, url("preset-offer", unit, "everyday"))


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_must_be_told_apart_differs(language):
    marks = [words.spelt(mark, language) for _, mark in USUAL_NAMES.values()]
    assert (len(set(marks)), max(map(len, marks)) <= LONGEST_MARK) == (len(marks), True)

    names = {rule["name"] for preset in presets().values() for rule in preset.rules}
    assert len({words.spelt(words.from_data(name), language) for name in names}) == len(names)
    assert [column for column, title in COLUMN_TITLES.items() if heading(title.spell(language), {}) != column] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_its_workbook_is_read_back(head, period, language):
    member(period.unit, "Cy").leave.create(first=period.start, last=period.start, kind="Annual")
    lines = ["DD.....", "..DD...", "....DDD"]
    fill(head, period, *lines)
    speak(language)
    workbook = head.get(url("workbook", period.unit, period)).content
    speak("en-gb")
    fill(head, period, *["......."] * 3)
    Import(head, "roster", period, workbook).apply()
    assert draft_of(period) == lines


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_contract_that_a_message_asks_for_is_read(language):
    hours, shifts = (noun.counted(size) for noun, size in ((words.nouns.HOURS, 38.5), (words.nouns.SHIFTS, 3)))
    assert [week_in(each.spell(language), "") for each in (hours, shifts)] == [("hours", 38.5), ("shifts", 3)]


@pytest.mark.parametrize(
    ("language", "hers", "theirs"),
    [
        ("de", "Sie arbeiten nie (sonntags und an Feiertagen).", "Ana arbeitet nie"),
        ("es", "Usted nunca trabaja los domingos y los festivos.", "Ana nunca trabaja los"),
        ("id", "Anda tidak pernah berdinas pada hari Minggu", "Ana tidak pernah berdinas"),
        ("ko", "본인: 근무하지 않습니다(일요일 및 공휴일).", "Ana: 근무하지 않습니다"),
    ],
)
def test_a_rule_reads_as_a_sentence_to_her_and_about_her(nurse, head, unit, language, hers, theirs):
    who = {"nurses": [str(member(unit, "Ana").pk)]}
    never = {"who": who, "works": "never", "on": ["sun", "holiday"]}
    unit.rules.create(kind="availability", name="A", parameters=never)
    speak(language)
    assert (hers in page(nurse, url("rules", unit)), theirs in page(head, url("rules", unit))) == (True, True)


def test_a_dates_own_point_ends_its_sentence(period):
    with translation.override("de"):
        assert str(words.sentence(words.day(period.start))) == "Mo., 18. Jan."


def test_headings_as_wards_write_them():
    read = [heading(text, {}) for text in ("A/L entitlement (hrs)", "A/L hours", "Nama", "성명", "Name (hrs)")]
    assert read == ["leave entitlement", "leave entitlement", "name", "name", None]


def test_holidays_are_in_the_units_language_and_one_that_was_removed_stays_so(unit):
    unit.holiday_country, unit.holiday_region, unit.removed_holidays = "DE", "NW", ["Good Friday"]
    easter = {}
    for unit.language in ("de", "ko"):
        easter[unit.language] = list(holidays_of(unit, date(2027, 3, 20), date(2027, 3, 31)).values())
    assert easter == {"de": ["Ostermontag"], "ko": ["Easter Monday"]}


def test_an_entitlement_that_looks_like_days_is_pointed_out(head, unit):
    assert "were read as hours" in Import(head, "staff", unit, "Name;Urlaubsanspruch\nAna;30").text
    in_days = Import(head, "staff", unit, "Name;Urlaubsanspruch (Tage)\nAna;30").text
    assert ("225 hours" in in_days, "were read as hours" in in_days) == (True, False)
