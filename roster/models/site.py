from django.db import models
from django.utils.translation import gettext_lazy as _

from roster.models.shaped import shaped


class Tier(models.TextChoices):
    """Those to whom a vacancy can go out."""

    OWN = "own", _("Own staff")
    POOL = "pool", _("The pool")
    BANK = "bank", _("The bank")
    AGENCY = "agency", _("An agency")


def every_tier() -> list[str]:
    return list(Tier.values)


class Site(models.Model):
    """What is true of this site and of no other. It has one row, which backups carry."""

    calendar_domain = models.CharField(max_length=60)  # ends the id of each calendar event
    tiers = shaped(list[Tier], default=every_tier)  # in the order in which vacancies go out
    tier_hours = models.PositiveSmallIntegerField(default=12)  # the longest that each has before the next hears
    managers_need_factor = models.BooleanField(default=False)

    # For how many days each is kept. With none, it is kept for good.
    job_days = models.PositiveSmallIntegerField(null=True)
    proposal_days = models.PositiveSmallIntegerField(null=True)
    edit_days = models.PositiveSmallIntegerField(null=True)
    notice_days = models.PositiveSmallIntegerField(null=True)

    # Of the nightly backups.
    backed_up_at = models.DateTimeField(null=True)
    backup_error = models.TextField(blank=True)  # of the last try
