"""Beginning a session, and what it knows of how it began."""

import secrets
from datetime import timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.http import url_has_allowed_host_and_scheme, urlencode

from roster.actions.factors import factors_of
from roster.models.accounts import User
from roster.store.access import units_of
from roster.store.capabilities import Can
from roster.store.sessions import BEGAN, began_at
from roster.store.timing import is_any_running
from roster.web import devices, flash, throttle
from scheduler.words import say

# Keys of a session.
HALFWAY = "halfway"  # whose second step it waits for
IS_EXCUSED = "is_excused"  # from having a second factor here, as she came in by a way that has its own
SALT = "salt"  # of the factor that she is setting up

SIGNED_OUT = "signed-out"  # a cookie. The provider then asks who she is, since a ward shares its computers.
SECOND_STEP_WITHIN = timedelta(minutes=10)
FRESH_FOR = timedelta(minutes=15)


class Halfway(NamedTuple):
    user: User
    challenge: bytes  # for a passkey
    remember: bool
    goal: str


def on_sign_in(request: HttpRequest, **details: object) -> None:
    facts = {"system": devices.system_of(request), "address": throttle.address_of(request)}
    request.session[BEGAN] = {"at": timezone.now().isoformat(), **facts}
    request.session[SALT] = secrets.token_hex()


def on_sign_out(request: Any, **details: object) -> None:
    devices.on_sign_out(request)
    request.has_signed_out = True


def ask_who_next_time(response: HttpResponseBase) -> None:
    if settings.PROVIDER:
        response.set_cookie(SIGNED_OUT, "1", secure=settings.SESSION_COOKIE_SECURE, httponly=True, samesite="Lax")


def enter(
    request: HttpRequest, user: User, *, goal: str = "", remember: bool = False, has_second_step: bool = False
) -> HttpResponse:
    """The one way in. If she has a second factor, she is not signed in until she has given it."""
    has_factor = factors_of(user).exists()
    if has_factor and not has_second_step:
        request.session[HALFWAY] = {
            "user": user.pk,
            "password": user.get_session_auth_hash(),
            "until": (timezone.now() + SECOND_STEP_WITHIN).timestamp(),
            "challenge": secrets.token_hex(),
            "remember": remember,
            "goal": goal,
        }
        return redirect("second-step")

    if request.user == user:  # `login` would keep her key, and so make a copy of her cookie fresh too
        request.session.cycle_key()
    login(request, user)
    request.session.pop(HALFWAY, None)
    request.session[IS_EXCUSED] = has_second_step and not has_factor
    if remember:
        request.session.set_expiry(timedelta(days=settings.REMEMBER_DAYS))
    response = redirect(_landing(request, user, goal))
    throttle.mark_known(response, user)
    return response


def halfway(request: HttpRequest) -> Halfway | None:
    """None once she has been too long, or her password has changed."""
    kept = request.session.get(HALFWAY)
    if not kept or kept["until"] < timezone.now().timestamp():
        return None
    user = User.objects.filter(pk=kept["user"], is_active=True).first()
    if user is None or not constant_time_compare(user.get_session_auth_hash(), kept["password"]):
        return None
    return Halfway(user, bytes.fromhex(kept["challenge"]), kept["remember"], kept["goal"])


def _landing(request: HttpRequest, user: User, goal: str) -> str:
    """Whoever leads a ward that is running lands on Today, unless she asked for another page."""
    is_ours = "/" in goal and url_has_allowed_host_and_scheme(goal, request.get_host(), request.is_secure())
    if is_ours and goal != reverse("home"):
        return goal
    led = [access.unit for access in units_of(user) if access.may(Can.SEE_TODAY)]
    return reverse("today" if is_any_running(led) else "home")


def detour_unless_fresh(request: HttpRequest, back: str = "") -> HttpResponse | None:
    """For what would let in someone who found her screen open. She has time to fill in a form that she was shown."""
    began = began_at(request.session)
    allowed = 2 * FRESH_FOR if request.method == "POST" else FRESH_FOR
    if began and timezone.now() - began < allowed:
        return None
    flash.info(request, say("For that, sign in again first."))
    return redirect(f"{reverse('sign-in')}?{urlencode({'again': '1', 'next': back or request.path})}")
