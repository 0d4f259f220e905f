"""How other programs reach the site, and how it reaches them."""

import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from roster.models.mail import LONGEST_ERROR
from roster.models.shaped import shaped, shaped_or_null
from scheduler.parts.fields import LONGEST_NAME

LONGEST_URL = 500
SECRET_PREFIX = "whsec_"


class TokenQuerySet(models.QuerySet["Token"]):
    def working(self) -> "TokenQuerySet":
        return self.filter(revoked_at=None, expires_at__gt=timezone.now(), user__is_active=True)


class Token(models.Model):
    """A key to the API, which can do no more than its account can."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=LONGEST_NAME, blank=True)  # what it is for
    secret_hash = models.CharField(max_length=64, unique=True)
    is_read_only = models.BooleanField(default=False)
    units = shaped_or_null(list[int])  # the ids of those to which it is limited, if it is
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Event(models.TextChoices):
    PUBLISHED = "roster.published", _("A roster is published")
    VACANCY = "vacancy.changed", _("A vacancy is posted, filled, withdrawn or open again")
    SIGNED_OFF = "hours.signed_off", _("A pay period is signed off")


class Webhook(models.Model):
    url = models.CharField(max_length=LONGEST_URL, unique=True)
    events = shaped(list[Event])
    secret = models.CharField(max_length=60)  # that signs what is sent

    class Meta:
        ordering = ["pk"]


class Delivery(models.Model):
    """A line of a webhook's log. While it is still to go, it has a letter in the outbox."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.UUIDField(default=uuid.uuid4)  # the same for each try
    event = models.CharField(max_length=20)
    created_at = models.DateTimeField(auto_now_add=True)
    tries = models.PositiveIntegerField(default=0)
    delivered_at = models.DateTimeField(null=True)
    error = models.CharField(max_length=LONGEST_ERROR, blank=True)  # of its last try

    class Meta:
        ordering = ["-pk"]
