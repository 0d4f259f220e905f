from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from roster.actions import plans as actions
from roster.actions.jobs import start_plan_job
from roster.actions.plan_cover import set_cover
from roster.base.refusal import Refusal
from roster.models.plans import SavedPlan
from roster.reports.exports.excel import CONTENT_TYPE
from roster.reports.exports.plan_workbook import plan_workbook
from roster.reports.plan_outcome import current_job, outcome_of
from roster.web import flash
from roster.web.access import require_site_admin, signed_in
from roster.web.downloads import download
from roster.web.forms.plans import BLANK_PLAN, CoverForm, PlanFileForm, PlanForm, as_fields
from roster.web.pages import confirm_page, form_page, posted, revision_posted
from roster.web.refusals import explained
from scheduler.formats.json_files import PLAN_FILE
from scheduler.staffing.gaps import sentence, title
from scheduler.words import say


@require_safe
def plans(request: HttpRequest) -> HttpResponse:
    require_site_admin(request)
    return render(
        request, "plans/list.html", {"plans": [(each, current_job(each)) for each in SavedPlan.objects.all()]}
    )


def plan(request: HttpRequest, plan_id: int) -> HttpResponse:
    """Posting solves it. To htmx it answers with how the job is going."""
    saved = _authorise(request, plan_id)
    if request.method == "POST":
        start_plan_job(saved=saved, user=signed_in(request))
        return redirect(saved)

    job = current_job(saved)
    if request.htmx:  # type: ignore[attr-defined]
        if job and job.is_active:
            return render(request, "jobs/progress.html", {"job": job})
        return HttpResponseClientRedirect(saved.get_absolute_url())

    goals = [(goal.priority, title(goal), sentence(saved.plan, goal)) for goal in saved.plan.goals]
    context = {
        "saved": saved,
        "plan": saved.plan,
        "job": job,
        "outcome": outcome_of(saved),
        "goals": sorted(goals, key=lambda goal: goal[0]),
    }
    return render(request, "plans/plan.html", context)


def edit_plan(request: HttpRequest, plan_id: int | None = None) -> HttpResponse:
    user = require_site_admin(request)
    saved = None if plan_id is None else _authorise(request, plan_id)
    if request.method == "POST" and "goal_count" not in request.POST:
        raise Refusal(
            say("The page had not finished loading, so nothing was saved. Go back, let it load, and save again.")
        )

    form = PlanForm(
        posted(request), initial=as_fields(saved.plan) | {"revision": saved.revision} if saved else BLANK_PLAN
    )
    if form.is_bound and (redrawn := form.redrawn()):
        if "add" not in request.POST:
            advice = say(
                "The tables now have the new bands. A band that begins at a new time starts blank."
                " Check the figures, and save again."
            )
            flash.warning(request, advice)
        form = redrawn
    elif form.is_valid() and form.plan:
        with explained(request):
            if saved:
                actions.save_plan(saved=saved, revision=revision_posted(request), plan=form.plan)
            saved = saved or actions.create_plan(plan=form.plan)
            if "solve" in request.POST:
                start_plan_job(saved=saved, user=user)
            return redirect(saved)
    back = saved.get_absolute_url() if saved else reverse("plans")
    return render(request, "plans/form.html", {"form": form, "title": str(saved or say("A new plan")), "back": back})


def upload_plan(request: HttpRequest) -> HttpResponse:
    require_site_admin(request)
    form = PlanFileForm(request.POST, request.FILES) if request.method == "POST" else PlanFileForm()
    if form.is_valid():
        return redirect(actions.create_plan(plan=form.cleaned_data["file"]))
    return form_page(request, form, say("Load a plan file"), submit=say("Load"), back=reverse("plans"))


@require_POST
def copy_plan(request: HttpRequest, plan_id: int) -> HttpResponse:
    copy = actions.create_plan(plan=_authorise(request, plan_id).plan)
    flash.success(request, say("The copy is saved as “{copy}”. Edit it here.", copy=copy))
    return redirect("edit-plan", copy.pk)


def delete_plan(request: HttpRequest, plan_id: int) -> HttpResponse:
    saved = _authorise(request, plan_id)
    if request.method == "POST":
        actions.delete_plan(saved=saved)
        return redirect("plans")
    lead = say("Cover that was made from it stays.")
    return confirm_page(
        request, say("Delete “{name}”?", name=saved), lead, say("Delete the plan"), back=saved.get_absolute_url()
    )


@require_safe
def download_plan(request: HttpRequest, plan_id: int) -> HttpResponse:
    saved = _authorise(request, plan_id)
    return download(PLAN_FILE.format(saved.plan), "application/json", f"{saved}.json")


@require_safe
def workbook(request: HttpRequest, plan_id: int) -> HttpResponse:
    saved = _authorise(request, plan_id)
    if (outcome := outcome_of(saved)) is None:
        raise Refusal(say("Solve the plan first."))
    return download(plan_workbook(outcome), CONTENT_TYPE, f"{saved}.xlsx")


def to_cover(request: HttpRequest, plan_id: int, row: int) -> HttpResponse:
    """The address holds her choices, so what she confirms is what was previewed."""
    saved = _authorise(request, plan_id)
    if row >= len(saved.plan.roles):
        raise Http404
    if (outcome := outcome_of(saved)) is None:
        raise Refusal(say("Solve the plan first."))

    form = CoverForm(request.GET or None, user=signed_in(request))
    cover = form.cover(outcome.roles[row]) if form.is_valid() else None
    if cover and request.method == "POST":
        with explained(request):
            if request.POST.get("job") != str(outcome.job.pk):
                raise Refusal(say("The plan has been solved again since. Check its figures."))
            set_cover(cover=cover)
            flash.success(request, say("The cover now has “{cover}”.", cover=cover.name))
            return redirect("cover", cover.access.unit.pk)
    context = {"saved": saved, "role": saved.plan.roles[row], "form": form, "cover": cover, "job": outcome.job}
    return render(request, "plans/cover.html", context)


def _authorise(request: HttpRequest, plan_id: int) -> SavedPlan:
    require_site_admin(request)
    return get_object_or_404(SavedPlan, pk=plan_id)
