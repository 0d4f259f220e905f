from typing import Any

from django.db import models

from roster.models.history import UNARCHIVED, Archivable, Dated
from roster.models.shaped import shaped
from roster.models.units import Shift, Unit
from scheduler.parts.fields import LONGEST_NAME
from scheduler.parts.groups import LONGEST_GROUP_NAME, Span
from scheduler.parts.references import GROUP_SIGN

COVER = "cover"  # the kind of rule that has a page of its own


class Rule(Archivable, Dated):
    DATED = {"edition": dict[str, Any] | None}

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=LONGEST_NAME)
    enabled = models.BooleanField(default=True)
    locked = models.BooleanField(default=False)
    # The rest of the engine's rule, whose kind gives its shape. It refers to people, shifts and so on by id.
    parameters = shaped(dict[str, Any])

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["unit", "name"], condition=UNARCHIVED, name="one_rule_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_cover(self) -> bool:
        return self.kind == COVER

    @property
    def edition(self) -> dict[str, Any] | None:
        """All of it that changes from a day. None before it is added, and once it is deleted."""
        return None if self.archived else {"parameters": self.parameters, "enabled": self.enabled}

    @edition.setter
    def edition(self, edition: dict[str, Any] | None) -> None:
        self.archived = edition is None
        if edition:
            self.parameters = edition["parameters"]
            self.enabled = edition["enabled"]


class Group(Archivable):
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
        constraints = [
            models.UniqueConstraint(fields=["unit", "kind", "name"], condition=UNARCHIVED, name="one_group_a_name")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        """What the engine's rules call it."""
        return GROUP_SIGN + self.name

    @property
    def stored_key(self) -> str:
        return f"{GROUP_SIGN}{self.pk}"
