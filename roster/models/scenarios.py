from django.db import models

from roster.models.units import Unit


class Scenario(models.Model):
    """A period's copy, in a hidden unit of its own, so that the usual pages can change and solve it."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="scenario")
    originals = models.JSONField()  # by subject, the real id for each of the copy's ids
    copied = models.JSONField()  # what the copy held at first: see scenario_changes.state_of
    real_revision = models.PositiveIntegerField()  # of the real draft, when it was copied
    first_revision = models.PositiveIntegerField()  # of the copy's own draft, then

    def __str__(self) -> str:
        return str(self.unit)
