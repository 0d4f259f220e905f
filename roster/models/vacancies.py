"""Shifts that a ward needs somebody for, and who has been asked."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from roster.models.rosters import Period
from roster.models.shaped import shaped
from roster.models.site import Tier
from roster.models.units import Membership, Shift, Skill
from scheduler import words
from scheduler.words import Words, say

QUARTER = timedelta(minutes=15)

TIER_PHRASES = {
    Tier.OWN: say("own staff"),
    Tier.POOL: say("the pool"),
    Tier.BANK: say("the bank"),
    Tier.AGENCY: say("an agency"),
}


class Severity(models.IntegerChoices):
    """How short its shift is without it: below the minimum, or by a third of its people, or both."""

    MILD = 1
    SERIOUS = 2
    WORST = 3


class VacancyQuerySet(models.QuerySet["Vacancy"]):
    def open(self) -> "VacancyQuerySet":
        """One whose shift has begun can still be filled for the rest of it."""
        return self.filter(state=Vacancy.State.OPEN, end__gt=timezone.now())

    def in_full(self) -> "VacancyQuerySet":
        return self.select_related("period__unit", "shift", "skill", "absent__person", "taker__person", "taker__unit")


class Vacancy(models.Model):
    """A place for one person on a shift of a published period."""

    class State(models.TextChoices):
        OPEN = "open"
        FILLED = "filled"
        WITHDRAWN = "withdrawn"

    period = models.ForeignKey(Period, models.CASCADE, related_name="vacancies")
    date = models.DateField()
    shift = models.ForeignKey(Shift, models.CASCADE, related_name="+")
    start = models.DateTimeField()
    end = models.DateTimeField(db_index=True)
    skill = models.ForeignKey(Skill, models.SET_NULL, null=True, related_name="+")
    position = models.PositiveSmallIntegerField(null=True)  # its number. It goes to a taker who may fill it.
    absent = models.ForeignKey(Membership, models.SET_NULL, null=True, related_name="+")  # whose shift it was
    severity = models.PositiveSmallIntegerField(choices=Severity, default=Severity.MILD)
    tiers = shaped(list[Tier], default=list)  # those that it has gone out to
    widens_at = models.DateTimeField(null=True, db_index=True)  # when it goes to the next
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    taker = models.ForeignKey(Membership, models.SET_NULL, null=True, related_name="+")  # in her own unit

    objects = VacancyQuerySet.as_manager()

    class Meta:
        ordering = ["start", "pk"]

    def __str__(self) -> str:
        return str(self.in_words)

    def get_absolute_url(self) -> str:
        return reverse("vacancy", args=[self.period.unit_id, self.pk])

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN and self.end > timezone.now()

    @property
    def can_be_cancelled(self) -> bool:
        return self.state == self.State.FILLED and self.taker_id is not None and self.start > timezone.now()

    @property
    def progress(self) -> Words:
        if self.state == self.State.FILLED and self.taker:
            home = "" if self.taker.unit_id == self.period.unit_id else self.taker.unit
            return say(
                "Filled by {nurse}", nurse=words.with_aside(self.taker, say("agency") if self.taker.is_agency else home)
            )
        if not self.is_open:
            ended = {self.State.FILLED: say("Filled"), self.State.WITHDRAWN: say("Withdrawn")}
            return ended.get(self.State(self.state), say("Not filled"))
        if not self.tiers:
            return say("Not offered yet")
        return say("Out to {tiers}", tiers=words.listed(TIER_PHRASES[tier] for tier in self.tiers))

    @property
    def joins_at(self) -> datetime:
        """Of a shift that has begun, someone new works from the next quarter of an hour."""
        late = timezone.now() - self.start
        return self.start + QUARTER * (late // QUARTER + 1) if late >= timedelta() else self.start

    @property
    def times(self) -> Words:
        """While it is open, those that a taker would work."""
        return self.period.unit.times(min(self.joins_at, self.end) if self.is_open else self.start, self.end)

    @property
    def in_words(self) -> Words:
        text = say("{day}, {shift} {times}", day=self.date, shift=self.shift, times=self.times)
        return words.with_aside(text, self.skill.name if self.skill else "")

    @property
    def with_its_unit(self) -> Words:
        return words.at(self.period.unit, self.in_words)


class Offer(models.Model):
    """Someone has been told of a vacancy, or rung about it."""

    class Answer(models.TextChoices):
        AWAITED = "awaited"
        NONE = "none"  # she did not pick up
        DECLINED = "declined"

    vacancy = models.ForeignKey(Vacancy, models.CASCADE, related_name="offers")
    member = models.ForeignKey(Membership, models.CASCADE, related_name="offers")
    answer = models.CharField(max_length=8, choices=Answer, default=Answer.AWAITED)
    noted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["vacancy", "member"], name="one_offer_a_member")]


class FreeTime(models.Model):
    """A day or a night for which a bank nurse wants to hear of vacancies."""

    member = models.ForeignKey(Membership, models.CASCADE, related_name="free_times")
    date = models.DateField()
    is_night = models.BooleanField()

    class Meta:
        ordering = ["date", "is_night"]
        constraints = [models.UniqueConstraint(fields=["member", "date", "is_night"], name="one_free_time")]
