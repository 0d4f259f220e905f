import html

import pytest

from roster.models.rosters import HeldEdit
from roster.store.drafts import read_draft
from tests.forms import OpenForm
from tests.roster.conftest import Import, command, draft_of, edit, fill, member, page, publish, url
from tests.words import read

LINES = ["DD....D", "..DD...", "....DD."]


@pytest.fixture(autouse=True)
def _filled(head, period):
    fill(head, period, *LINES)


def change(period, name, day, **fields):
    return {"nurse": member(period.unit, name).pk, "date": str(period.dates[day]), **fields}


def entry(period, name, day):
    return read_draft(period)[member(period.unit, name).pk, period.dates[day]]


def held(client, period):
    return [
        read([line.place, line.theirs, line.hers]) for line in client.get(period.get_absolute_url()).context["held"]
    ]


def settle(client, period, action, revision=None):
    return command(client, period, revision, action=action, held=[each.pk for each in HeldEdit.objects.all()])


def test_edits_to_different_cells_merge(head, admin, period):
    edit(admin, period, "Ana", 2, shift="N")
    for day in range(3):
        assert edit(head, period, "Cy", day, revision=1, shift="E").status_code == 200
    assert draft_of(period) == ["DDN...D", LINES[1], "EEE.DD."]


def test_a_note_merges_with_a_shift_and_a_pin_with_who_is_in_charge(head, admin, period):
    edit(admin, period, "Ana", 0, shift="N")
    edit(admin, period, "Ana", 1, pinned=True)
    changes = [change(period, "Ana", 0, note="Late"), change(period, "Ana", 1, in_charge=True)]
    assert command(head, period, 1, changes=changes).status_code == 200
    assert (draft_of(period)[0], entry(period, "Ana", 0).note) == ("ND....D", "Late")
    assert (entry(period, "Ana", 1).pinned, entry(period, "Ana", 1).shifts[0].position) == (True, 1)


def test_a_clash_stays_listed_for_her_alone_and_the_rest_is_saved(head, admin, period):
    command(admin, period, changes=[change(period, "Bo", day, shift="N") for day in (0, 1)])
    response = command(head, period, 1, changes=[change(period, "Bo", day, shift="E") for day in range(3)])
    assert (response.status_code, draft_of(period)[1]) == (409, "NNED...")

    assert "Use mine" in edit(head, period, "Cy", 0, shift="E").json()["held"]
    assert held(head, period) == [["Bo, Mon 18 Jan", "Night", "Evening"], ["Bo, Tue 19 Jan", "Night", "Evening"]]
    assert "2 changes of yours are not in it" in page(head, url("publish", period.unit, period))
    settle(admin, period, "use-mine")
    assert (held(admin, period), len(held(head, period)), draft_of(period)[1]) == ([], 2, "NNED...")


@pytest.mark.parametrize(("action", "line"), [("use-mine", "E.DD..."), ("keep-theirs", "N.DD...")])
def test_she_settles_it(head, admin, period, action, line):
    edit(admin, period, "Bo", 0, shift="N", note="Asked for it")
    edit(head, period, "Bo", 0, revision=1, shift="E")
    assert settle(head, period, action).status_code == 200
    assert (draft_of(period)[1], entry(period, "Bo", 0).note, held(head, period)) == (line, "Asked for it", [])


def test_a_clash_that_the_colleague_gave_way_on_does_not_come_back(head, admin, period):
    edit(admin, period, "Bo", 0, shift="N")
    edit(head, period, "Bo", 0, revision=1, shift="E")
    for shift in ("E", "D"):
        edit(admin, period, "Bo", 0, shift=shift)
        assert held(head, period) == []


def test_settling_replaces_only_what_she_saw(head, admin, period):
    edit(admin, period, "Bo", 0, shift="N")
    edit(head, period, "Bo", 0, revision=1, shift="E")
    edit(admin, period, "Bo", 0, shift="D")
    assert settle(head, period, "use-mine", revision=2).status_code == 409
    assert held(head, period) == [["Bo, Mon 18 Jan", "Day", "Evening"]]
    edit(head, period, "Bo", 0, shift=None)
    assert not HeldEdit.objects.exists()


@pytest.mark.parametrize(
    ("theirs", "hers", "shown"),
    [
        ({"note": "Theirs"}, {"note": "Hers"}, ["note “Theirs”", "note “Hers”"]),
        ({"shift": None}, {"in_charge": True}, ["off", "Day (in charge)"]),
        ({"pinned": True}, {"shift": "N"}, ["Day (pinned)", "Night"]),
    ],
)
def test_what_else_clashes(head, admin, period, theirs, hers, shown):
    edit(admin, period, "Ana", 0, **theirs)
    before = read_draft(period)
    assert edit(head, period, "Ana", 0, revision=1, **hers).status_code == 409
    assert (read_draft(period), held(head, period)) == (before, [["Ana, Mon 18 Jan", *shown]])


def test_her_page_does_not_clash_with_itself_but_her_other_tab_does(head, period):
    for number, (tab, shift, status) in enumerate([("a", "E", 200), ("a", "N", 200), ("b", "D", 409)]):
        changes = [change(period, "Cy", 0, shift=shift)]
        assert command(head, period, 1, changes=changes, page=tab, number=number).status_code == status
    assert draft_of(period)[2] == "N...DD."


def test_an_undo_that_is_sent_again_undoes_once_though_a_colleague_came_between(head, admin, period):
    edit(head, period, "Cy", 0, shift="N")
    edit(admin, period, "Bo", 0, shift="E")
    for _ in range(2):
        assert command(head, period, 2, action="undo", page="a", number=1).status_code == 200
    assert draft_of(period) == [LINES[0], "E.DD...", LINES[2]]


def test_cover_is_handed_over_whole_or_not_at_all(head, admin, period):
    ana, cy = member(period.unit, "Ana"), member(period.unit, "Cy")
    ana.leave.create(first=period.start, last=period.start)
    edit(admin, period, "Cy", 0, shift="N")
    fields = {"revision": 1, "gap": f"{ana.pk}:{period.start}", "taker": cy.pk}
    assert "was not saved" in head.post(url("repair", period.unit, period), fields, follow=True).text
    assert (draft_of(period), HeldEdit.objects.count()) == ([LINES[0], LINES[1], "N...DD."], 0)


def test_an_open_grid_hears_of_leave(head, period):
    editor = head.get(period.get_absolute_url()).context["editor"]
    poll = f"{editor['url']}&since=1&stamp={editor['stamp']}"
    assert head.get(poll).status_code == 204
    member(period.unit, "Ana").leave.create(first=period.start, last=period.start)
    assert "Breaks musts" in head.get(poll).json()["verdict"]


def test_a_study_day_must_end_at_another_time_than_it_starts(head, period):
    response = edit(head, period, "Cy", 0, work={"name": "Course", "start": "09:00", "end": "09:00"})
    assert (response.status_code, draft_of(period)) == (409, LINES)
    assert "“Course” starts and ends at the same time" in response.json()["message"]


def test_the_log_leads_to_every_cell_of_a_large_edit(head, period):
    long = period.unit.periods.create(start="2027-03-01", end="2027-04-25")
    long.refresh_from_db()
    fill(head, long, *["D" * 56] * 3)
    assert "See all 168" in page(head, url("edit-log", long.unit, long))
    assert page(head, url("edit-log", long.unit, long) + "?revision=1").count("off → Day") == 168


class TestPinsAreNotLostInSilence:
    WARNING = "it would change and unpin these pinned cells: Ana on Mon 18 Jan."

    def test_to_a_proposal(self, head, period):
        command(head, period, changes=[change(period, "Ana", day, pinned=True) for day in (0, 2)])
        proposal = period.proposals.create(title="Empty", cells={}, base_revision=1)
        assert self.WARNING in page(head, proposal)

    def test_to_an_import(self, head, period):
        edit(head, period, "Ana", 0, pinned=True)
        rows = [["nurse", *map(str, period.dates)], ["Ana", *"NDNNNNN"]]
        assert self.WARNING in Import(head, "roster", period, rows).text

    def test_to_an_older_version_which_keeps_later_notes(self, head, period):
        edit(head, period, "Ana", 1, note="Old")
        publish(head, period)
        edit(head, period, "Ana", 0, shift="N", pinned=True, note="Added")
        edit(head, period, "Ana", 1, note="Rewritten")
        address = url("version", period.unit, period, 1)
        assert self.WARNING in page(head, address)
        OpenForm(head, address).send()
        assert (draft_of(period), [entry(period, "Ana", day).note for day in (0, 1)]) == (LINES, ["Added", "Rewritten"])

    def test_to_an_emptied_grid(self, head, period):
        edit(head, period, "Ana", 0, pinned=True)
        response = OpenForm(head, period.get_absolute_url(), "Empty the grid").send()
        assert "pinned cells too: Ana on Mon 18 Jan" in html.unescape(response.text)
