from django.db import models

from roster.models.units import Membership


class Invitation(models.Model):
    """A link that gives one member her account. It is deleted when used, or replaced by a newer one."""

    member = models.OneToOneField(Membership, models.CASCADE, related_name="invitation")
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
