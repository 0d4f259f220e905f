from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """An account. A superuser is the site's admin, and so an admin of every unit."""

    is_demo = models.BooleanField(default=False)
    reset_mailed_at = models.DateTimeField(null=True)

    @property
    def display_name(self) -> str:
        person = getattr(self, "person", None)
        return person.name if person else self.username
