from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from roster.models.audit import LONGEST_REASON
from roster.reports.publication import Publication
from roster.web.forms.fields import Crispy


class ReasonForm(Crispy, forms.Form):
    """For a roster that breaks musts, or corrects the record."""

    override = forms.BooleanField(
        label=_("Publish it even though it breaks these musts"),
        error_messages={"required": _("Tick this, or mend the roster.")},
    )
    reason = forms.CharField(
        label=_("Why? This is kept with the version."),
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
        error_messages={"required": _("Give your reason.")},
    )

    def __init__(self, *args: Any, publication: Publication, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not publication.draft.breaches_ahead:
            del self.fields["override"]
            if publication.only_clears_leave:
                self.fields["reason"].initial = _("They were absent.")
        if publication.reasons_given:
            self.fields["reason"].initial = str(publication.reasons_given)


class ApprovalForm(Crispy, forms.Form):
    answer = forms.CharField(
        label=_("Your reason, which they will see"),
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
    )
