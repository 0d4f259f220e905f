from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from roster.actions import accounts as actions
from roster.web import flash, sessions
from roster.web.access import needs_passwords, signed_in
from roster.web.forms import accounts as forms
from roster.web.pages import form_page, posted
from roster.web.refusals import explained
from scheduler import words
from scheduler.words import say


@login_not_required
def first_admin(request: HttpRequest) -> HttpResponse:
    if not actions.needs_first_admin():
        return redirect("sign-in")
    form = forms.FirstAdminForm(posted(request), initial={"code": request.GET.get("code", "")})
    if form.is_valid():
        with explained(request):
            data = form.cleaned_data
            user = actions.create_first_admin(username=data["username"], password=data["password1"])
            flash.success(request, say("Your account is made. Your username is {username}.", username=data["username"]))
            return sessions.enter(request, user)
        return redirect("home")
    lead = say("This site has no admin yet. Make your account, and then set up your first unit.")
    return form_page(request, form, say("Welcome to Wardroster"), lead=lead, submit=say("Make me the admin"))


def account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = forms.EmailForm(posted(request), user=user)
    if form.is_valid():
        if "password" not in form.fields and (detour := sessions.detour_unless_fresh(request)):
            return detour
        actions.change_email(user=user, email=form.cleaned_data["email"])
        flash.success(request, say("Your e-mail address is saved."))
        return redirect("account")
    language_form = forms.LanguageForm(initial={"language": words.current_language()})
    context = {"form": form, "language_form": language_form, "title": say("Your account")}
    return render(request, "accounts/account.html", context)


@require_POST
def language(request: HttpRequest) -> HttpResponse:
    form = forms.LanguageForm(request.POST)
    if form.is_valid() and form.cleaned_data["language"]:
        actions.change_language(user=signed_in(request), language=form.cleaned_data["language"])
    else:
        flash.error(request, say("Choose a language from the list."))
    return redirect("account")


@method_decorator(needs_passwords, name="dispatch")
class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    form_class = forms.ChangePasswordForm
    template_name = "form_page.html"
    title = _("Change your password")
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed.")


@login_not_required
@needs_passwords
def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not settings.MAIL_IS_SET_UP:
        return render(request, "accounts/no_mail.html")
    form = forms.ForgottenForm(posted(request))
    if form.is_valid():
        actions.mail_password_link(name=form.cleaned_data["name"])
        # The same words for every request, so that they tell nothing of the account.
        advice = say(
            "If that account has an e-mail address, it is sent a link, but only one in {minutes} minutes."
            " If you have just asked, use the first link, or wait and ask again. If none comes, ask your head nurse.",
            minutes=actions.RESET_PAUSE // timedelta(minutes=1),
        )
        flash.success(request, advice)
        return redirect("sign-in")
    return form_page(request, form, say("Forgot your password?"), submit=say("Send me a link"), back=reverse("sign-in"))


@method_decorator([login_not_required, needs_passwords], name="dispatch")
class ResetPassword(auth_views.PasswordResetConfirmView):
    form_class = forms.NewPasswordForm
    title = _("Choose a new password")
    success_url = reverse_lazy("home")

    def form_valid(self, form: Any) -> HttpResponse:
        super().form_valid(form)
        flash.success(self.request, say("Your password is changed."))
        return sessions.enter(self.request, form.user)

    def get_template_names(self) -> list[str]:
        return ["form_page.html" if self.validlink else "accounts/link_gone.html"]
