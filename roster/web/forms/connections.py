from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.utils.translation import gettext_lazy as _

from roster.actions.tokens import MOST_DAYS, USUAL_DAYS
from roster.models.accounts import User
from roster.models.connections import LONGEST_URL, Event
from roster.store.access import units_of
from roster.web.forms.fields import Crispy, Fold, NameField, side_by_side
from scheduler.parts.fields import LONGEST_NAME
from scheduler.words import say


class TokenForm(Crispy, forms.Form):
    service = UsernameField(
        label=_("Service"),
        max_length=150,
        validators=[User.username_validator],
        help_text=_("The name that the audit trail will show, such as personnel."),
    )
    name = NameField(label=_("What it is for"), max_length=LONGEST_NAME, required=False)
    days = forms.IntegerField(label=_("Days until it expires"), min_value=1, max_value=MOST_DAYS, initial=USUAL_DAYS)
    is_read_only = forms.BooleanField(label=_("It can only read"), required=False, initial=True)
    units = forms.TypedMultipleChoiceField(
        label=_("Only these units"),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple({"data-searchable": ""}),
    )

    def __init__(self, *args: Any, user: User, is_for_service: bool) -> None:
        super().__init__(*args)
        self.fields["units"].choices = [(each.unit.pk, each.unit.name) for each in units_of(user)]  # type: ignore[attr-defined]
        self.fields["service"].widget.attrs["autocomplete"] = "off"  # it is not her own
        if not is_for_service:
            del self.fields["service"]

    def layout(self) -> list[Any]:
        units = Fold(say("Limit it to some units"), "units", in_use=bool(self.data.get("units")))
        return [*self.fields.keys() & {"service"}, side_by_side("name", "days"), "is_read_only", units]


class WebhookForm(Crispy, forms.Form):
    url = forms.CharField(label=_("Address"), max_length=LONGEST_URL, widget=forms.URLInput)
    events = forms.MultipleChoiceField(
        label=_("Tell it when"), choices=Event.choices, initial=Event.values, widget=forms.CheckboxSelectMultiple
    )
