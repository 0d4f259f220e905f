from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from roster.actions import invitations
from roster.actions import staff as actions
from roster.actions.accounts import hand_out_password_path
from roster.actions.privacy import removing
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.leave import Leave
from roster.models.mail import Letter
from roster.models.staff import Invitation
from roster.models.units import Membership
from roster.reports.facts import stages
from roster.reports.rule_book import personal_rules
from roster.reports.staff_list import StaffLine, staff_list
from roster.store.access import Access
from roster.store.bookings import days_of_leave
from roster.store.capabilities import Can
from roster.store.duties import coming_duties
from roster.web import flash, sessions
from roster.web.access import authorise, needs_passwords
from roster.web.forms.accounts import NewAccountForm
from roster.web.forms.staff import MemberForm, SharedPersonForm
from roster.web.pages import choose_unit_page, confirm_page, form_page, posted, recent_changes, report_change, site_url
from roster.web.refusals import explained
from roster.web.transactions import ONCE_FIELD, saves_in_turn
from scheduler import words
from scheduler.words import say, say_n


@require_safe
def staff(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    catalogue = Catalogue(access.unit)
    query = request.GET.get("q", "").strip()
    lines = staff_list(catalogue, query)
    letters = Letter.objects.troubled().filter(invitation__member__unit=access.unit).select_related("invitation")
    unsent = {letter.invitation.member_id: letter for letter in letters if letter.invitation}
    context = {
        "access": access,
        "tab": "staff",
        "members": [(line, access.may_manage(line.member), unsent.get(line.member.pk)) for line in lines],
        "invited": set(Invitation.objects.filter(member__unit=access.unit).values_list("member", flat=True)),
        "query": query,
        "can_mail": settings.MAIL_IS_SET_UP,
        "has_uninvited": bool(_to_invite(access)),
    }
    if access.is_admin:
        context["agency"] = access.unit.memberships.filter(is_agency=True, person__anonymised_at=None).select_related(
            "person"
        )
    return render(request, "staff/list.html", context)


@require_safe
def person(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    """A nurse sees her own."""
    access = authorise(request, unit_id, Can.OPEN_UNIT)
    if not (access.member and access.member.pk == member_id):
        access = authorise(request, unit_id, Can.CHANGE_STAFF)
    catalogue = Catalogue(access.unit)
    if (member := catalogue.members.get(member_id)) is None:
        raise Http404

    year_ago = access.unit.today() - timedelta(days=365)
    hers = Leave.objects.filter(member__person=member.person, last__gte=year_ago).order_by("-first")
    elsewhere = hers.approved().exclude(member=member).values_list("first", "last")  # its type is that unit's to know
    sees_all_rules = access.may(Can.CHANGE_RULES)
    context = {
        "line": StaffLine.of(member, catalogue),
        "stages": stages(member, catalogue)[::-1],
        "rules": personal_rules(catalogue, member, reader=None if sees_all_rules else member),
        "leave": hers.standing().filter(member=member),
        "leave_elsewhere": [words.span_and_year(first, last) for first, last in elsewhere],
        "duties": coming_duties(member),
        "move_url": reverse("move-member-change", args=[unit_id, member_id]),
        "on_leave": days_of_leave(member),
        "may_manage": access.may(Can.CHANGE_STAFF) and access.may_manage(member),
    }
    return render(request, "staff/person.html", {"access": access, "tab": "staff", "member": member, **context})


@saves_in_turn
def edit_member(request: HttpRequest, unit_id: int, member_id: int | None = None) -> HttpResponse:
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    member = _managed(access, member_id) if member_id is not None else Membership(unit=access.unit)
    title = str(member) if member.pk else say("A new person")
    back = reverse("staff", args=[unit_id])
    changes = recent_changes(access, "member", member, stages(member, Catalogue(access.unit))) if member.pk else {}
    former = Catalogue(access.unit).members.get(member.pk) if request.method == "POST" else None
    form = MemberForm(posted(request), instance=member, access=access)
    if form.is_valid():
        with explained(request, form):
            actions.save_member(access=access, member=member, facts=form.cleaned_data, timing=form.timing)
            if former:
                report_change(request, access, former)
            return redirect(back)

    remove = reverse("remove-member", args=[unit_id, member.pk]) if member.pk else None
    context = {"access": access, "tab": "staff", "form": form, "title": title, "member": member, **changes}
    return render(request, "staff/member.html", {**context, "back": back, "remove": remove})


def remove_member(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.CHANGE_STAFF)
    member = _managed(access, member_id)
    back = reverse("staff", args=[unit_id])
    if request.method == "POST":
        with explained(request):
            removing.remove_member(user=access.user, member=member)
        return redirect(back)

    lead = say(
        "Their wishes and leave in this unit go too, and their name is taken out of its notes and logs."
        " Their account is deleted, unless they have another unit or a role in the site."
        " For someone who is leaving, set a last day instead, so that they can be anonymised later."
    )
    if member == access.member and not access.user.is_superuser:
        lead = say("This is you. You will be locked out of the unit, and only someone else can let you back in.")
    return confirm_page(
        request, say("Remove {member}?", member=member), lead, say("Remove them"), access=access, tab="staff", back=back
    )


def unlink_account(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.SET_UP)
    member = _managed(access, member_id)
    back = reverse("edit-member", args=[unit_id, member_id])
    if member.person.user is None:
        return redirect(back)
    if request.method == "POST":
        with explained(request):
            actions.unlink_account(access=access, member=member)
            flash.success(request, say("The account is unlinked. Check the name, and invite the right person."))
        return redirect(back)

    lead = say(
        "The account {username} will no longer be this person in {unit}. The rosters, wishes and leave here stay,"
        " and you can invite the right person. Any other unit stays with the account, and its shifts no longer count"
        " here.",
        username=words.quoted(member.person.user.username),
        unit=access.unit,
    )
    title = say("Unlink {member}'s account?", member=member)
    return confirm_page(request, title, lead, say("Unlink it"), access=access, tab="staff", back=back)


def share_person(request: HttpRequest, unit_id: int, source_id: int | None = None) -> HttpResponse:
    access = authorise(request, unit_id, Can.REACH_PEOPLE)
    if source_id is None:
        return choose_unit_page(request, access, say("Add someone from which unit?"), "staff")

    source = authorise(request, source_id, Can.REACH_PEOPLE).unit
    form = SharedPersonForm(posted(request), unit=access.unit, source=source)
    if form.is_valid():
        with explained(request):
            member = actions.share_person(user=access.user, unit=access.unit, person=form.cleaned_data["member"].person)
            return redirect("edit-member", unit_id, member.pk)

    lead = say("Their published shifts in each unit then count toward rest and hours in the other, and cannot clash.")
    context = {"access": access, "tab": "staff", "back": reverse("staff", args=[unit_id]), "lead": lead}
    return form_page(request, form, say("Add someone from {source}", source=source), submit=say("Add"), **context)


@require_POST
def invite(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.REACH_PEOPLE)
    member = _managed(access, member_id)
    by_mail = settings.MAIL_IS_SET_UP and bool(member.person.email)
    with explained(request):
        if not access.may_speak_for(member.person):
            raise Refusal(
                say("{member} is in other units too, so only the site's admin can invite them.", member=member)
            )
        click = request.POST.get(ONCE_FIELD, "")
        link = invitations.invite(
            user=access.user, member=member, site_url=site_url(request), by_mail=by_mail, click=click
        )
        context = {"member": member, "link": link, "by_mail": by_mail, "days": invitations.LIFE.days}
        return render(request, "staff/invited.html", {"access": access, "tab": "staff", **context})
    return redirect("staff", unit_id)


@require_POST
@needs_passwords
def password_link(request: HttpRequest, unit_id: int, member_id: int) -> HttpResponse:
    """For a site with no mail, or someone with no address. The link opens all of her units, not just this one."""
    access = authorise(request, unit_id, Can.REACH_PEOPLE)
    member = _managed(access, member_id)
    user = member.person.user
    if user and user != access.user and access.may_speak_for(member.person):
        link = site_url(request) + hand_out_password_path(user=access.user, owner=user)
        context = {"access": access, "tab": "staff", "member": member, "link": link}
        return render(request, "staff/password_link.html", context)
    flash.error(request, say("Only the site's admin can make a password link for {member}.", member=member))
    return redirect("staff", unit_id)


@require_POST
def invite_all(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.REACH_PEOPLE)
    members = _to_invite(access) if settings.MAIL_IS_SET_UP else []
    for member in members:
        invitations.invite(user=access.user, member=member, site_url=site_url(request), by_mail=True)
    flash.success(
        request,
        say_n(
            "{count} invitation is being sent. This list shows any that fails.",
            "{count} invitations are being sent. This list shows any that fail.",
            len(members),
        ),
    )
    return redirect("staff", unit_id)


@login_not_required
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    if (invited := invitations.open_invitation(token)) is None:
        return render(request, "accounts/link_gone.html", status=410)

    form = NewAccountForm(posted(request), initial={"username": invited.member.person.email})
    with explained(request):
        if isinstance(request.user, User) and request.method == "POST":
            if "sign_out" in request.POST:
                logout(request)
                return redirect("invitation", token)
            invitations.join(invitation=invited, user=request.user)
            return redirect("home")
        if settings.HAS_PASSWORDS and form.is_valid():
            username = form.cleaned_data["username"]
            password = form.cleaned_data["password1"]
            user = invitations.join_with_new_account(invitation=invited, username=username, password=password)
            # After a double click she lands on the sign-in page, as the browser drops the first answer's cookie.
            flash.success(request, say("Your account is made. Your username is {username}.", username=username))
            return sessions.enter(request, user, goal=reverse("home"))

    context: dict[str, Any] = {"form": form, "member": invited.member}
    if isinstance(request.user, User):
        context["obstacle"] = invitations.obstacle(invited, request.user)
        context["is_hers"] = invitations.is_plainly_for(invited, request.user)
    return render(request, "staff/invitation.html", context)


def _managed(access: Access, member_id: int) -> Membership:
    member = get_object_or_404(access.unit.memberships.select_related("person"), pk=member_id)
    if not access.may_manage(member):
        raise PermissionDenied(say("Only an admin can change another head nurse or an admin."))
    return member


def _to_invite(access: Access) -> list[Membership]:
    waiting = access.unit.memberships.filter(person__user=None).exclude(person__email="")
    uninvited = waiting.exclude(invitation__expires_at__gt=timezone.now()).select_related("person")
    return [member for member in uninvited if not member.has_left and access.may_speak_for(member.person)]
