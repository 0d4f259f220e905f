"""A period's draft as it stands, with the judge's reading of it."""

from functools import cached_property

from roster.bridge.judges import judge_for
from roster.models.rosters import Period
from roster.models.snapshots import WishedDay
from roster.store.drafts import as_roster, draft_cells, read_draft
from scheduler import Score
from scheduler.judging import score_reading
from scheduler.summary import wish_verdicts


class JudgedDraft:
    def __init__(self, period: Period) -> None:
        self.period = period
        self.judge = judge_for(period)
        self.entries = read_draft(period)
        self.ward = self.judge.ward
        self.cells = draft_cells(period, self.entries)
        self.roster = as_roster(period, self.ward, self.cells)
        self.reading = self.judge.read(self.roster)

    @cached_property
    def score(self) -> Score:
        return score_reading(self.reading)


def ungranted_wishes(period: Period) -> set[WishedDay]:
    """Each as a nurse's key and an ISO date."""
    draft = JudgedDraft(period)
    timeline = draft.judge.problem.timeline
    return {
        WishedDay(key, timeline.date(day))
        for key, nurse in draft.judge.places.items()
        for day, is_granted in wish_verdicts(timeline, nurse, draft.reading.lines[nurse]).items()
        if not is_granted
    }
