"""How an account shows whose it is, beside a password; and where it is signed in."""

from django.conf import settings
from django.contrib.sessions.base_session import AbstractBaseSession
from django.db import models
from django.utils.translation import gettext_lazy as _

LONGEST_SUBJECT = 255  # that OpenID Connect allows


class Identity(models.Model):
    """Who an account is at the identity provider."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="identities")
    issuer = models.TextField()
    subject = models.CharField(max_length=LONGEST_SUBJECT)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_account_an_identity"),
            models.UniqueConstraint(fields=["issuer", "user"], name="one_identity_an_account"),
        ]


class Factor(models.Model):
    """Something that can serve for the second step of signing in."""

    class Kind(models.TextChoices):
        APP = "app", _("Authenticator app")
        PASSKEY = "passkey", _("Passkey")
        RECOVERY = "recovery", _("Recovery code")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="factors")
    kind = models.CharField(max_length=8, choices=Kind)
    system = models.CharField(max_length=20, blank=True)  # on which a passkey was made, such as Android
    passkey_id = models.TextField(blank=True)
    secret = models.TextField()  # an app's seed, a passkey's public key, or a recovery code's hash
    counter = models.PositiveBigIntegerField(default=0)  # an app's last time step, or a passkey's count of uses
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]


class Session(AbstractBaseSession):
    """Django's, with whose it is, so that she can see and end her own."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="sessions")
