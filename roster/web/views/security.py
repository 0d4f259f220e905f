"""Her second factors, her single sign-on and her sessions."""

import base64
import secrets

import pyotp
import segno
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from roster.actions import factors
from roster.actions.accounts import end_sessions
from roster.base.one_time import secret_for
from roster.models.accounts import User
from roster.models.signing_in import Factor
from roster.store.access import units_of
from roster.store.sessions import sessions_of
from roster.web import flash, passkeys, sessions
from roster.web.access import signed_in
from roster.web.forms.accounts import CodeForm
from roster.web.pages import id_posted, posted
from roster.web.refusals import explained
from roster.web.sign_in import owes_factor
from roster.web.views.signing_in import connecting_path
from scheduler.words import say

SEED_BYTES = 20
UNSEEN_CODES = "unseen_codes"  # in a session: the click from which her new recovery codes follow


def security(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    listed = sessions_of(user)
    if "end" in request.POST:
        others = [each for each in listed if each.key != request.session.session_key]
        end_sessions(user=user, keys=[each.key for each in others if request.POST["end"] in (each.mark, "others")])
        flash.success(request, say("You are signed out there."))
        return redirect("security")
    if "remove" in request.POST:
        return sessions.detour_unless_fresh(request) or _remove_factor(request, user)

    issuer = settings.PROVIDER.issuer if settings.PROVIDER else ""
    context = {
        "owes_factor": owes_factor(request),
        "factors": factors.factors_of(user),
        "recovery_codes": user.factors.filter(kind=Factor.Kind.RECOVERY).count(),
        "offers_passkeys": passkeys.are_possible(request),
        "identity": user.identities.filter(issuer=issuer).first(),
        "connecting_path": connecting_path(request),
        "sessions": [(each, each.key == request.session.session_key) for each in listed],
        "unit": next((access.unit for access in units_of(user)), None),  # for its clock
    }
    return render(request, "accounts/security.html", context)


def _remove_factor(request: HttpRequest, user: User) -> HttpResponse:
    with explained(request):
        factors.remove_factor(user=user, factor_id=id_posted(request, "remove"))
        flash.success(request, say("It is removed."))
    return redirect("security")


def add_app(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if detour := sessions.detour_unless_fresh(request):
        return detour

    seed = base64.b32encode(_secret_of_page(request, "app")[:SEED_BYTES]).decode()
    form = CodeForm(posted(request))
    if form.is_valid():
        with explained(request, form):
            factors.add_app(user=user, seed=seed, session_key=request.session.session_key or "", **form.cleaned_data)
            return _after_adding(request, user)

    address = pyotp.TOTP(seed).provisioning_uri(user.username, issuer_name="Wardroster")
    context = {
        "form": form,
        "address": address,
        "picture": segno.make(address).svg_data_uri(scale=5, light="white"),
        "key": " ".join(seed[start : start + 4] for start in range(0, len(seed), 4)),
    }
    return render(request, "accounts/add_app.html", context)


def add_passkey(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if detour := sessions.detour_unless_fresh(request):
        return detour

    challenge = _secret_of_page(request, "passkey")
    if request.method == "POST":
        with explained(request):
            passkey = passkeys.made(request, request.POST.get("passkey", ""), challenge)
            factors.add_passkey(user=user, passkey=passkey, session_key=request.session.session_key or "")
            return _after_adding(request, user)
    context = {"passkey_options": passkeys.how_to_make(request, user, challenge)}
    return render(request, "accounts/add_passkey.html", context)


def recovery_codes(request: HttpRequest) -> HttpResponse:
    """New ones stay on show until she says that she has them."""
    user = signed_in(request)
    if "saved" in request.POST:
        request.session.pop(UNSEEN_CODES, None)
        return redirect("security")
    if detour := sessions.detour_unless_fresh(request):
        return detour

    if request.method == "POST":
        with explained(request):
            return _renew_codes(request, user)
        return redirect("security")
    click = request.session.get(UNSEEN_CODES)
    return render(request, "accounts/recovery_codes.html", {"codes": click and factors.recovery_codes(user, click)})


def _secret_of_page(request: HttpRequest, purpose: str) -> bytes:
    """It stays the same if the page is loaded again, as a phone does while she is in her other app."""
    return bytes.fromhex(secret_for(purpose, request.user.pk, request.session[sessions.SALT]))


def _after_adding(request: HttpRequest, user: User) -> HttpResponse:
    request.session[sessions.SALT] = secrets.token_hex()
    flash.success(request, say("It is added. You will be asked for it when you sign in."))
    if user.factors.filter(kind=Factor.Kind.RECOVERY).exists():
        return redirect("security")
    return _renew_codes(request, user)


def _renew_codes(request: HttpRequest, user: User) -> HttpResponse:
    click = secrets.token_hex()
    factors.renew_recovery_codes(user=user, click=click)
    request.session[UNSEEN_CODES] = click
    return redirect("recovery-codes")
