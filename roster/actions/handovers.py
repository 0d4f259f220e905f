"""Giving the shift of someone who is absent to a colleague, in the draft."""

from roster.actions.cell_edits import edit_all_or_none
from roster.actions.editor_commands import Change, GivenShift
from roster.models.accounts import User
from roster.models.entries import BLANK, Assignment
from roster.reports.gaps import Candidate, Gap


def hand_over(*, gap: Gap, to: Candidate | None, revision: int, user: User) -> None:
    """With nobody to take it, it is left empty. Its position goes with it, if she may fill that."""
    draft = gap.draft

    def given(shifts: list[Assignment]) -> list[GivenShift]:
        return [GivenShift.of(each, draft.speller.shifts[each.shift].code) for each in shifts]

    changes = [Change(nurse=int(gap.nurse.key), date=gap.date, shifts=given(gap.remainder), pinned=False)]
    if to:
        member = int(to.nurse.key)
        kept = () if to.taker.moves_from else draft.entries.get((member, gap.date), BLANK).shifts
        taken = Assignment(gap.given.shift, gap.given.position if to.keeps_the_post else None)
        changes.append(Change(nurse=member, date=gap.date, shifts=given([*kept, taken])))
    edit_all_or_none(period=draft.period, revision=revision, user=user, changes=changes)
