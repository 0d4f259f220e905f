from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from roster.models.site import Site
from roster.web.forms.fields import Crispy, FieldText, paragraph, side_by_side
from roster.web.forms.merging import Merging
from scheduler.words import say

FEWEST_DAYS = 7
MOST_DAYS = 10_000


def _days(label: FieldText) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, min_value=FEWEST_DAYS, max_value=MOST_DAYS)


class SiteForm(Merging, Crispy, forms.Form):
    managers_need_factor = forms.BooleanField(
        label=_("Managers need a second factor"),
        required=False,
        help_text=_("Head nurses, admins, coordinators and directors must then add one before they go on."),
    )
    job_days = _days(_("Days to keep searches"))
    proposal_days = _days(_("Days to keep proposals"))
    edit_days = _days(_("Days to keep edits"))
    notice_days = _days(_("Days to keep notices"))

    def __init__(self, *args: Any, site: Site) -> None:
        super().__init__(*args, initial={name: getattr(site, name) for name in self.base_fields})

    def layout(self) -> list[Any]:
        retention = say(
            "What has no figure below is kept for good, as published rosters and the audit trail always are."
            " The days count from a period's end, or from when a notice was sent. Deleting cannot be undone, and a"
            " search can be run again for a dispute only while it and its proposal are kept."
        )
        return [
            "managers_need_factor",
            paragraph(retention, "aside"),
            side_by_side("job_days", "proposal_days"),
            side_by_side("edit_days", "notice_days"),
        ]
