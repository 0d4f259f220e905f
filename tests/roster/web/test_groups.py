import pytest

from roster.actions.scenarios.copying import copy_period
from roster.bridge.building import build_ward, ward_for_file
from roster.bridge.catalogue import Catalogue
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Membership, Role
from tests.roster.conftest import errors, fill, generate, page, submit, url
from tests.wards import make_ward, on


@pytest.fixture
def rule(head, unit):
    submit(head, url("new-shift-group", unit), name="Unsocial", shifts=["E", "N"])
    submit(head, url("new-date-group", unit), name="Half term", dates=f"{on(1)} to {on(2)}\r\n\r\n{on(5)}")
    submit(head, url("new-rule", unit, "availability"), name="Home", shifts=["@Unsocial"], on=["@Half term"])
    return unit.rules.get(name="Home")


def sentence(row):
    catalogue = Catalogue(row.unit)
    return str(catalogue.rules[row].sentence(catalogue))


def edit_group(client, unit, group, **changes):
    return submit(client, url("edit-group", unit, unit.groups.get(name=group)), **changes)


def test_a_rule_follows_its_groups_and_the_change_is_logged(head, period, rule):
    def breaches():
        return [
            str(each.message) for each in head.get(period.get_absolute_url()).context["breaches"] if each.rule == "Home"
        ]

    fill(head, period, "EE.....", ".....N.", ".......")
    assert len(breaches()) == 2
    edit_group(head, period.unit, "Unsocial", name="Lates", shifts=["E"])
    assert breaches() == ["Ana, Tue 19 Jan: on Lates when not available"]
    assert sentence(rule) == "Nurses never work Lates on Half term."
    change = period.unit.audit_trail.first()
    assert (str(change.before), str(change.after)) == (
        "Unsocial, a group of shifts: Evening and Night.",
        "Lates, a group of shifts: Evening.",
    )


def test_a_generated_roster_says_that_a_group_has_changed(head, period, rule):
    generate(head, period)
    edit_group(head, period.unit, "Half term", dates=on(3))
    assert "there have been changes to groups" in page(head, period)


def test_groups_go_into_the_ward_file_and_come_back(period, rule):
    ward = ward_for_file(period)
    assert [group.name for group in (*ward.shift_groups, *ward.date_groups)] == ["Unsocial", "Half term"]
    assert ward_for_file(create_unit_from_ward(ward=ward)) == ward


def test_a_scenario_has_them_and_its_new_rule_is_adopted_with_the_real_ones(head, period, rule):
    copy = copy_period(period=period, name="More")
    submit(head, url("new-rule", copy.unit, "count"), name="Few", figure=2, shifts=["@Unsocial"], on=["@Half term"])
    address = url("adopt-scenario", period.unit, period, copy.unit.scenario)
    head.post(address, {"fingerprint": head.get(address).context["preview"].fingerprint})
    adopted = build_ward(period).rules[-1]
    assert (adopted.name, adopted.shifts, adopted.on) == ("Few", ("@Unsocial",), ("@Half term",))


def test_a_group_under_a_locked_rule_is_the_admins(head, admin, unit, rule):
    unit.rules.update(locked=True)
    assert "Only an admin can change it" in edit_group(head, unit, "Unsocial", shifts=["D"]).text
    assert Catalogue(unit).grouped_codes["@Unsocial"] == ("E", "N")
    edit_group(admin, unit, "Unsocial", shifts=["D"])
    assert Catalogue(unit).grouped_codes["@Unsocial"] == ("D",)


def test_one_is_deleted_only_once_no_rule_names_it(head, unit, rule):
    address = url("delete-group", unit, unit.groups.get(name="Unsocial"))
    assert "Unsocial is named in “Home”" in head.post(address, follow=True).text
    rule.delete()
    head.post(address)
    assert [group.name for group in unit.groups.all()] == ["Half term"]


def test_its_last_shift_cannot_be_removed(admin, unit, rule):
    admin.post(url("remove-shift", unit, unit.shifts.get(code="E")))
    refused = admin.post(url("remove-shift", unit, unit.shifts.get(code="N")), follow=True)
    assert "Night is the only shift in the group “Unsocial”" in refused.text


def test_a_double_click_makes_one_and_a_namesake_is_refused(head, unit):
    for _ in range(2):
        assert "alert-danger" not in submit(head, url("new-shift-group", unit), name="Lates", shifts=["E"]).text
    assert "already has such a group" in submit(head, url("new-shift-group", unit), name="lates", shifts=["N"]).text
    assert unit.groups.count() == 1


def test_a_rule_is_not_copied_to_a_unit_that_lacks_its_group(head, unit, rule):
    other = create_unit_from_ward(ward=make_ward()).unit
    Membership.objects.create(unit=other, person=head.user.person, role=Role.HEAD, rostered=False)
    assert (
        "this unit has no date group Half term or shift group Unsocial"
        in submit(head, url("copy-rules", other, unit)).text
    )


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (
            {"dates": f"{on(0)}\n5/1/27"},
            {"dates": "Line 2: '5/1/27' is not a date; write year-month-day, as in 2027-01-18."},
        ),
        ({"dates": f"{on(2)} – {on(1)}"}, {"dates": "Line 1: 19 Jan 2027 is before 20 Jan 2027."}),
        (
            {"dates": on(0), "name": "nights"},
            {"name": "Every ward already has the group 'nights'; choose another name."},
        ),
    ],
)
def test_a_bad_form_names_the_cause_and_the_line(head, unit, fields, expected):
    assert errors(submit(head, url("new-date-group", unit), **{"name": "Fair", **fields})) == expected


def test_an_archived_shift_stays_in_its_group_for_the_rosters_that_hold_it(head, unit, rule):
    unit.shifts.filter(code="N").update(archived=True)
    edit_group(head, unit, "Unsocial", shifts=["E"])
    assert unit.groups.get(name="Unsocial").shifts.count() == 2


def test_cover_for_a_group_of_dates_has_its_own_rows_beside_the_usual_ones(head, unit, rule):
    submit(head, url("new-rule", unit, "cover"), shifts=["@Unsocial"], figure=3, on=["@Half term"])
    lines = head.get(url("cover", unit)).context["form"].table.lines
    for place in ("Evening", "Night"):
        assert [str(line.label) for line in lines if str(line.place) == place][:2] == [
            "Minimum on Half term",
            "Minimum",
        ]
