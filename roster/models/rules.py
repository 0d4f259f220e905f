from typing import Any

from django.conf import settings
from django.db import models

from roster.models.shaped import shaped
from roster.models.texts import text_column
from roster.models.units import Shift, Unit
from scheduler.parts.fields import LONGEST_NAME
from scheduler.parts.groups import LONGEST_GROUP_NAME, Span
from scheduler.parts.references import GROUP_SIGN

COVER = "cover"  # the kind of rule that has a page of its own


class RuleQuerySet(models.QuerySet["Rule"]):
    def cover(self) -> "RuleQuerySet":
        return self.filter(kind=COVER)

    def other_than_cover(self) -> "RuleQuerySet":
        return self.exclude(kind=COVER)


class Rule(models.Model):
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=LONGEST_NAME)
    enabled = models.BooleanField(default=True)
    locked = models.BooleanField(default=False)
    # The rest of the engine's rule, whose kind gives its shape. It refers to people, shifts and so on by id.
    parameters = shaped(dict[str, Any])

    objects = RuleQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["unit", "name"], name="one_rule_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_cover(self) -> bool:
        return self.kind == COVER


class Group(models.Model):
    """Some shifts, or some dates, that rules can name."""

    class Kind(models.TextChoices):
        SHIFTS = "shift_group", "group of shifts"
        DATES = "date_group", "group of dates"

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="groups")
    kind = models.CharField(max_length=11, choices=Kind)
    name = models.CharField(max_length=LONGEST_GROUP_NAME)
    shifts = models.ManyToManyField(Shift, blank=True, related_name="groups")
    dates = shaped(list[Span], default=list, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["unit", "kind", "name"], name="one_group_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        """What the engine's rules call it."""
        return GROUP_SIGN + self.name

    @property
    def stored_key(self) -> str:
        return f"{GROUP_SIGN}{self.pk}"


class RuleChange(models.Model):
    """One line of a unit's log. It holds words, so it outlives the rule."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="rule_changes")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    rule_name = models.CharField(max_length=LONGEST_NAME)
    before = text_column(default=str, blank=True)  # blank for a new rule
    after = text_column(default=str, blank=True)  # blank for a deleted one

    class Meta:
        ordering = ["-pk"]
