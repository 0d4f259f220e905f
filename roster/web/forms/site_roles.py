from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.utils.translation import gettext_lazy as _

from roster.models.accounts import SiteRole, User
from roster.web.forms.fields import Crispy, LongSelect, side_by_side
from scheduler import words


def account_title(account: User) -> str:
    """Namesakes are told apart by their usernames."""
    if account.display_name == account.username:
        return account.username
    return str(words.with_aside(account.display_name, account.username))


class RoleForm(Crispy, forms.Form):
    """The site's admins are not offered: they can do everything already."""

    account = forms.ChoiceField(label=_("Who"), widget=LongSelect({"data-searchable": "", "class": "form-select"}))
    role = forms.ChoiceField(label=_("Role"), choices=SiteRole.choices)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, auto_id="give_%s", **kwargs)
        accounts = User.objects.filter(is_active=True, is_superuser=False, is_service=False).select_related("person")
        self._accounts = {str(account.pk): account for account in accounts}
        titles = [(key, account_title(account)) for key, account in self._accounts.items()]
        titles.sort(key=lambda each: each[1].casefold())
        self.fields["account"].choices = [("", _("Choose…")), *titles]  # type: ignore[attr-defined]

    def clean_account(self) -> User:
        return self._accounts[self.cleaned_data["account"]]

    def layout(self) -> list[Any]:
        return [side_by_side("account", "role")]


class OutsiderForm(Crispy, forms.Form):
    """For someone who is in no unit."""

    username = UsernameField(label=_("Username"), max_length=150, validators=[User.username_validator])
    role = forms.ChoiceField(label=_("Role"), choices=SiteRole.choices)
    email = forms.EmailField(
        label=_("E-mail"), max_length=254, required=False, help_text=_("For notices, and for a forgotten password.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs["autocomplete"] = "off"  # it is not her own

    def layout(self) -> list[Any]:
        return [side_by_side("username", "role"), "email"]
