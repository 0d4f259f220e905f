from django.contrib.auth.models import AbstractUser
from django.db import models

LONGEST_LANGUAGE = 20


class User(AbstractUser):
    """An account. A superuser is the site's admin, and so an admin of every unit."""

    language = models.CharField(max_length=LONGEST_LANGUAGE, blank=True)  # blank until her browser has said
    is_demo = models.BooleanField(default=False)
    reset_mailed_at = models.DateTimeField(null=True)

    @property
    def display_name(self) -> str:
        person = getattr(self, "person", None)
        return person.name if person else self.username
