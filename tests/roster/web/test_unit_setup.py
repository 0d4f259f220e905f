from datetime import date

import pytest

from roster.bridge.building import build_ward
from roster.models.rosters import Period
from roster.models.units import Person, Unit
from tests.roster.conftest import errors, generate, page, submit, url

LATE = {"name": "Late", "code": "L", "start": "12:00", "end": "20:00"}


def test_a_new_unit_shows_what_it_lacks(site_admin):
    submit(site_admin, url("new-unit"), name="Birch", time_zone="Europe/Berlin")
    unit = Unit.objects.get()
    assert "Say when the shifts start and end." in page(site_admin, unit)
    site_admin.post(url("usual-shifts", unit), {"pattern": "eight"})
    assert "Say when the shifts start and end." not in page(site_admin, unit)
    assert "Next: Staff" in page(site_admin, url("shifts", unit))


def test_the_regions_holidays_and_the_units_own_reach_the_ward(admin, period):
    Period.objects.update(start=date(2027, 1, 4), end=date(2027, 1, 10))
    submit(admin, url("edit-unit", period.unit), holiday_country="DE", holiday_region="BY")
    submit(admin, url("new-holiday", period.unit), date="2027-01-08", name="Founders' Day")
    holidays = build_ward(Period.objects.get()).holidays
    assert (holidays[date(2027, 1, 6)], holidays[date(2027, 1, 8)]) == ("Epiphany", "Founders' Day")


def test_a_region_must_be_of_its_country(admin, unit):
    assert list(errors(submit(admin, url("edit-unit", unit), holiday_country="GB", holiday_region="BY"))) == [
        "holiday_region"
    ]


def test_the_weekend_and_the_worth_of_leave_reach_the_ward(admin, unit):
    submit(admin, url("edit-unit", unit), weekend="fri sat", leave_hours=7.5, leave_on=["mon", "tue"])
    ward = build_ward(Period.objects.get())
    assert (ward.weekend.days, ward.leave_credit.hours, ward.leave_credit.on) == (("fri", "sat"), 7.5, ("mon", "tue"))


@pytest.mark.parametrize(
    ("route", "fields", "expected"),
    [
        ("new-shift", LATE | {"code": "d"}, {"code": "The unit already has a shift with that code."}),
        (
            "new-shift",
            LATE | {"code": "off"},
            {"code": "'off' has a meaning of its own in a roster; choose another code."},
        ),
        (
            "new-shift",
            LATE | {"paid_hours": 9},
            {"paid_hours": "9 paid hours do not fit in 12:00–20:00, which is 8 hours."},
        ),
        ("new-shift", LATE | {"name": "a\x07b"}, {"name": "It contains a character that cannot be printed."}),
        ("new-shift", LATE | {"name": "day"}, {"name": "Another shift has this name."}),
        ("new-contract", {"name": "Empty"}, {"hours": "A contract needs shifts or hours."}),
        ("new-contract", {"name": "Long", "hours": 200}, {"hours": "There are only 168 hours in a week."}),
        ("new-holiday", {"date": "0001-01-01"}, {"date": "The year 1 is outside 1971 to 2199."}),
    ],
)
def test_a_bad_form_names_the_cause_beside_the_field(admin, unit, route, fields, expected):
    assert errors(submit(admin, url(route, unit), **fields)) == expected


def test_a_skill_can_include_another(admin, period):
    junior = period.unit.skills.create(name="Junior")
    submit(admin, url("new-skill", period.unit), name="Senior", includes=[junior.pk])
    assert build_ward(period).skills[1].includes == ("Junior",)


def test_what_a_rule_or_a_person_uses_cannot_be_removed(admin, unit):
    shift = unit.shifts.get(code="D")
    assert "Day is named in “Cover”" in admin.post(url("remove-shift", unit, shift), follow=True).text
    contract = unit.contracts.create(name="Half", hours=20)
    unit.memberships.filter(person__name="Bo").update(contract=contract)
    assert "Bo still has Half" in admin.post(url("remove-contract", unit, contract), follow=True).text


def test_a_shift_of_a_past_roster_is_archived_and_still_shown_there(admin, unit):
    past = unit.periods.create(start=date(2020, 1, 6), end=date(2020, 1, 12), revision=1)
    night = unit.shifts.get(code="N")
    past.cells.create(member=unit.memberships.first(), date=past.start, shift=night)
    admin.post(url("remove-shift", unit, night))
    assert [shift.code for shift in build_ward(unit.periods.last()).shifts] == ["D", "E"]
    assert 'aria-label="Night"' in page(admin, past)
    submit(admin, url("edit-shift", unit, night))
    assert len(build_ward(unit.periods.last()).shifts) == 3


def test_deleting_a_unit_leaves_only_those_with_accounts(site_admin, head, period):
    generate(head, period)
    site_admin.post(url("delete-unit", period.unit))
    assert (Unit.objects.count(), list(Person.objects.all())) == (0, [head.user.person])


def test_a_shift_with_no_colour_of_its_own_takes_that_of_its_time_of_day_everywhere(admin, unit):
    submit(admin, url("new-shift", unit), code="D~", start="12:00", end="20:00")
    unit.shifts.filter(code="E").update(archived=True)
    admin.post(url("start-draft", unit, unit.periods.get()), {"revision": 0})
    for text in (page(admin, unit), page(admin, url("shifts", unit))):
        assert 'class="chip shift-indigo">N<' in text
        assert 'class="chip shift-sky">D~<' in text


def test_a_shift_says_whether_it_is_a_night_and_a_form_that_does_not_ask_leaves_that(admin, period):
    address = url("edit-shift", period.unit, period.unit.shifts.get(code="E"))

    def nights():
        return [shift.code for shift in build_ward(period).shifts if shift.is_night]

    submit(admin, address, night="True")
    assert nights() == ["E", "N"]
    submit(admin, address, night=None)
    assert nights() == ["E", "N"]
    submit(admin, address, night="")
    assert nights() == ["N"]
