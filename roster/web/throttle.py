"""Slows the guessing of passwords.

One name at one address is paused after a few wrong ones, which django-axes counts. Where many are wrong, whatever
their names, tries take turns. A browser in which someone has signed in is counted apart from its address, so that
nobody can keep a hospital out by guessing from inside it.
"""

import logging
from datetime import timedelta
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any, NamedTuple

from axes.backends import AxesStandaloneBackend
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.crypto import salted_hmac

from roster.base import counters
from roster.models.accounts import User

KNOWN = "known"  # a cookie, with the last account that signed in
KNOWN_FOR = timedelta(days=400)
COUNTED_SECONDS = 15 * 60

log = logging.getLogger(__name__)


class Allowance(NamedTuple):
    wrong: int  # passwords, before the turns begin
    seconds: int  # from one turn to the next


FOR_ONE_SOURCE = Allowance(30, 5)
FOR_ALL_STRANGERS = Allowance(300, 1)


def take_turn(request: HttpRequest) -> int:
    """The seconds that she must wait before she may try a password; 0 if she need not."""
    for source, allowance in _sources(request).items():
        is_crowded = counters.counted(f"wrong {source}") >= allowance.wrong
        if is_crowded and counters.count(f"turn {source}", allowance.seconds) > 1:
            return allowance.seconds
    return 0


def give_turn_back(request: HttpRequest) -> None:
    """A right password holds nobody up."""
    for source in _sources(request):
        counters.forget(f"turn {source}")


def count_wrong_password(request: HttpRequest) -> None:
    for source, allowance in _sources(request).items():
        if counters.count(f"wrong {source}", COUNTED_SECONDS) == allowance.wrong:
            log.warning("After many wrong passwords, sign-ins from %s take turns", source)


def mark_known(response: HttpResponse, user: User) -> None:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_signed_cookie(KNOWN, str(user.pk), max_age=KNOWN_FOR, secure=secure, httponly=True, samesite="Lax")


def _sources(request: HttpRequest) -> dict[str, Allowance]:
    if account := request.get_signed_cookie(KNOWN, None):
        return {f"the browsers of user {account}": FOR_ONE_SOURCE}
    return {address_of(request): FOR_ONE_SOURCE, "all new browsers": FOR_ALL_STRANGERS}


class ThrottledBackend(AxesStandaloneBackend, ModelBackend):
    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> Any:
        AxesStandaloneBackend.authenticate(self, request, *args, **credentials)  # raises during a pause
        return ModelBackend.authenticate(self, request, *args, **credentials)


class EndPause:
    """Django tells each password validator of a new password, however it was set."""

    def validate(self, password: str, user: Any = None) -> None:
        pass

    def get_help_text(self) -> str:
        return ""

    def password_changed(self, password: str, user: Any) -> None:
        reset(username=_hashed(user.username))


def name_tried(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return _hashed(str((credentials or request.POST).get("username") or ""))


def _hashed(name: str) -> str:
    """People type their password there by mistake."""
    return salted_hmac("sign-in", name.casefold(), algorithm="sha256").hexdigest()


def address_of(request: HttpRequest) -> str:
    """As our own proxies saw it. What the browser itself claims is ignored."""
    hops = [*request.headers.get("X-Forwarded-For", "").split(","), request.META.get("REMOTE_ADDR", "")]
    hop = hops[max(0, len(hops) - 1 - settings.PROXIES)].strip()
    try:
        address = ip_address(hop.partition(":")[0] if hop.count(":") == 1 else hop.lstrip("[").partition("]")[0])
    except ValueError:
        return "0.0.0.0"
    if isinstance(address, IPv6Address):  # one household has a whole /64
        return str(address.ipv4_mapped or ip_network((address.packed, 64), strict=False).network_address)
    return str(address)


def paused(request: HttpRequest, *details: object) -> HttpResponse:
    log.warning("A sign-in from %s is paused after wrong passwords", address_of(request))
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/paused.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response
