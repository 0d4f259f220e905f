"""What a period's page says of its draft. The editor asks for the same again after each edit."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.http import HttpRequest, QueryDict
from django.template.loader import render_to_string

from roster.bridge.judged import JudgedDraft
from roster.bridge.judges import SiteJudge
from roster.bridge.snapshots import changed_parts, changes_since
from roster.models.jobs import Job
from roster.models.publishing import Approval
from roster.models.rosters import Edit, Period
from roster.reports.approvals import obstacle
from roster.reports.grid import Grid, Report
from roster.reports.logbook import held_lines, posts_emptied
from roster.reports.money import Cost
from roster.reports.publication import Publication, standing_approval
from roster.store.access import Access
from roster.store.drafts import as_roster
from roster.store.duties import Published
from roster.store.record import record_of
from roster.web.checklist import setup_steps
from roster.web.warnings import causes
from scheduler.asking import idle_rules
from scheduler.words import Words


def draft_context(access: Access, draft: JudgedDraft, view: QueryDict) -> dict[str, Any]:
    period = draft.period
    ward = draft.ward
    report = Report.of(draft.judged)
    skill = next((skill.name for skill in ward.skills if skill.name == view.get("skill")), "")
    cost = Cost.of(ward, report.reckonings.values()) if ward.costs.rates and access.sees_money else None
    if period.start < (access.unit.hours_from or date.min):
        report = replace(report, reckonings={})  # it is from before the balances, and moves none
    latest = period.versions.last()
    record = record_of(period)
    hers = period.edits.filter(user=access.user).values_list("label", flat=True)
    context: dict[str, Any] = {
        "access": access,
        "period": period,
        "grid": Grid(
            ward,
            draft.roster,
            draft.speller,
            draft.entries,
            report,
            skill=skill,
            is_grouped="group" in view,
            kept=draft.judge.draft_rows,
            record=record,
        ),
        "headlines": [*report.headlines, *([cost.headline] if cost else [])],
        "breaches": causes(access, draft.score.violations, ward, period),
        "needs_repair": any(violation.is_while_away for violation in draft.score.violations),
        "latest": latest,
        "is_all_past": bool(latest) and not draft.breaches_ahead,
        "corrections": record.corrections(draft.entries) if record else [],
        "held": held_lines(period, access.user, draft.entries),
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
        generated = as_roster(period, ward, origin.cells, draft.speller)
        pins = {key for key, entry in draft.entries.items() if entry.pinned}
        if generated == draft.roster and pins >= snapshot.pins:
            context |= {"origin": origin.job, "had_pins": bool(snapshot.pins), "carried_on": snapshot.carries_on}
    return context


def draft_parts(request: HttpRequest, access: Access, draft: JudgedDraft) -> dict[str, Any]:
    """For the editor's script."""
    context = draft_context(access, draft, request.GET)
    names = ("grid", "verdict", "quality", "report", "held")
    parts: dict[str, Any] = {name: render_to_string(f"rosters/{name}.html", context, request) for name in names}
    parts |= {step: context[step] and str(context[step]) for step in ("undo", "redo")}
    return parts | {"revision": draft.period.revision}


def stamp_of(period: Period, judge: SiteJudge) -> str:
    """It changes with anything that the page says: the draft, the ward, and what is published."""
    approval = Approval.objects.filter(period=period).values_list("state", flat=True).first()
    clashes = period.swaps.filter(clashes=True).count()
    return f"{period.revision}-{judge.key}-{period.versions.count()}-{clashes}-{approval}"


def context_above(access: Access, draft: JudgedDraft) -> dict[str, Any]:
    """How the last search ended, and the warnings."""
    period = draft.period
    jobs = period.jobs.exclude(kind__in=Job.WITH_OWN_PAGE, state__in=Job.ENDED)
    job = jobs.select_related("proposal").last()
    if job and not job.is_active and job.kind != Job.Kind.GENERATE and job.base_revision != period.revision:
        job = None  # she has gone on to change the draft, so it is old news

    context: dict[str, Any] = {
        "access": access,
        "period": period,
        "job": job,
        "conflict": _conflict(access, draft, jobs.exclude(kind=Job.Kind.NEAREST).last()),
        "warnings": draft.judge.shortages if period.end >= access.unit.today() or not period.versions.exists() else [],
        "gaps": idle_rules(draft.ward),
        "hazards": [hazard for hazard in draft.judge.hazards if not hazard.is_discouraged],
        "lacking": [step for step in setup_steps(access) if step.warning and not step.is_done],
        "posts": _posts_just_emptied(draft),
        **approval_context(access, Publication(draft)),
        "clashes": period.swaps.filter(clashes=True).select_related(
            "giver__person", "taker__person", "shift", "return_shift"
        ),
    }
    if period.revision and draft.score.is_legal:  # or else its breaches say enough
        context["double_bookings"] = Publication(draft).double_bookings
    return context


def approval_context(access: Access, publication: Publication) -> dict[str, Any]:
    """The period's request: `second_approval` while it needs a second person, and else `approval`."""
    context: dict[str, Any] = {"approval": None, "second_approval": None}
    asked = standing_approval(publication.draft)
    if asked is None:
        return context

    context["obstacle"] = obstacle(access, asked, is_second=publication.needs_a_second)
    if publication.needs_a_second:
        return context | {"second_approval": asked, "has_lapsed": not publication.is_as_asked(asked)}
    return context | {"approval": asked}


def _posts_just_emptied(draft: JudgedDraft) -> Words:
    """By the last edit, unless she made that in the grid, and so saw it."""
    last = draft.period.edits.filter(revision=draft.period.revision, page="").first()
    before = {(change.member, change.date): change.before for change in last.changes} if last else {}
    return posts_emptied(draft.period, before, draft.entries)


def _first_day_of(search: Job, period: Period) -> date | None:
    """The later day that it was to start from, if it had one."""
    cut_off = search.snapshot.cut_off
    return cut_off.astimezone(period.unit.zone).date() if cut_off and cut_off > search.created_at else None


def _conflict(access: Access, draft: JudgedDraft, search: Job | None) -> dict[str, Any] | None:
    period = draft.period
    if not search or search.status != "infeasible" or search.base_revision != period.revision:
        return None
    if search.kind == Job.Kind.GENERATE and period.revision and draft.score.is_legal:
        return None  # the draft itself shows that the clash has been mended
    return {
        "kind": search.kind,
        "first_day": _first_day_of(search, period),
        "causes": causes(access, search.result["conflict"], period=period),
        "is_irreducible": search.result["conflict_is_irreducible"],
        "changes": changes_since(search.snapshot, draft.ward),
    }
