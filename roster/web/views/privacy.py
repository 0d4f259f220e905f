import logging

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from roster.actions.audit import audit_export
from roster.actions.privacy import anonymising as actions
from roster.base.refusal import Refusal
from roster.models.units import Membership
from roster.reports.personal_data import personal_data
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.locks import at_one_moment
from roster.web import flash
from roster.web.access import authorise
from roster.web.downloads import download_personal_data
from roster.web.refusals import explained
from roster.web.transactions import makes_own_transactions
from scheduler.words import say

log = logging.getLogger(__name__)


def privacy(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    access, member = _authorise_member(request, unit_id, member_id)
    person = member.person
    if request.method == "POST":
        with explained(request):
            if "sure" not in request.POST:
                raise Refusal(say("Tick the box to say that you are sure. Nothing was changed."))
            name = actions.anonymise(access=access, person=person)
            log.info("User %s anonymised person %s", access.user.pk, person.pk)
            flash.success(request, say("They are now “{name}”.", name=name))
            return redirect("staff", unit_id)
    context = {"access": access, "tab": "staff", "member": member, "obstacle": actions.obstacle(access, person)}
    return render(request, "privacy/person.html", context)


@require_safe
@makes_own_transactions
def export(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    access, member = _authorise_member(request, unit_id, member_id)
    with at_one_moment():
        members = actions.administered(access, member.person)
        data = personal_data(member.person, members)
    for each in members:
        audit_export(access.user, each.unit, each, say("Exported their personal data."))
    log.info("User %s exported person %s", access.user.pk, member.person_id)
    return download_personal_data(data, str(member))


def _authorise_member(request: HttpRequest, unit_id: int, member_id: int) -> tuple[Access, Membership]:
    access = authorise(request, unit_id, Can.HANDLE_PERSONAL_DATA)
    return access, get_object_or_404(access.unit.memberships.select_related("person__user"), pk=member_id)
