"""A form for each rule kind, which reads as a sentence."""

from roster.rules.forms.base import RuleForm
from roster.rules.forms.cover_rule import CoverForm
from roster.rules.forms.people_rules import AvailabilityForm, BalanceForm, PairingForm, WishesForm
from roster.rules.forms.time_rules import CountForm, RestForm, RotationForm, RunForm, SequenceForm, WeekendsForm

RULE_FORMS: dict[str, type[RuleForm]] = {
    form.kind: form
    for form in (
        *(CountForm, RunForm, RestForm, WeekendsForm, SequenceForm, RotationForm),
        *(AvailabilityForm, PairingForm, CoverForm, WishesForm, BalanceForm),
    )
}
