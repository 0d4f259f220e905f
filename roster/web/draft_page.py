"""What a period's page says of its draft. The editor asks for the same again after each edit."""

from typing import Any

from django.http import QueryDict

from roster.bridge.judged import JudgedDraft
from roster.bridge.judges import judge_for
from roster.bridge.snapshots import changed_parts
from roster.models.jobs import Job
from roster.models.rosters import Edit, Period
from roster.reports.grid import Grid, Report
from roster.store.access import Access
from roster.store.drafts import as_roster
from roster.store.duties import Published
from roster.web.warnings import causes
from scheduler.words import Words


def draft_context(access: Access, draft: JudgedDraft, view: QueryDict) -> dict[str, Any]:
    period = draft.period
    ward = draft.ward
    report = Report.of(draft.judged)
    skill = next((skill.name for skill in ward.skills if skill.name == view.get("skill")), "")
    latest = period.versions.last()
    hers = period.edits.filter(user=access.user).values_list("label", flat=True)
    context: dict[str, Any] = {
        "access": access,
        "period": period,
        "grid": Grid(
            ward,
            draft.roster,
            draft.entries,
            report,
            skill=skill,
            is_grouped="group" in view,
            kept=draft.judge.draft_rows,
        ),
        "breaches": causes(access, draft.score.violations, ward),
        "needs_repair": any(violation.is_during_leave for violation in draft.score.violations),
        "latest": latest,
        "can_be_eased": report.can_be_eased and not (latest and period.start <= access.unit.today()),
        "is_published": latest and Published(latest).matches(draft.ward, draft.entries),
        "undo": hers.filter(state=Edit.State.DONE).last(),
        "redo": hers.filter(state=Edit.State.UNDONE).first(),
    }
    made = period.proposals.filter(job__kind=Job.Kind.GENERATE, became_revision__isnull=False)
    origin = made.select_related("job").order_by("became_revision").last()
    if origin and origin.job:
        snapshot = origin.job.snapshot
        context["changes"] = changed_parts(snapshot, draft.judge.parts)

        # The search's verdict holds only while the draft has its shifts, and no pin that bound it is gone.
        generated = {member: line for member, line in origin.cells.items() if any(line)}
        pins = {key for key, entry in draft.entries.items() if entry.pinned}
        if generated == draft.cells and pins >= snapshot.pins:
            context |= {"origin": origin.job, "had_pins": bool(snapshot.pins)}
    return context


def join_breaches(period: Period, draft: JudgedDraft) -> list[Words]:
    """A repeating period does not look at the roster before it, but its first turn does follow that one."""
    if not period.repeats or not period.unit.periods.filter(revision__gt=0, end__lt=period.start).exists():
        return []
    judge = judge_for(period.single_turn)
    score = judge.read(as_roster(period, judge.ward, draft.cells)).score
    return [each.text for each in score.violations if each.dates[0] < period.start]
