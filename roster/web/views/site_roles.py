from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from roster.actions import site_roles as actions
from roster.models.accounts import User
from roster.web import flash
from roster.web.access import require_site_admin
from roster.web.forms.site_roles import OutsiderForm, RoleForm
from roster.web.pages import site_url
from roster.web.refusals import explained
from scheduler.words import say


def site_roles(request: HttpRequest) -> HttpResponse:
    user = require_site_admin(request)
    if "link" in request.POST and settings.HAS_PASSWORDS:
        owner = _chosen(_holders(), request.POST["link"])
        link = site_url(request) + actions.make_password_path(user=user, owner=owner)
        return render(request, "site_roles/password_link.html", {"owner": owner, "link": link})
    if "take" in request.POST:
        owner = _chosen(User.objects.all(), request.POST["take"])
        actions.set_site_role(user=user, owner=owner, role="")
        flash.success(request, say("{who} has no role in the site now.", who=owner.display_name))
        return redirect("site-roles")

    role_form = RoleForm(request.POST if "give" in request.POST else None)
    if role_form.is_valid():
        owner = role_form.cleaned_data["account"]
        actions.set_site_role(user=user, owner=owner, role=role_form.cleaned_data["role"])
        flash.success(request, say("{who} has the role now.", who=owner.display_name))
        return redirect("site-roles")

    account_form = OutsiderForm(request.POST if "create" in request.POST and settings.HAS_PASSWORDS else None)
    if account_form.is_valid():
        with explained(request, account_form):
            owner = actions.create_account(user=user, **account_form.cleaned_data)
            text = say("{who} has an account now. Press “Password link” beside it, and pass that link on.")
            flash.success(request, text.having(who=owner.username))
            return redirect("site-roles")

    holders = sorted(_holders(), key=lambda each: each.display_name.casefold())
    context = {"holders": holders, "role_form": role_form, "account_form": account_form}
    return render(request, "site_roles/list.html", context)


def _holders() -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(site_role="").select_related("person")


def _chosen(accounts: QuerySet[User], number: str) -> User:
    if not (number.isascii() and number.isdecimal()):
        raise Http404
    return get_object_or_404(accounts, pk=number[:18])
