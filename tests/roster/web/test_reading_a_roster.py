"""What stands above the grid, and in its heading."""

import re
from datetime import UTC, date, datetime

from roster.bridge.loading import create_unit_from_ward
from tests.roster.conftest import COVER, fill, page
from tests.wards import make_ward, on


def headlines(client, period):
    report = client.get(period.get_absolute_url()).context["grid"].report
    return {str(each.title): f"{each.figure!s} {each.detail!s}" for each in report.headlines}


def test_the_plain_figures(site_admin):
    wishes = {"wishes": {"kind": "favourites", "days_off": {on(0): 3, on(5): 3, on(6): 3}}}
    period = create_unit_from_ward(ward=make_ward(COVER, nurses=[wishes, {}]))
    fill(site_admin, period, "NNNN...", "DEDDDD.")
    assert headlines(site_admin, period) == {
        "Cover": "2 places short of the minimum",
        "Wishes granted": "66% 2 of 3",
        "Nights": "0 to 4 each someone is 2 from a fair share",
        "Weekends": "0 to 1 each all within 0.5 of a fair share",
        "Tiring patterns": "1 in all 1 quick return",
    }


def test_a_ward_gets_no_figure_for_what_it_does_not_have(site_admin):
    period = create_unit_from_ward(ward=make_ward())
    fill(site_admin, period, "DDDDD..")
    assert list(headlines(site_admin, period)) == ["Tiring patterns"]


def test_the_grid_names_its_months_and_marks_the_units_today(site_admin, monkeypatch):
    period = create_unit_from_ward(ward=make_ward(start=date(2027, 1, 29), time_zone="Asia/Seoul"))
    fill(site_admin, period, "DDDDD..")
    evening_in_london = datetime(2027, 1, 30, 20, tzinfo=UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: evening_in_london)
    site_admin.force_login(site_admin.user)
    text = page(site_admin, period)
    assert re.findall(r'class="month">([^<]+)', text) == ["Jan – Feb 2027", "Jan", "Feb"]
    assert re.findall(r'today" data-date="([^"]+)', text) == ["2027-01-31"]
