"""Pauses the sign-in of one name at one address after a few wrong passwords. django-axes keeps the count."""

import logging
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.crypto import salted_hmac

log = logging.getLogger(__name__)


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
