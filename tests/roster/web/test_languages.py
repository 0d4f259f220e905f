"""Each reader has her own language, dates and numbers."""

import io
import re

import pytest
from babel.messages import Catalog
from django.test import Client
from pypdf import PdfReader

from harness.pseudo_language import LANGUAGE, pseudo
from harness.translations import file_of, save
from roster.bridge import judges
from roster.bridge.building import ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.models.accounts import User
from roster.models.mail import Letter
from roster.models.notices import Notice
from roster.models.units import Person, Role, Unit
from tests.roster.conftest import (
    Import,
    account_for,
    draft_of,
    errors,
    fill,
    join,
    member,
    page,
    publish,
    submit,
    url,
)
from tests.roster.pseudo import pseudo_language  # noqa: F401
from tests.wards import on

pytestmark = pytest.mark.usefixtures("pseudo_language")


def speaking(client, language):
    client.post(url("language"), {"language": language})
    return client


def test_her_language_starts_as_her_browsers_and_then_is_hers_to_change(head):
    assert pseudo("Go to your") in Client().get(url("forgotten-password"), headers={"Accept-Language": "ru"}).text
    assert pseudo("Your units") in head.get("/", headers={"Accept-Language": "th, ru;q=0.8, en;q=0.5"}).text
    on_another_computer = head.get("/", headers={"Accept-Language": "en-US"})
    assert '<html lang="ru">' in on_another_computer.text

    assert "Your units" in page(speaking(head, "en-gb"), "/")
    assert "Choose a language from the list" in head.post(url("language"), {"language": "xx"}, follow=True).text
    assert User.objects.get(pk=head.user.pk).language == "en-gb"


def test_a_language_that_the_site_no_longer_has_is_english(head):
    User.objects.update(language="fi")
    assert '<html lang="en-gb">' in page(head, "/")


def test_two_readers_get_their_own_from_one_judge(head, admin, period):
    judges._kept.clear()
    fill(head, period, "DDDDDDD", "D......", ".......")
    readers = {"en-gb": head, LANGUAGE: admin, "en-us": join(period.unit, Role.HEAD, "american")}
    for _ in range(2):
        british, made_up, american = (page(speaking(client, tag), period) for tag, client in readers.items())
        assert "Mon 18 Jan, Day: 2 nurses, at most 1" in british
        assert "Mon, Jan 18, Day: 2 nurses, at most 1" in american
        assert f"пн, 18 янв., Day: 2 {pseudo('nurses, at most')} 1" in made_up
        assert ('aria-label="Day off"' in british, 'aria-label="Day off"' in made_up) == (True, False)
    assert ("07:00–15:00" in british, "7:00 AM–3:00 PM" in american) == (True, True)
    assert len(judges._kept) == 1


def test_a_notice_and_its_letter_are_in_the_recipients_language(head, period, settings):
    settings.MAIL_IS_SET_UP = True
    ana = speaking(account_for(period.unit, "Ana"), LANGUAGE)
    account_for(period.unit, "Bo")
    fill(head, period, "DD.....", "..DD...", "....DDD")
    publish(speaking(head, "en-us"), period)

    subjects = dict(Letter.objects.values_list("to", "subject"))
    assert subjects["bo@example.org"] == "Test ward: Your roster for Mon 18 – Sun 24 Jan 2027 is published"
    assert pseudo("Your roster for") in subjects["ana@example.org"]
    assert pseudo("Your roster for") in page(ana, url("notices"))
    assert "Mon, Jan 18: Day 7:00 AM–3:00 PM" in page(speaking(ana, "en-us"), url("notices"))


def test_nobody_is_told_of_a_change_because_the_language_did(head, period):
    fill(head, period, "DD.....", "..DD...", "....DDD")
    publish(head, period)
    fill(speaking(head, LANGUAGE), period, "DD.....", "..DDD..", ".....DD")
    publish(head, period)
    assert [str(receipt.member) for receipt in period.versions.last().receipts.all()] == ["Bo", "Cy"]


def test_a_stored_sentence_has_a_person_by_id(head, nurse, unit):
    submit(nurse, url("leave", unit), kind="Annual", first=on(0))
    assert "Ana" not in repr(Notice.objects.get().title)
    assert "Ana asks for leave" in page(head, url("notices"))
    Person.objects.filter(name="Ana").update(name="Ana Lind")
    assert "Ana Lind asks for leave" in page(head, url("notices"))


def test_an_old_notice_still_shows_as_it_was_written(head, unit):
    Notice.objects.create(user=head.user, unit=unit, title="Bo {has} 100% asked", path="/")
    assert "Bo {has} 100% asked" in page(speaking(head, LANGUAGE), url("notices"))


def test_the_wall_chart_is_in_the_units_language_and_her_own_month_in_hers(head, admin, nurse, period):
    fill(head, period, "DD.....", "..DD...", "....DDD")
    publish(head, period)
    submit(admin, url("edit-unit", period.unit), language=LANGUAGE)

    def printed(route):
        return PdfReader(io.BytesIO(nurse.get(url(route, period.unit, period)).content)).pages[0].extract_text()

    assert pseudo("On duty:") in printed("wall-pdf")
    assert pseudo("Nurse") in page(nurse, url("print-view", period.unit, period))
    assert "Monday" in printed("my-month")


def test_a_units_language_starts_as_its_makers_and_goes_with_its_file(site_admin, period):
    speaking(site_admin, LANGUAGE).post(url("new-unit"), {"name": "New", "time_zone": "UTC", "week_starts": "mon"})
    unit = Unit.objects.get(name="New")
    speaking(site_admin, "en-gb").post(url("usual-shifts", unit), {"pattern": "twelve"})
    assert [shift.name for shift in unit.shifts.all()] == [pseudo("Day"), pseudo("Night")]

    period.unit.language = "en-us"
    assert create_unit_from_ward(ward=ward_for_file(period)).unit.language == "en-us"


def test_a_workbook_in_one_language_is_read_back_in_another(head, admin, period):
    member(period.unit, "Cy").leave.create(first=period.start, last=period.start)
    lines = ["DD.....", "..DD...", "....DDD"]
    fill(head, period, *lines)
    workbook = speaking(admin, LANGUAGE).get(url("workbook", period.unit, period)).content
    fill(head, period, *["......."] * 3)
    Import(head, "roster", period, workbook).apply()
    assert draft_of(period) == lines


def test_a_preset_in_the_units_language_is_known_again(admin, unit):
    Unit.objects.update(language=LANGUAGE)
    submit(admin, url("add-preset", unit), everyday="on")
    assert unit.rules.filter(name=pseudo("Rest after nights")).exists()
    assert "The unit has all of its rules" in page(admin, url("preset-offer", unit, "everyday"))


@pytest.mark.parametrize("language", ["en-gb", LANGUAGE])
def test_a_figure_takes_a_decimal_comma_or_a_point(admin, unit, language):
    speaking(admin, language)
    for name, typed in (("Comma", "37,5"), ("Point", "37.5")):
        submit(admin, url("new-contract", unit), name=name, hours=typed)
        assert unit.contracts.get(name=name).hours == 37.5
    shown = page(admin, url("edit-contract", unit, unit.contracts.first()))
    assert ('value="37,5"' if language == LANGUAGE else 'value="37.5"') in shown


def test_what_may_be_a_thousand_is_not_guessed(admin, unit):
    response = submit(admin, url("new-contract", unit), name="Year", hours="1,000")
    assert errors(response) == {"hours": "Write “1,000” as 1000 or as 1.000."}


@pytest.mark.parametrize(
    ("translated", "order"),
    [
        ("{days_off} freie Tage, bevor {who} zurückwechseln", ["days_off", "who"]),
        ("{who} wechseln zurück", ["who", "days_off"]),  # it lost a field, so the English stands
    ],
)
def test_a_rules_form_follows_its_translations_order(head, unit, settings, tmp_path, translated, order):
    catalogue = Catalog(locale="de", fuzzy=False)
    catalogue.add("{who} go back to an earlier shift only after {days_off} or more days off", translated)
    save(catalogue, file_of("de", tmp_path))
    settings.LOCALE_PATHS = [tmp_path]
    settings.LANGUAGES = [*settings.LANGUAGES, ("de", "Deutsch")]

    form = page(speaking(head, "de"), url("new-rule", unit, "rotation"))
    assert sorted(order, key=lambda field: form.index(f'name="{field}"')) == order


def test_a_rules_form_keeps_its_markup_in_any_language(head, unit):
    address = url("new-rule", unit, "run")
    form = page(speaking(head, LANGUAGE), address)
    assert f'hx-post="{address}" hx-trigger="input delay:250ms" hx-target="#reading"' in form
    assert not re.search(r'class="[^"]*[а-я]', form)


def test_a_chart_is_drawn_alike_in_any_language(head, admin, period):
    fill(head, period, "NNN....", "...N...", "....DDD")
    publish(head, period, override="on", reason="To see")
    english, made_up = (page(client, url("ledger", period.unit)) for client in (head, speaking(admin, LANGUAGE)))
    assert (">1.3<" in english, ">1,3<" in made_up) == (True, True)
    assert re.search(r'<rect [^>]* x="\d+\.\d"', made_up)
