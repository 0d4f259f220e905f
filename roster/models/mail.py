from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

LONGEST_ERROR = 500
LONGEST_SUBJECT = 200


class Channel(models.TextChoices):
    """Who takes a letter. Each push service is one, so that none waits for another."""

    MAIL = "mail", _("The mail server")
    TEXT = "text", _("The gateway for texts")
    APPLE = "apple", _("Apple's push service")
    GOOGLE = "google", _("Google's push service")
    MICROSOFT = "microsoft", _("Microsoft's push service")
    MOZILLA = "mozilla", _("Mozilla's push service")
    WEBHOOK = "webhook", _("A webhook's receiver")


class LetterQuerySet(models.QuerySet["Letter"]):
    def waiting(self) -> "LetterQuerySet":
        return self.filter(failed_at=None)

    def troubled(self) -> "LetterQuerySet":
        """Those that are given up, or whose last try failed."""
        return self.exclude(failed_at=None, error="")


class Letter(models.Model):
    """An e-mail, push, text or webhook that has not gone. It is deleted once taken, or a while after it is given up."""

    channel = models.CharField(max_length=10, choices=Channel, default=Channel.MAIL)
    unit = models.ForeignKey("Unit", models.CASCADE, null=True, related_name="+")  # whose news it is
    invitation = models.ForeignKey("Invitation", models.CASCADE, null=True, related_name="letters")  # whose link it has
    notice = models.ForeignKey("Notice", models.CASCADE, null=True, related_name="+")  # of which it is an alert
    # With a constraint, a device that went at the same moment would undo the sick call that it was to be told of.
    device = models.ForeignKey("Device", models.CASCADE, null=True, db_constraint=False, related_name="+")
    delivery = models.OneToOneField("Delivery", models.CASCADE, null=True, related_name="letter")  # its line in the log
    to = models.CharField(max_length=254)  # an address, a number, or a host
    subject = models.CharField(max_length=LONGEST_SUBJECT)
    body = models.TextField()  # erased when it is given up
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)  # when its link stops working, or its news is too late
    attempts = models.PositiveIntegerField(default=0)  # a worker owns the row only for its own attempt
    next_try_at = models.DateTimeField(default=timezone.now, db_index=True)  # a worker that has it keeps this ahead
    failed_at = models.DateTimeField(null=True)  # when it was given up
    error = models.CharField(max_length=LONGEST_ERROR, blank=True)  # the server's last answer, or why there was none

    objects = LetterQuerySet.as_manager()
