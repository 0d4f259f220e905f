from django import forms
from django.utils.translation import gettext_lazy as _

TIME_LIMITS = {
    10: _("10 seconds"),
    30: _("30 seconds"),
    60: _("1 minute"),
    120: _("2 minutes"),
    300: _("5 minutes"),
    900: _("15 minutes"),
}


class GenerateForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("Search for up to"),
        choices=TIME_LIMITS,
        coerce=int,
        initial=60,
        widget=forms.Select({"class": "form-select"}),
    )
