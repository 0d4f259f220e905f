"""A period's draft as it stands, with the judge's answers about it."""

from functools import cached_property

from django.utils import timezone

from roster.bridge.judges import judge_for
from roster.models.rosters import Period
from roster.models.snapshots import WishedDay
from roster.store.drafts import as_roster, draft_cells, read_draft
from roster.store.positions import speller_for
from scheduler import Finding, Score


class JudgedDraft:
    def __init__(self, period: Period) -> None:
        self.period = period
        self.judge = judge_for(period)
        self.entries = read_draft(period)
        self.ward = self.judge.ward
        self.cells = draft_cells(period, self.entries)
        self.speller = speller_for(period.unit, self.ward)
        self.roster = as_roster(period, self.ward, self.cells, self.speller)
        self.judged = self.judge.read(self.roster)

    @property
    def score(self) -> Score:
        return self.judged.score

    @cached_property
    def breaches_ahead(self) -> list[Finding]:
        """Those that do not lie wholly in the past."""
        return self.judged.breaches_ahead(timezone.now())


def ungranted_wishes(period: Period) -> list[WishedDay]:
    loads = JudgedDraft(period).judged.loads
    return [WishedDay(key, when) for key in loads for when, is_granted in loads[key].wishes.items() if not is_granted]
