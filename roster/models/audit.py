from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from roster.models.texts import text_column
from roster.models.units import Membership, Unit
from scheduler.parts.fields import LONGEST_NAME

LONGEST_REASON = 2000


class AuditEntry(models.Model):
    """One line of the audit trail. It holds words, so it outlives what it is about. Only erasing a name changes one."""

    class Subject(models.TextChoices):
        PEOPLE = "people", _("People")
        TERMS = "terms", _("Terms")
        ROLES = "roles", _("Roles")
        LEAVE = "leave", _("Leave")
        HOURS = "hours", _("Hours")
        MONEY = "money", _("Rates and costs")
        VACANCIES = "vacancies", _("Vacancies and moves")
        SHIFTS = "shifts", _("Shifts")
        COVER = "cover", _("Cover")
        RULES = "rules", _("Rules")
        SETUP = "setup", _("Set-up")
        OVERRIDES = "overrides", _("Overrides")
        CORRECTIONS = "corrections", _("Corrections")
        EXPORTS = "exports", _("Exports")

    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="audit_trail")  # none for the site's own
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    subject = models.CharField(max_length=12, choices=Subject, default=Subject.RULES)
    member = models.ForeignKey(Membership, models.SET_NULL, null=True, related_name="audit_trail")  # whom it is about
    name = models.CharField(max_length=LONGEST_NAME)  # of the thing or the person, at the time
    before = text_column(default=str, blank=True)  # blank for what is new
    after = text_column(default=str, blank=True)  # blank for what is deleted
    holds_from = models.DateField(null=True)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("The audit trail is only ever added to.")
        super().save(*args, **kwargs)

    @property
    def is_about_its_name(self) -> bool:
        """Whether what has that name is itself what was added, changed or deleted, as against her leave, say."""
        if self.member_id and self.subject != self.Subject.PEOPLE:
            return False
        if self.unit_id is None and self.subject == self.Subject.ROLES:
            return False
        return self.subject not in (self.Subject.OVERRIDES, self.Subject.EXPORTS, self.Subject.VACANCIES)
