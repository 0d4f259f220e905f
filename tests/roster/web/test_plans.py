import io
from datetime import date

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from roster.actions.plans import create_plan
from roster.bridge.catalogue import Catalogue
from roster.bridge.loading import create_unit_from_ward
from roster.models.jobs import Job
from roster.models.plans import SavedPlan
from roster.worker.running import run_job
from tests.roster.conftest import COVER, as_filled, errors, page, submit, url
from tests.wards import example_plan, make_ward, on


@pytest.fixture
def saved():
    return create_plan(plan=example_plan())


def solve(client, saved):
    client.post(saved.get_absolute_url())
    run_job(Job.objects.last().pk)
    return page(client, saved)


def stored(saved):
    return SavedPlan.objects.get(pk=saved.pk).plan


def test_the_form_keeps_all_of_a_plan(site_admin, saved):
    submit(site_admin, url("edit-plan", saved), name="Renamed")
    assert stored(saved) == example_plan().model_copy(update={"name": "Renamed"})


def test_entering_one_from_nothing(site_admin):
    first = {"name": "=1+1", "r0-department": "<b>", "r0-name": "Nurse", "r0-salary": 10, "r0-desired-0": 3}
    form = submit(site_admin, url("new-plan"), add="role", **first).context["form"]
    assert not SavedPlan.objects.exists()
    site_admin.post(url("new-plan"), as_filled(form) | {"r1-name": "Aide", "r1-least-2": 1, "solve": ""})
    run_job(Job.objects.get().pk)
    assert Job.objects.get().result["staff"] == {"<b>": {"Nurse": [3, 0, 0], "Aide": [0, 0, 1]}}
    saved = SavedPlan.objects.get()
    assert "<b>" not in page(site_admin, saved)
    tab = openpyxl.load_workbook(io.BytesIO(site_admin.get(url("plan-workbook", saved)).content))["Plan"]
    assert [(tab[cell].value, tab[cell].data_type) for cell in ("A1", "C5", "F5")] == [
        ("=1+1", "s"),
        (3, "n"),
        ("=SUM(C5:E5)", "f"),
    ]


def test_other_bands_keep_the_figures_of_those_that_start_alike(site_admin, saved):
    form = submit(site_admin, url("edit-plan", saved), bands="7, 15, 22").context["form"]
    assert stored(saved) == example_plan()
    site_admin.post(url("edit-plan", saved), as_filled(form))
    assert stored(saved).roles[0].desired == (4, 6, None)


def test_a_goal_follows_a_renamed_role_and_the_admin_orders_them(site_admin, saved):
    submit(site_admin, url("edit-plan", saved), **{"r0-name": "RN", "g3-priority": 1, "g4-remove": "on"})
    assert [(goal.roles, goal.priority) for goal in stored(saved).goals[3:]] == [(("RN",), 1)]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"bands": "soon"}, "bands"),
        ({"r3-name": "Technician"}, "r3-name"),
        ({"g3-ratio": ""}, "g3-ratio"),
        ({"r0-least-1": "x"}, "r0-least-1"),
    ],
)
def test_a_fault_is_beside_its_field(site_admin, saved, changes, field):
    assert field in errors(submit(site_admin, url("edit-plan", saved), **changes))


def test_a_stale_form_is_refused(site_admin, saved):
    submit(site_admin, url("edit-plan", saved), budget=1)
    assert "Someone changed this plan" in submit(site_admin, url("edit-plan", saved), budget=2, revision=1).text
    assert stored(saved).budget == 1


def test_an_answer_lasts_until_the_plan_changes_and_an_impossible_one_says_why(site_admin, saved):
    assert all(text in solve(site_admin, saved) for text in ("Proven best", "5,393", "2.75"))
    assert "Not solved yet" in submit(site_admin, url("edit-plan", saved), **{"r1-least-0": 9}).text
    assert "need 9 people (9 + 0 + 0 + 0 + 0 + 0), and 8 are available" in solve(site_admin, saved)


def test_a_copy_and_a_file(site_admin, saved):
    site_admin.post(url("copy-plan", saved))
    file = SimpleUploadedFile("plan.json", site_admin.get(url("download-plan", saved)).content)
    site_admin.post(url("upload-plan"), {"file": file})
    assert [str(each) for each in SavedPlan.objects.all()][1:] == ["Three departments (2)", "Three departments (3)"]
    assert SavedPlan.objects.last().plan.roles == example_plan().roles


def test_cover_from_a_date_ends_the_old_cover_and_spares_the_skill_mix(site_admin, saved):
    mix = {"kind": "cover", "name": "Mix", "needs": [{"skill": "RN", "least": 1}]}
    unit = create_unit_from_ward(ward=make_ward(COVER, mix, skills=[{"name": "RN"}])).unit
    solve(site_admin, saved)
    address = f"{url('plan-to-cover', saved, 1)}?who={unit.pk}-&severity=must&replaces=on&starts={on(3)}"
    site_admin.post(address, {"job": Job.objects.get().pk})
    assert cover_on(unit, 2) == {"Cover": "must", "Mix": "must"}
    assert cover_on(unit, 3) == {"Mix": "must", "Planned cover": "must"}


def cover_on(unit, day):
    rules = Catalogue(unit, date.fromisoformat(on(day))).covers.values()
    return {rule.name.partition(":")[0]: "goal" if rule.goal else "must" for rule in rules}


def test_using_it_again_from_a_later_day_or_as_the_desired_number_keeps_what_was_there(site_admin, saved, unit):
    solve(site_admin, saved)
    for severity, day in (("must", 30), ("must", 3), ("must", 60), ("goal", 3)):
        address = f"{url('plan-to-cover', saved, 1)}?who={unit.pk}-&severity={severity}&replaces=on&starts={on(day)}"
        site_admin.post(address, {"job": Job.objects.get().pk})
    assert cover_on(unit, 2) == {"Cover": "must"}
    for day in (3, 29, 30, 60):
        assert cover_on(unit, day) == {"Planned cover": "must", "Desired cover": "goal"}


def test_a_row_becomes_cover_after_a_preview(site_admin, saved, unit):
    solve(site_admin, saved)
    address = f"{url('plan-to-cover', saved, 1)}?who={unit.pk}-&severity=must&replaces=on"
    assert "is switched off" in page(site_admin, address)
    assert unit.rules.count() == 2
    for _ in range(2):
        site_admin.post(address, {"job": Job.objects.get().pk})
    old, _, new = Catalogue(unit).rules.values()
    assert not old.enabled
    assert [(str(need.band.times), need.least) for need in new.needs][:3] == [
        ("07:00–11:00", 1),
        ("11:00–15:00", 2),
        ("15:00–19:00", 3),
    ]
