from datetime import timedelta

import pytest

from roster.bridge.building import build_ward
from roster.bridge.catalogue import Catalogue
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Role
from tests.roster.conftest import as_filled, errors, join, submit, url
from tests.wards import example, make_ward


@pytest.fixture
def period():
    return create_unit_from_ward(ward=make_ward())


def fill(client, unit, figures, **more):
    """Types into the cells with these labels."""
    names = {field.label: field.html_name for field in client.get(url("cover", unit)).context["form"]}
    return submit(client, url("cover", unit), **{names[label]: text for label, text in figures.items()}, **more)


def sentences(unit):
    catalogue = Catalogue(unit)
    return [str(rule.sentence(catalogue)) for rule in catalogue.rules.values()]


def test_the_minimum_and_the_most_are_musts_and_the_desired_is_a_goal(head, unit):
    figures = {
        "Minimum, Every day": 3,
        "Minimum, Sat": 2,
        "Minimum, Sun": 2,
        "Desired, Every day": 4,
        "Desired, Holiday": "-",
    }
    fill(head, unit, {f"Day, {label}": text for label, text in figures.items()} | {"Night, Most, Every day": 2})
    assert sentences(unit) == [
        "Day needs at least 3 (2 on weekends); Night needs at most 2.",
        "Day wants 4 (no figure on holidays).",
    ]


def test_clearing_a_row_removes_it_and_the_log_has_the_figures(head, unit):
    fill(head, unit, {"Day, Minimum, Every day": 3, "Night, Minimum, Every day": 1, "Day, Desired, Every day": 4})
    fill(head, unit, {"Day, Minimum, Every day": "", "Day, Desired, Every day": ""})
    assert sentences(unit) == ["Night needs at least 1."]
    assert any("Day, Minimum: 3 → none" in str(change.after) for change in unit.audit_trail.all())


def test_a_single_date_gets_a_column_and_keeps_what_was_typed(head, unit):
    when = unit.today() + timedelta(days=30)
    form = fill(head, unit, {"Day, Minimum, Every day": 3}, new_date=when).context["form"]
    assert not unit.rules.exists()
    head.post(url("cover", unit), as_filled(form) | {f"new0-least-{when}": 5})
    assert next(iter(Catalogue(unit).rules.values())).needs[0].least == {"usually": 3, when: 5}


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"Day, Minimum, Mon": "x"}, "“x” is not a number."),
        ({"Day, Minimum, Mon": "-1"}, "It must be from 0 to 10,000."),
        ({"Day, Minimum, Mon": "nan"}, "It must be from 0 to 10,000."),
        ({"Day, Minimum, Mon": "1,5"}, "1.5 is not a whole number of people."),
        ({"Day, Minimum, Mon": 5, "Day, Most, Every day": 4}, "Mondays: 5 is more than “Most”, which is 4."),
    ],
)
def test_a_bad_figure_is_named_beside_its_cell(head, unit, figures, message):
    assert errors(fill(head, unit, figures))["new0-least-mon"] == message
    assert not unit.rules.exists()


def test_an_edit_of_an_older_table_is_refused(head, unit):
    stale = as_filled(head.get(url("cover", unit)).context["form"])
    fill(head, unit, {"Day, Minimum, Every day": 3})
    assert "Someone changed the cover" in head.post(url("cover", unit), stale | {"new2-least-usually": 1}).text
    assert sentences(unit) == ["Day needs at least 3."]


def test_the_head_nurse_sets_the_patients_for_a_ratio_that_is_locked():
    ratio = {"kind": "cover", "needs": [{"shifts": ["D"], "patients_per_nurse": 2}], "locked": True}
    period = create_unit_from_ward(ward=make_ward(ratio))
    fill(
        join(period.unit, Role.HEAD),
        period.unit,
        {"Day, Expected patients, Every day": 9, "Day, Patients for each nurse, Every day": 9},
    )
    ward = build_ward(period)
    assert (ward.shifts[0].patients, ward.rules[0].needs[0].patients_per_nurse) == (9, 2)


@pytest.mark.parametrize("name", ["oregon-medium", "oregon-large", "theatre-busy", "twelve-hour"])
def test_saving_it_untouched_changes_nothing(name):
    unit = create_unit_from_ward(ward=example(name)).unit
    assert "The cover is saved" in fill(join(unit, Role.ADMIN), unit, {}).text
    assert not unit.audit_trail.exists()


def test_the_log_has_the_figures_in_the_order_of_the_week(head, unit):
    stored = {"fri": 2, "mon": 1, "usually": 3}  # as PostgreSQL gives it back
    needs = [{"shifts": [str(unit.shifts.first().pk)], "least": stored}]
    unit.rules.create(kind="cover", name="Cover", parameters={"needs": needs})
    fill(head, unit, {"Day, Minimum, Every day": 4})
    assert str(unit.audit_trail.get().after).endswith(
        "Day, Minimum: 3, 1 (Mondays), 2 (Fridays) → 4, 1 (Mondays), 2 (Fridays)."
    )
