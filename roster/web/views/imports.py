from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from roster.actions.imports import uploads as actions
from roster.actions.imports.meanings import SUBJECTS, choices
from roster.actions.imports.rosters import RosterPreview
from roster.bridge.catalogue import Catalogue
from roster.models.imports import Upload
from roster.reports.scorecards import side_by_side
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.forms.imports import AnswersForm, UploadForm
from roster.web.refusals import explained
from roster.web.warnings import causes
from scheduler import words
from scheduler.words import Words, say

TABS = {Upload.Kind.STAFF: "staff", Upload.Kind.WISHES: "wishes", Upload.Kind.HISTORY: "periods"}
TITLES = {
    Upload.Kind.STAFF: say("Import a staff list"),
    Upload.Kind.ROSTER: say("Import a roster"),
    Upload.Kind.HISTORY: say("Import the days before"),
    Upload.Kind.WISHES: say("Import wishes"),
}
MOST_LINES_SHOWN = 100


def start(request: HttpRequest, unit_id: int, kind: Upload.Kind, period_id: int | None = None) -> HttpResponse:
    access = authorise(request, unit_id, Can.IMPORT_AND_EXPORT)
    period = get_object_or_404(access.unit.periods, pk=period_id) if period_id is not None else None
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return redirect(
            actions.keep_upload(access=access, period=period, kind=kind, name=form.name, content=form.content)
        )

    context = {
        "form": form,
        "kind": kind,
        "title": TITLES[kind],
        "period": period,
        "back": period.get_absolute_url() if period else reverse("staff", args=[unit_id]),
        "remembers": access.unit.aliases.exists(),
    }
    return render(request, "imports/start.html", {"access": access, "tab": TABS.get(kind, "unit"), **context})


def show_preview(request: HttpRequest, unit_id: int, upload_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.IMPORT_AND_EXPORT)
    upload = get_object_or_404(access.unit.uploads, pk=upload_id, user=access.user)
    if "fingerprint" in request.POST:
        with explained(request):
            is_beside = "beside" in request.POST
            seen = request.POST["fingerprint"]
            preview = actions.apply_import(access=access, upload=upload, fingerprint=seen, beside_draft=is_beside)
            if is_beside and upload.period:
                return redirect("side-by-side", unit_id, upload.period.pk)
            outcome = say("{file}: imported.") if preview.changes else say("{file}: there was nothing new.")
            flash.success(request, outcome.having(file=upload.name))
            return redirect(preview.back)
        return redirect(upload)

    preview = actions.preview_of(access, upload)
    if request.method == "POST":
        if (answered := AnswersForm(request.POST, preview=preview)).is_valid():
            actions.answer_questions(upload=upload, settings=answered.settings, answers=answered.answers)
        return redirect(upload)

    kind = Upload.Kind(upload.kind)
    report = preview.report
    unanswerable = [
        words.at(q.place, q.fault) for q in report.questions.values() if q.fault and q.subject not in SUBJECTS
    ]
    context: dict[str, Any] = {
        "title": TITLES[kind],
        "preview": preview,
        "period": upload.period,
        "form": AnswersForm(preview=preview),
        "faults": _first([words.sentence(fault) for fault in (*unanswerable, *report.faults)]),
        "notes": _first(report.notes),
        "is_ready": not report.obstacles,
        "again": reverse(f"import-{kind}", args=[unit_id, *filter(None, [upload.period_id])]),
    }
    if isinstance(preview, RosterPreview) and not report.obstacles:
        grid = preview.comparison.grid
        breaches = causes(access, grid.report.score.violations if grid.report else (), grid.ward)
        context |= {"grid": grid, "breaches": breaches, "cards": preview.cards, "sections": side_by_side(preview.cards)}
    return render(request, "imports/preview.html", {"access": access, "tab": TABS.get(kind, "unit"), **context})


def remembered(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.IMPORT_AND_EXPORT)
    if request.method == "POST":
        if (pk := request.POST.get("forget", "")).isdecimal():
            actions.forget_answer(unit=access.unit, alias_id=int(pk[:18]))
        return redirect("remembered", unit_id)
    catalogue = Catalogue(access.unit)
    labels = {subject: choices(catalogue, subject) for subject in SUBJECTS}
    aliases = [(a, SUBJECTS[a.subject], labels[a.subject].get(a.meaning)) for a in access.unit.aliases.all()]
    return render(request, "imports/remembered.html", {"access": access, "tab": "setup", "aliases": aliases})


def _first(lines: list[Words]) -> list[Words]:
    more = len(lines) - MOST_LINES_SHOWN
    if more > 0:
        return [*lines[:MOST_LINES_SHOWN], say("And {count} more.", count=more)]
    return lines
