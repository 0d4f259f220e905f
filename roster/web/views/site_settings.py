"""What the site's admin sets for all of it, and what she can do for any account."""

from typing import Any

from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from roster.actions import factors, identities
from roster.actions.accounts import end_sessions
from roster.actions.audit import audit_export, known_as
from roster.actions.privacy import removing
from roster.actions.site_settings import change_site
from roster.models.accounts import User
from roster.models.signing_in import Factor
from roster.models.site import Site
from roster.models.units import Membership
from roster.reports.personal_data import personal_data_of_account
from roster.store.locks import at_one_moment, locked_site
from roster.store.sessions import sessions_of
from roster.web import flash, sessions
from roster.web.access import require_site_admin
from roster.web.downloads import download_personal_data
from roster.web.forms.site_settings import SiteForm
from roster.web.pages import posted
from roster.web.refusals import explained
from roster.web.transactions import makes_own_transactions
from scheduler.words import say

ACCOUNTS_SHOWN = 30


def site_settings(request: HttpRequest) -> HttpResponse:
    user = require_site_admin(request)
    if request.method != "POST":
        return render(request, "settings/site.html", {"form": SiteForm(None, site=Site.objects.get())})

    with transaction.atomic():
        form = SiteForm(posted(request), site=locked_site())
        if form.is_valid():
            with explained(request, form):
                change_site(user=user, facts=form.cleaned_data)
                flash.success(request, say("The settings are saved."))
                return redirect("site-settings")
    return render(request, "settings/site.html", {"form": form})


def _accounts() -> QuerySet[Any]:
    people = User.objects.filter(is_active=True, is_service=False).select_related("person")
    return people.annotate(
        has_factor=Exists(Factor.objects.filter(user=OuterRef("pk"))),
        is_in_a_unit=Exists(Membership.objects.filter(person__user=OuterRef("pk"))),
    )


@require_safe
def accounts(request: HttpRequest) -> HttpResponse:
    """Those that are in no unit come first, as no other page shows them."""
    require_site_admin(request)
    sought = request.GET.get("q", "").replace("\0", "").strip()
    found = _accounts().filter(Q(username__icontains=sought) | Q(person__name__icontains=sought))
    page = Paginator(found.order_by("is_in_a_unit", "username"), ACCOUNTS_SHOWN).get_page(request.GET.get("page"))
    return render(request, "settings/accounts.html", {"page": page, "sought": sought})


def account(request: HttpRequest, account_id: int) -> HttpResponse:
    user = require_site_admin(request)
    owner = get_object_or_404(_accounts(), pk=account_id)
    if detour := sessions.detour_unless_fresh(request):
        return detour
    if request.method == "POST":
        with explained(request):
            return _act_on(request, user, owner)

    context = {
        "owner": owner,
        "members": Membership.objects.filter(person__user=owner).select_related("unit"),
        "has_identity": owner.identities.exists(),
        "sessions": len(sessions_of(owner)),
        "obstacle": removing.obstacle(owner),
    }
    return render(request, "settings/account.html", context)


def _act_on(request: HttpRequest, user: User, owner: User) -> HttpResponse:
    if "reset" in request.POST:
        factors.reset_factors(user=user, owner=owner)
        flash.success(request, say("They can now sign in without a second factor, and add a new one."))
    elif "disconnect" in request.POST:
        identities.disconnect(user=user, owner=owner)
        flash.success(request, say("Their single sign-on is disconnected."))
    elif "end" in request.POST:
        end_sessions(user=owner, keys=list(owner.sessions.values_list("pk", flat=True)))
        flash.success(request, say("They are signed out everywhere."))
    elif "sure" in request.POST:
        removing.erase_account(user=user, owner=owner)
        flash.success(request, say("The account is erased."))
        return redirect("site-accounts")
    return redirect(reverse("site-account", args=[owner.pk]))


@require_safe
@makes_own_transactions
def export_account(request: HttpRequest, account_id: int) -> HttpResponse:
    user = require_site_admin(request)
    owner = get_object_or_404(_accounts(), pk=account_id)
    with at_one_moment():
        data = personal_data_of_account(owner)
    audit_export(user, None, known_as(owner), say("Exported their personal data."))
    return download_personal_data(data, owner.display_name)
