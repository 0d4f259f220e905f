from django.conf import settings
from django.db import models

from roster.models.rosters import Period
from roster.models.shaped import shaped
from roster.models.units import Membership, SheetKind, Shift


class Sheet(models.Model):
    period = models.ForeignKey(Period, models.CASCADE, related_name="sheets")
    member = models.ForeignKey(Membership, models.CASCADE, related_name="sheets")
    kind = models.CharField(max_length=10, choices=SheetKind)
    note = models.TextField(blank=True)
    is_answered = models.BooleanField(default=False)  # until then, it holds only her weekly pattern
    filled_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    reopened_until = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["period", "member"], name="one_sheet_a_period")]


class Wish(models.Model):
    """A score; or, among favourites, a preferred shift or the points of a day off."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="wishes")
    date = models.DateField()
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, related_name="+")  # none is the day off
    value = models.PositiveIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["sheet", "date", "shift"], name="one_wish_a_shift"),
            models.UniqueConstraint(
                fields=["sheet", "date"], condition=models.Q(shift=None), name="one_wish_a_day_off"
            ),
        ]


class WeeklyPattern(models.Model):
    """What she wishes in any week. Each new sheet of hers starts from it."""

    member = models.OneToOneField(Membership, models.CASCADE, related_name="weekly_pattern")
    kind = models.CharField(max_length=10, choices=SheetKind)
    days = shaped(dict[str, dict[str, int]], default=dict)  # by weekday: a value by shift id or "off", as in Wish
