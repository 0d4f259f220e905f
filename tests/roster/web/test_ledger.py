import re
from datetime import timedelta

import pytest

from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.reports.charts import bar_chart
from tests.roster.conftest import edit, fill, page, publish, submit, url
from tests.wards import make_ward


@pytest.fixture
def period():
    return create_unit_from_ward(ward=make_ward(nurses=3))


def later(period, weeks):
    return period.unit.periods.create(
        start=period.start + timedelta(weeks=weeks), end=period.end + timedelta(weeks=weeks)
    )


def owed_nights(period):
    return [nurse.owed.nights for nurse in build_ward(period).nurses]


def test_it_follows_the_latest_published_version_alone(head, period):
    following = later(period, 1)
    fill(head, period, "NNN....", ".......", ".......")
    assert owed_nights(following) == [0, 0, 0]
    publish(head, period)
    assert (owed_nights(period), owed_nights(following)) == ([0, 0, 0], [2, -1, -1])
    edit(head, period, "Ana", 0, shift=None)
    edit(head, period, "Bo", 0, shift="N")
    assert owed_nights(following) == [2, -1, -1]
    publish(head, period)
    submit(head, url("new-member", period.unit), name="Di")
    assert owed_nights(following) == [1, 0, -1, 0]


def test_the_unit_sets_how_far_it_looks_back(head, period):
    fill(head, period, "NNN....", ".......", ".......")
    publish(head, period)
    periods = [later(period, weeks) for weeks in (1, 4, 5)]
    for weeks, expected in ((4, [2, 2, 0]), (0, [0, 0, 0])):
        submit(head, url("look-back", period.unit), weeks=weeks)
        period.unit.refresh_from_db()
        assert [owed_nights(each)[0] for each in periods] == expected


def test_the_ward_file_carries_the_balances(head, period):
    fill(head, period, "NNN....", ".......", ".......")
    publish(head, period)
    assert owed_nights(create_unit_from_ward(ward=ward_for_file(later(period, 1)))) == [2, -1, -1]


def test_a_nurse_sees_her_own_line_and_the_mean(head, nurse, period):
    fill(head, period, "NNN....", ".......", ".......")
    publish(head, period)
    assert "Ahead by 1" in page(head, url("ledger", period.unit))
    hers = page(nurse, url("ledger", period.unit))
    assert all(text in hers for text in ("Owed 2", "Nights, You: 3", "average: 1"))
    assert not re.search(r"\b(Bo|Cy)\b", hers)


def test_a_charts_label_is_never_minus_zero():
    chart = bar_chart("Nights", "Nurse", "Owed", ["Ana", "Bo"], {"Owed": [-0.02, -0.5]})
    assert [str(bar.label) for bar in chart.bars] == ["0", "-0.5"]
