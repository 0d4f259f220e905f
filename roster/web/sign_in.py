"""Who a request is from, and whether she may go further."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.contrib import auth
from django.contrib.auth.middleware import AuthenticationMiddleware, LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import constant_time_compare
from django_htmx.http import HttpResponseClientRedirect

from roster.actions.factors import factors_of
from roster.models.accounts import User
from roster.store.access import is_manager
from roster.web import sessions
from scheduler.words import say

OPEN_WITHOUT_FACTOR = ("security", "add-app", "add-passkey", "language", "sign-out")


class Authenticate(AuthenticationMiddleware):
    def process_request(self, request: HttpRequest) -> None:
        """The session has brought its account. Django decides whatever is less plain."""
        session: Any = request.session
        password = session.get(auth.HASH_SESSION_KEY, "")
        user = session.account
        if user and user.is_active and constant_time_compare(password, user.get_session_auth_hash()):
            request.user = user
        else:
            super().process_request(request)


class SignInRequired(LoginRequiredMiddleware):
    """Every view needs a sign-in, unless it says otherwise. No page is cached, as a ward shares its computers."""

    def process_view(self, request: HttpRequest, view_func: Callable[..., Any], *arguments: Any) -> Any:
        if refused := super().process_view(request, view_func, *arguments):
            return refused
        route = request.resolver_match and request.resolver_match.url_name
        if getattr(view_func, "login_required", True) and route not in OPEN_WITHOUT_FACTOR and owes_factor(request):
            return _sent_to(request, reverse("security")) or redirect("security")
        return None

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        add_never_cache_headers(response)
        if getattr(request, "has_signed_out", False):
            sessions.ask_who_next_time(response)
        return response

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> HttpResponseBase:  # type: ignore[override]
        if request.method == "POST" and request.path == reverse("sign-out"):  # after her sign-in has expired
            sessions.on_sign_out(request)
        htmx = getattr(request, "htmx", None)
        shown = urlsplit(htmx.current_url or "/").path if htmx else "/"
        return _sent_to(request, redirect_to_login(shown).url) or super().handle_no_permission(request, view_func)


def owes_factor(request: HttpRequest) -> bool:
    """Whether she is a manager who has yet to set one up."""
    session: Any = request.session
    user = request.user
    if not (session.managers_need_factor and isinstance(user, User)) or session.get(sessions.IS_EXCUSED):
        return False
    return is_manager(user) and not factors_of(user).exists()


def _sent_to(request: HttpRequest, path: str) -> HttpResponseBase | None:
    """The answer to a script, which would otherwise show that page inside its own."""
    if getattr(request, "htmx", None):
        return HttpResponseClientRedirect(path)
    if request.content_type == "application/json":
        return JsonResponse({"error": str(say("Your sign-in has expired."))}, status=401)
    return None
