from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from roster.actions.accounts import setup_code
from roster.models.accounts import User
from roster.web.forms.fields import Crispy, LanguageField


class SignInForm(Crispy, auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("That username and password do not match. Check both, and try again."),
    }

    remember = forms.BooleanField(label=_("This is my own device: keep me signed in"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not settings.REMEMBER_DAYS:
            del self.fields["remember"]

    def clean_username(self) -> str:
        """Phones put a capital on the first letter."""
        typed = self.cleaned_data["username"]
        matches = list(User.objects.filter(username__iexact=typed).values_list("username", flat=True))
        return matches[0] if len(matches) == 1 else typed


def _word_password_fields(first: forms.Field, again: forms.Field) -> None:
    first.help_text = _("At least 8 characters, and not a common one.")
    again.label = _("The password again")
    again.help_text = ""


class NewAccountForm(Crispy, auth_forms.UserCreationForm):
    class Meta:
        model = User
        fields = ["username"]
        help_texts = {"username": _("What you will sign in with. An e-mail address will do.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _word_password_fields(self.fields["password1"], self.fields["password2"])


class NewPasswordForm(Crispy, auth_forms.SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _word_password_fields(self.fields["new_password1"], self.fields["new_password2"])


class ChangePasswordForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    pass


class CodeForm(Crispy, forms.Form):
    code = forms.CharField(
        label=_("Code"),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}),
    )


class ForgottenForm(Crispy, forms.Form):
    name = forms.CharField(label=_("Your username or e-mail"), max_length=254)


class EmailForm(Crispy, forms.Form):
    email = forms.EmailField(
        label=_("E-mail"), max_length=254, required=False, help_text=_("For notices, and for a forgotten password.")
    )
    password = forms.CharField(label=_("Your password"), strip=False, widget=forms.PasswordInput)

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, initial={"email": user.email}, **kwargs)
        self.user = user
        if not (settings.HAS_PASSWORDS and user.has_usable_password()):
            del self.fields["password"]

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password."))


class LanguageForm(Crispy, forms.Form):
    language = LanguageField(
        label=_("Language"),
        help_text=_("Of your pages, notices and mail. It sets how dates and times are written, too."),
    )


class FirstAdminForm(NewAccountForm):
    code = forms.CharField(
        label=_("Set-up code"), help_text=_("The command “wardroster setup_link” prints it, as does “serve”.")
    )

    def clean_code(self) -> str:
        if not constant_time_compare(self.cleaned_data["code"].lower(), setup_code()):
            raise forms.ValidationError(_("That is not the code that Wardroster printed."))
        return self.cleaned_data["code"]
