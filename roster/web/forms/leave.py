from typing import Any

from django import forms
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _

from roster.models.leave import KINDS
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.web.forms.fields import Crispy, DateField, people_picker, side_by_side
from scheduler.parts.staff import Leave as EngineLeave


class LeaveForm(Crispy, forms.Form):
    """A nurse asks for her own. A head nurse records anyone's."""

    member: forms.Field = forms.ModelChoiceField(
        label=_("Who"), queryset=None, empty_label=_("Choose…"), widget=people_picker()
    )
    kind = forms.ChoiceField(label=_("Type"), choices=[(kind, lazystr(title)) for kind, title in KINDS.items()])
    first = DateField(label=_("First day"))
    last = DateField(label=_("Last day"), required=False, help_text=_("Leave it blank for one day."))
    reason = forms.CharField(
        label=_("A note, if you like"), required=False, max_length=1000, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["member"].queryset = access.unit.memberships.ever_rostered().by_name()  # type: ignore[attr-defined]
        if not access.may(Can.CHANGE_STAFF):
            del self.fields["member"]

    def layout(self) -> list[Any]:
        return [
            side_by_side(*(name for name in ("member", "kind") if name in self.fields)),
            side_by_side("first", "last"),
            "reason",
        ]

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        data["last"] = data["last"] or data["first"]
        self.checked(lambda: EngineLeave(first=data["first"], last=data["last"]))


class AnswerForm(Crispy, forms.Form):
    answer = forms.CharField(
        label=_("Your reason, which they will see"), required=False, max_length=1000, widget=forms.Textarea({"rows": 2})
    )
    seen_as = forms.CharField(widget=forms.HiddenInput)
