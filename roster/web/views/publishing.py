from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from roster.actions import publishing as actions
from roster.actions.approvals import awaits_approval, needs_an_admin
from roster.base.refusal import Refusal
from roster.bridge.judged import JudgedDraft
from roster.bridge.judges import judge_of
from roster.models.publishing import Receipt, Version
from roster.models.units import Unit
from roster.reports.comparing import compare
from roster.reports.grid import Grid, Report
from roster.reports.logbook import held_lines, pins_at_stake
from roster.reports.publication import Publication, changes_by_nurse
from roster.store.capabilities import Can
from roster.store.drafts import as_roster, with_entries
from roster.store.duties import Published
from roster.store.record import sparing_the_record
from roster.web import flash
from roster.web.access import authorise_period
from roster.web.draft_page import approval_context
from roster.web.forms.publishing import ApprovalForm, ReasonForm
from roster.web.pages import posted, revision_posted
from roster.web.refusals import explained
from roster.web.warnings import causes
from scheduler.words import say, say_n

ADMINS_ASKED = say("Nothing is published yet. The admins have been asked, and it goes out once one approves.")
SECOND_ASKED = say("Nothing is published yet. A second person has been asked, and it goes out once they approve.")


def publish(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    """If she gave a reason, a refusal shows the page afresh with that still in it."""
    access, period = authorise_period(request, unit_id, period_id, Can.PUBLISH)
    if "put_back" in request.POST:
        with explained(request):
            actions.put_back_the_record(period=period, revision=revision_posted(request), user=access.user)
        return redirect("publish", unit_id, period_id)

    publication = Publication(JudgedDraft(period))
    breaches = publication.draft.breaches_ahead
    form = ReasonForm(posted(request), publication=publication) if breaches or publication.corrections else None
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            version = actions.publish(
                period=period,
                revision=revision_posted(request),
                user=access.user,
                reason=form.cleaned_data["reason"] if form else "",
                seen=request.POST.get("breaches", ""),
            )
        except actions.NothingNew as refusal:
            flash.info(request, str(refusal))
            return redirect(period)
        except Refusal as refusal:
            flash.error(request, str(refusal))
            if form is None:
                return redirect(period)
            form = ReasonForm(initial={"reason": form.cleaned_data["reason"]}, publication=publication)
        else:
            if version:
                _report(request, version)
            elif needs_an_admin(publication, access.user):
                flash.warning(request, ADMINS_ASKED)
            else:
                flash.warning(request, SECOND_ASKED)
            return redirect(period)

    context = {
        "period": period,
        "form": form,
        "publication": publication,
        "held": held_lines(period, access.user, publication.draft.entries),
        "can_publish": publication.has_news and not publication.double_bookings,
        "breaches": causes(access, breaches, period=period),
        "awaits_approval": awaits_approval(publication, access.user),
        "needs_an_admin": needs_an_admin(publication, access.user),
        "tells_admins": publication.locked_breaches and not access.may(Can.APPROVE_OVERRIDES),
        **approval_context(access, publication),
    }
    return render(request, "publishing/publish.html", {"access": access, "tab": "unit", **context})


def approval(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    heads_approve = Unit.objects.filter(pk=unit_id, needs_second_approval=True).exists()
    needs = Can.PUBLISH if heads_approve else Can.APPROVE_OVERRIDES
    access, period = authorise_period(request, unit_id, period_id, needs)
    form = ApprovalForm(posted(request))
    if form.is_valid():
        approve = "approve" in request.POST
        with explained(request, form):
            seen = request.POST.get("request", "")
            answer = form.cleaned_data["answer"]
            if version := actions.answer_approval(
                access=access, period=period, seen=seen, approve=approve, answer=answer
            ):
                _report(request, version)
            elif approve:
                flash.success(request, say("It is approved. The roster has changed since, so it is theirs to publish."))
            else:
                flash.success(request, say("It is declined, and nothing was published."))
            return redirect(period)

    draft = JudgedDraft(period)
    context = {"period": period, "form": form, **approval_context(access, Publication(draft))}
    if context["second_approval"]:
        context["grid"] = Grid(draft.ward, draft.roster, draft.speller, draft.entries, Report.of(draft.judged))
        context["breaches"] = causes(access, draft.score.violations, draft.ward, period)
    return render(request, "publishing/approval.html", {"access": access, "tab": "unit", **context})


@require_safe
def versions(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.PUBLISH)
    if (number := request.GET.get("version", "")).isdecimal():
        chosen = get_object_or_404(period.versions, number=number[:9])
        return redirect(f"{chosen.get_absolute_url()}?{request.GET.urlencode()}")

    receipts = Receipt.objects.filter(version__period=period, member__is_agency=False)
    people: dict[Any, bool] = {}
    for receipt in receipts.select_related("member__person"):
        people[receipt.member] = people.get(receipt.member, True) and bool(receipt.acknowledged_at)

    context = {
        "period": period,
        "versions": period.versions.reverse().defer(*Version.LARGE).select_related("published_by__person"),
        "seen": [member for member, has_seen in people.items() if has_seen],
        "waiting": [member for member, has_seen in people.items() if not has_seen and member.person.user_id],
        "no_account": [member for member, has_seen in people.items() if not has_seen and not member.person.user_id],
    }
    return render(request, "publishing/versions.html", {"access": access, "tab": "unit", **context})


def version(request: HttpRequest, unit_id: int, period_id: int, number: int) -> HttpResponse:
    """Judged by the rules that it was made with."""
    access, period = authorise_period(request, unit_id, period_id, Can.PUBLISH)
    shown = get_object_or_404(period.versions, number=number)
    if request.method == "POST":
        with explained(request):
            actions.restore(version=shown, revision=revision_posted(request), user=access.user)
            flash.success(
                request, say("Version {number} is now the draft. Nurses see it once you publish.", number=number)
            )
        return redirect(period)

    against = request.GET.get("against", "")
    other = period.versions.filter(number=against[:9] if against.isdecimal() else number - 1).first()
    new = Published(shown)
    old = other and Published(other)
    judge = judge_of(shown)
    before = as_roster(period, judge.ward, (old or new).cells, new.speller)
    grid = compare(judge, new.speller, before, new.roster, new.entries).grid
    changes = changes_by_nurse(access.unit, old, new) if old else []
    breaches = causes(access, grid.report.score.violations if grid.report else (), judge.ward)
    context = {
        "period": period,
        "version": shown,
        "other": other,
        "grid": grid,
        "changes": changes,
        "pins": pins_at_stake(period, sparing_the_record(period, with_entries(period, new.entries))),
        "breaches": breaches,
    }
    return render(request, "publishing/version.html", {"access": access, "tab": "unit", **context})


def _report(request: HttpRequest, version: Version) -> None:
    if not version.receipts.exists():
        flash.success(request, say("Version {number} is published. It has no news for anyone.", number=version.number))
        return

    untold = version.receipts.filter(member__person__user=None, member__is_agency=False).count()
    if not untold:
        flash.success(
            request, say("Version {number} is published, and the nurses have been told.", number=version.number)
        )
        return

    flash.success(request, say("Version {number} is published.", number=version.number))
    warning = say_n(
        "{count} person has no account, and could not be told. Print the roster, or invite them under Staff.",
        "{count} people have no account, and could not be told. Print the roster, or invite them under Staff.",
        untold,
    )
    flash.warning(request, warning)
