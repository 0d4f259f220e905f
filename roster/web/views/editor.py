from datetime import timedelta

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST, require_safe

from roster.actions import editor as actions
from roster.actions.editor_commands import Command
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.bridge.judged import JudgedDraft
from roster.models.entries import BLANK
from roster.models.rosters import LONGEST_NOTE
from roster.reports.grid import wished_for
from roster.reports.logbook import edit_lines
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise_period
from roster.web.draft_page import draft_context
from roster.web.forms.editor import AgencyForm
from roster.web.limits import LARGEST_EDIT
from roster.web.pages import day_asked_for, form_page, posted, read_json, revision_posted
from roster.web.refusals import explained
from scheduler.parts.colours import shift_colours
from scheduler.words import Words, say


def draft(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    """Takes a command, or is asked whether a revision is still the latest. Answers with the draft as it stands."""
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    message: Words = ""
    status = 200
    if request.method == "POST":
        command = read_json(request, Command, LARGEST_EDIT)
        try:
            if command.action == "edit":
                actions.edit_cells(period=period, revision=command.revision, user=access.user, changes=command.changes)
            else:
                back = command.action == "undo"
                message = actions.step_history(period=period, revision=command.revision, user=access.user, back=back)
        except Refusal as refusal:
            message = str(refusal)
            status = 409
        period.refresh_from_db(fields=["revision"])
    elif request.GET.get("since") == str(period.revision):
        return HttpResponse(status=204)
    elif last := period.edits.select_related("user__person").last():
        message = say(
            "{who} has just changed the roster: {label}.",
            who=last.user.display_name if last.user else say("Someone"),
            label=last.label,
        )

    context = draft_context(access, JudgedDraft(period), request.GET)
    names = ("grid", "verdict", "quality", "report")
    parts = {name: render_to_string(f"rosters/{name}.html", context, request) for name in names}
    answer = {"revision": period.revision, "message": str(message)}
    answer |= {step: context[step] and str(context[step]) for step in ("undo", "redo")}
    return JsonResponse({**answer, **parts}, status=status)


@require_safe
def cell_menu(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    draft = JudgedDraft(period)
    when = day_asked_for(request, period)
    key = request.GET.get("nurse", next(iter(draft.ward.names)))
    nurse = next((nurse for nurse in draft.ward.nurses if nurse.key == key), None)
    if nurse is None:
        raise Http404

    colours = shift_colours(draft.ward.shifts)
    options = [(shift.code, shift.title, f"shift-{colours[shift.code]}") for shift in draft.ward.shifts]
    current = draft.roster[key][(when - period.start).days] or ""
    choices = []
    for code, title, css in [*options, ("", say("Day off"), "")]:
        consequences = None if code == current else draft.judged.what_if({(key, when): code or None})
        choices.append((code, title, css, consequences))

    context = {
        "access": access,
        "period": period,
        "nurse": nurse,
        "date": when,
        "entry": draft.entries.get((int(nurse.key), when), BLANK),
        "longest_note": LONGEST_NOTE,
        "wish": wished_for(draft.ward, nurse, when),
        "is_denied": draft.judged.loads[key].wishes.get(when) is False,
        "breaches": [each for each in draft.score.violations if (nurse.key, when) in each.cells],
        "choices": choices,
    }
    return render(request, "editor/cell_menu.html", context)


@require_POST
def start(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    with explained(request):
        actions.start_draft(
            period=period, revision=revision_posted(request), user=access.user, copy_last="copy" in request.POST
        )
    return redirect(period)


def agency(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.PUBLISH)
    form = AgencyForm(posted(request), period=period)
    if form.is_valid():
        actions.add_agency_nurse(period=period, user=access.user, **form.cleaned_data)
        flash.success(
            request, say("{name} is at the foot of the grid, pinned to that shift.", name=form.cleaned_data["name"])
        )
        return redirect(period)
    context = {"access": access, "tab": "unit", "back": period.get_absolute_url()}
    return form_page(request, form, say("An agency nurse for one shift"), submit=say("Add"), **context)


@require_safe
def day(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    draft = JudgedDraft(period)
    when = day_asked_for(request, period)
    number = (when - period.start).days
    people = [(n, draft.roster[n.key][number], draft.entries.get((int(n.key), when), BLANK)) for n in draft.ward.nurses]
    context = {
        "period": period,
        "date": when,
        "before": when - timedelta(days=1) if when > period.start else None,
        "after": when + timedelta(days=1) if when < period.end else None,
        "shifts": [
            (
                shift,
                colour,
                [(nurse, entry) for nurse, code, entry in people if code == shift.code],
            )
            for shift, colour in zip(draft.ward.shifts, shift_colours(draft.ward.shifts).values(), strict=True)
        ],
        "on_leave": [n.name for n, _, _ in people if any(leave.first <= when <= leave.last for leave in n.leave)],
        "other_work": [(n, work) for n, _, _ in people for work in n.other_work if work.date == when],
        "breaches": [each for each in draft.score.violations if when in each.dates and len(each.dates) < period.days],
    }
    return render(request, "editor/day.html", {"access": access, "tab": "unit", **context})


@require_safe
def log(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    page = Paginator(period.edits.reverse().select_related("user__person"), 40).get_page(request.GET.get("page"))
    catalogue = Catalogue(access.unit)
    edits = [(edit, edit_lines(edit, catalogue)) for edit in page]
    return render(
        request, "editor/log.html", {"access": access, "tab": "unit", "period": period, "page": page, "edits": edits}
    )
