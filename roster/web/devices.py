"""Which device a browser is. Its cookie outlasts a sign-in, since alerts go on after one has expired."""

from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from roster.actions.alerts import release_browser
from roster.models.accounts import User
from roster.models.alerts import Device

COOKIE = "device"
KEPT_FOR = timedelta(days=400)  # the longest that browsers allow
SYSTEMS = ("iPhone", "iPad", "Android", "Windows", "Mac", "Linux")  # in this order, since a phone names two


def token_of(request: HttpRequest) -> str:
    token = request.COOKIES.get(COOKIE, "")
    return token if token.isalnum() else ""


def system_of(request: HttpRequest) -> str:
    agent = request.headers.get("User-Agent", "")
    return next((system for system in SYSTEMS if system in agent), "")


def mark_browser(response: HttpResponse, device: Device) -> None:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(COOKIE, device.token, max_age=KEPT_FOR, secure=secure, httponly=True, samesite="Lax")


def on_sign_in(request: HttpRequest, user: User, **details: object) -> None:
    """Whoever had the browser before gets no more alerts on it."""
    if token := token_of(request):
        release_browser(token=token, unless_of=user)


def on_sign_out(request: HttpRequest) -> None:
    if token := token_of(request):
        release_browser(token=token)
