from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.history import A_DAY
from roster.models.units import Unit
from roster.web.forms.fields import Crispy, DateField, people_picker, side_by_side


class TrailFilter(Crispy, forms.Form):
    """Of one unit's audit trail, or with no unit, of the whole site's."""

    subject = forms.ChoiceField(
        label=_("Subject"), choices=[("", _("Anything")), *AuditEntry.Subject.choices], required=False
    )
    who = forms.TypedChoiceField(label=_("Done by"), coerce=int, required=False)
    person: forms.Field = forms.ModelChoiceField(
        None, label=_("About"), required=False, empty_label=_("Anyone"), widget=people_picker()
    )
    unit: forms.Field = forms.ModelChoiceField(
        Unit.objects.filter(scenario_of=None), label=_("Unit"), required=False, empty_label=_("Any")
    )
    first = DateField(label=_("From"), required=False)
    last = DateField(label=_("Until"), required=False)

    def __init__(self, data: Any, *, unit: Unit | None, entries: QuerySet[AuditEntry]) -> None:
        super().__init__(data)
        self._entries = entries
        self._zone = unit.zone if unit else ZoneInfo("UTC")
        users = User.objects.filter(pk__in=entries.values("user")).select_related("person")
        names = sorted(((user.pk, user.display_name) for user in users), key=lambda each: each[1].casefold())
        self.fields["who"].choices = [("", _("Anyone")), *names]  # type: ignore[attr-defined]
        if unit:
            self.fields["person"].queryset = unit.memberships.by_name()  # type: ignore[attr-defined]
        del self.fields["unit" if unit else "person"]

    def layout(self) -> list[Any]:
        return [side_by_side(*self.fields)]

    @property
    def entries(self) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return self._entries.none()
        data = self.cleaned_data
        asked = {
            "subject": data["subject"],
            "user": data["who"],
            "member": data.get("person"),
            "unit": data.get("unit"),
            "at__gte": data["first"] and datetime.combine(data["first"], time(), self._zone),
            "at__lt": data["last"] and datetime.combine(data["last"] + A_DAY, time(), self._zone),
        }
        found = self._entries.filter(**{name: value for name, value in asked.items() if value})
        return found.select_related("user__person", "unit")
