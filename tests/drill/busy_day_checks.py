"""What must hold after a busy day, in whatever order its requests arrived."""

from collections import defaultdict
from itertools import combinations

from roster.models.entries import BLANK
from roster.models.leave import Leave
from roster.models.publishing import PublishedDuty, Version
from roster.models.swaps import Swap
from roster.models.units import Membership
from roster.store.drafts import read_draft
from roster.store.duties import Published


def replayed(period, until=None):
    draft = {}
    for edit in period.edits.all()[:until]:
        for member, day, before, after in edit.changes:
            assert draft.get((member, day), BLANK) == before
            draft[member, day] = after
    return {key: entry for key, entry in draft.items() if entry != BLANK}


def check_that_the_log_adds_up_to_the_draft(period):
    assert replayed(period) == read_draft(period)


def check_that_no_edit_is_lost_or_replaced_unseen(head):
    last_notes = {}
    for period, command, status in head.edits:
        (change,) = command["changes"]
        part = "note" if "note" in change else "shifts"
        made = list(period.edits.filter(page=command["page"]))
        assert len(made) <= (status == 200)
        if part == "note":
            last_notes[period, change["nurse"], change["date"]] = (change["note"], status)
            assert len(made) == (status == 200)
        for edit in made:
            ((member, day, before, _),) = edit.changes
            seen = replayed(period, until=command["revision"]).get((member, day), BLANK)
            assert getattr(before, part) == getattr(seen, part)

    for (period, member, day), (note, status) in last_notes.items():
        held = period.held_edits.filter(user=head.visitor.user, member=member, date=day, part="note")
        assert [each.wanted.note for each in held] == ([note] if status == 409 else [])


def check_that_nothing_was_done_twice(hospital, heads):
    agency = Membership.objects.filter(unit__in=hospital.units, is_agency=True).values_list("person__name", flat=True)
    leave = Leave.objects.filter(member__unit__in=hospital.units).values_list("reason", flat=True)
    swaps = Swap.objects.filter(period__in=hospital.periods)
    assert sorted(agency) == sorted(name for head in heads for name in head.agency_nurses)
    assert sorted(leave) == sorted(reason for head in heads for reason in head.leave)
    assert swaps.filter(giver=None).count() == sum(head.open_shifts for head in heads)
    assert (
        swaps.filter(state="done").count() == Version.objects.filter(period__in=hospital.periods, is_swap=True).count()
    )


def check_that_nobody_was_ever_booked_twice(hospital):
    """After each version in turn, and from the versions themselves."""
    people = dict(Membership.objects.filter(unit__in=hospital.units).values_list("pk", "person"))
    latest = {}
    for version in Version.objects.filter(period__in=hospital.periods).order_by("pk"):
        latest[version.period_id] = Published(version)
        duties = defaultdict(list)
        for published in latest.values():
            for member in published.members:
                duties[people[member]] += published.duties(member)
        for a, b in (pair for hers in duties.values() for pair in combinations(hers, 2)):
            assert a.end <= b.start or b.end <= a.start

    stored = PublishedDuty.objects.filter(period__in=hospital.periods).values_list("member__person", "start", "end")
    assert sorted(stored) == sorted((person, duty.start, duty.end) for person, hers in duties.items() for duty in hers)
    assert stored
