from datetime import date

import pytest
from holidays import country_holidays

from roster.models.units import Unit
from roster.store.holidays import REGIONAL, holidays_of
from tests.roster.conftest import errors, page, submit, url

YEAR = (date(2027, 1, 1), date(2027, 12, 31))


def in_2027(unit, **facts):
    Unit.objects.filter(pk=unit.pk).update(**facts)
    unit.refresh_from_db()
    return {f"{when:%m-%d}" for when in holidays_of(unit, *YEAR)}


def test_a_unit_chooses_the_actual_or_the_observed_day(unit):
    """4 July 2027 is a Sunday, and so is 26 December. New Year's Day of 2028 is observed on the Friday before."""
    actual, observed, both = (
        in_2027(unit, holiday_country="US", holiday_days=days) for days in ("actual", "observed", "both")
    )
    assert actual - observed == {"06-19", "07-04", "12-25"}
    assert observed - actual == {"06-18", "07-05", "12-24", "12-31"}
    assert (len(actual), both) == (11, actual | observed)


def test_a_substitute_with_no_name_stands_in_for_the_sunday_before(unit):
    assert in_2027(unit, holiday_country="JP", holiday_days="observed") & {"03-21", "03-22"} == {"03-22"}


@pytest.mark.parametrize(("country", "region"), [("US", ""), ("GB", "SCT"), ("KR", ""), ("JP", ""), ("TH", "")])
def test_a_unit_that_has_not_chosen_keeps_every_day(unit, country, region):
    in_2027(unit, holiday_country=country, holiday_region=region)
    listed = country_holidays(country, subdiv=region or None, years=2027, language="en_US")
    assert holidays_of(unit, *YEAR) == {when: name[:100] for when, name in listed.items()}


def test_a_holiday_is_removed_with_its_observed_day_and_brought_back(head, unit):
    everything = in_2027(unit, holiday_country="US")
    for _ in range(2):
        head.post(url("keep-holiday", unit), {"remove": "Independence Day"})
    assert everything - in_2027(unit) == {"07-04", "07-05"}
    assert page(head, url("setup", unit)).count("Independence Day is removed") == 1
    head.post(url("keep-holiday", unit), {"keep": "Independence Day"})
    assert in_2027(unit) == everything


def test_what_is_no_holiday_cannot_be_removed(head, unit):
    assert "not one of the unit" in head.post(url("keep-holiday", unit), {"remove": "Friday"}, follow=True).text


@pytest.mark.parametrize("country", REGIONAL)
def test_a_region_must_be_picked_where_the_countrys_list_is_incomplete(site_admin, country):
    response = submit(site_admin, url("new-unit"), name="New", time_zone="UTC", holiday_country=country)
    assert list(errors(response)) == ["holiday_region"]


def test_a_unit_that_has_always_lacked_one_is_asked_and_can_still_be_saved(admin, unit):
    in_2027(unit, holiday_country="GB")
    assert "This list is incomplete" in submit(admin, url("edit-unit", unit), name="Renamed", holiday_days=None).text
    assert Unit.objects.values_list("name", "holiday_days").get() == ("Renamed", "both")
