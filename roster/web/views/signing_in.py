"""The ways in: a password, the identity provider, and a link for an emergency; and the second step."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import Resolver404, resolve, reverse
from django.utils.crypto import constant_time_compare
from django.utils.decorators import method_decorator
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from roster.actions import accounts, factors, identities, invitations
from roster.base.one_time import secret_for
from roster.base.provider import SITE_ADMIN, Provider
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.signing_in import Factor
from roster.models.staff import Invitation
from roster.web import flash, passkeys, provider, sessions, throttle
from roster.web.forms.accounts import CodeForm, SignInForm
from roster.web.pages import confirm_page
from roster.web.refusals import explained
from roster.web.transactions import makes_own_transactions
from scheduler.words import say, say_n

ERRAND = "errand"  # in a session: why she went to the provider


@method_decorator(login_not_required, name="dispatch")
class SignIn(auth_views.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.redirect_authenticated_user = "again" not in request.GET
        return super().dispatch(request, *args, **kwargs)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        gets_admin_by_group = settings.PROVIDER and SITE_ADMIN in settings.PROVIDER.groups
        if accounts.needs_first_admin() and not gets_admin_by_group:
            return redirect("first-admin")
        return super().get(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        return {"username": self.request.user.get_username()}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not settings.HAS_PASSWORDS:
            return redirect("sign-in")
        if wait := throttle.take_turn(request):
            text = say("Many wrong passwords are being tried here. Wait {seconds} seconds, and try again.")
            flash.error(request, text.having(seconds=wait))
            form = SignInForm(request, initial={"username": request.POST.get("username", "")})
            response = self.render_to_response(self.get_context_data(form=form), status=429)
            response["Retry-After"] = wait
            return response
        return super().post(request, *args, **kwargs)

    def form_invalid(self, form: Any) -> HttpResponse:
        throttle.count_wrong_password(self.request)
        return super().form_invalid(form)

    def form_valid(self, form: Any) -> HttpResponse:
        throttle.give_turn_back(self.request)
        remember = bool(form.cleaned_data.get("remember"))
        return sessions.enter(self.request, form.get_user(), goal=self.get_redirect_url(), remember=remember)


@login_not_required
def second_step(request: HttpRequest) -> HttpResponse:
    if (halfway := sessions.halfway(request)) is None:
        return redirect("sign-in")

    user = halfway.user
    answer = request.POST.get("passkey")
    form = CodeForm(request.POST if request.method == "POST" and not answer else None)
    with explained(request, form):
        if answer:
            passkeys.check_use(request, user, answer, halfway.challenge)
        elif form.is_valid():
            _use_code(request, user, form.cleaned_data["code"])
        if answer or form.is_valid():
            return sessions.enter(request, user, goal=halfway.goal, remember=halfway.remember, has_second_step=True)

    context = {
        "form": form,
        "has_app": user.factors.filter(kind=Factor.Kind.APP).exists(),
        "passkey_options": passkeys.how_to_use(request, user, halfway.challenge),
    }
    return render(request, "accounts/second_step.html", context)


def _use_code(request: HttpRequest, user: User, code: str) -> None:
    if factors.use_code(user=user, code=code) == Factor.Kind.RECOVERY:
        text = say_n("You have {count} recovery code left.", "You have {count} recovery codes left.")
        flash.warning(request, text.having(count=user.factors.filter(kind=Factor.Kind.RECOVERY).count()))


def connecting_path(request: HttpRequest) -> str:
    """Only her own page can start this, as the link holds for her session alone."""
    return f"{reverse('provider')}?{urlencode({'connect': _connecting_key(request)})}"


def _connecting_key(request: HttpRequest) -> str:
    return secret_for("connect", request.user.pk, request.session.session_key or "")


@makes_own_transactions
@login_not_required
@require_safe
def to_provider(request: HttpRequest) -> HttpResponse:
    """It is a link and no form, since the content security policy keeps a form from leading elsewhere."""
    chosen = _provider()
    is_connecting = constant_time_compare(request.GET.get("connect", ""), _connecting_key(request))
    if is_connecting and (detour := sessions.detour_unless_fresh(request, reverse("security"))):
        return detour

    request.session[ERRAND] = {"goal": request.GET.get("next", ""), "connects": is_connecting}
    asks_again = sessions.SIGNED_OUT in request.COOKIES or request.user.is_authenticated
    with explained(request):
        return provider.send_to_provider(request, chosen, asks_again=asks_again)
    return redirect("sign-in")


@makes_own_transactions
@login_not_required
@require_safe
def from_provider(request: HttpRequest) -> HttpResponse:
    chosen = _provider()
    errand = request.session.pop(ERRAND, {"goal": "", "connects": False})
    invitation = _invitation_at(errand["goal"])
    try:
        claims = provider.claims_from(request, chosen, was_asked_again=request.user.is_authenticated)
        vouched = provider.vouched_in(claims, chosen)
        if errand["connects"] and isinstance(request.user, User):
            identities.connect(user=request.user, vouched=vouched)
            flash.success(request, say("You can now sign in with it."))
            return redirect("security")
        user = identities.account_for(vouched=vouched, invitation=invitation)
    except Refusal as refusal:
        flash.error(request, str(refusal))
        response: HttpResponse = redirect("security" if errand["connects"] else "sign-in")
        sessions.ask_who_next_time(response)
        return response

    has_joined = invitation and not _invitation_at(errand["goal"])
    goal = "" if has_joined else errand["goal"]
    has_bare_password = settings.HAS_PASSWORDS and user.has_usable_password() and not factors.factors_of(user).exists()
    has_second_step = provider.has_second_step(claims) and not has_bare_password
    response = sessions.enter(request, user, goal=goal, has_second_step=has_second_step)
    response.delete_cookie(sessions.SIGNED_OUT)
    return response


def _provider() -> Provider:
    if settings.PROVIDER is None:
        raise Http404
    return settings.PROVIDER


def _invitation_at(path: str) -> Invitation | None:
    try:
        route = resolve(path)
    except Resolver404:
        return None
    return invitations.open_invitation(route.kwargs["token"]) if route.url_name == "invitation" else None


@login_not_required
def emergency(request: HttpRequest, token: str) -> HttpResponse:
    """Opening it uses nothing up, since a chat program may open a link before she does."""
    if (owner := accounts.emergency_owner(token)) is None:
        return render(request, "accounts/link_gone.html", status=410)
    if request.method == "POST":
        accounts.use_emergency_link(owner=owner)
        return sessions.enter(request, owner, has_second_step=True)

    lead = say("This signs you in as {username}, and the audit trail will say so.", username=owner.username)
    return confirm_page(request, say("Emergency sign-in"), lead, say("Sign in"), back=reverse("sign-in"))
