from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

LONGEST_LANGUAGE = 20


class SiteRole(models.TextChoices):
    COORDINATOR = "coordinator", _("Coordinator")
    DIRECTOR = "director", _("Director")


class User(AbstractUser):
    """An account. A superuser is the site's admin, and so an admin of every unit."""

    language = models.CharField(max_length=LONGEST_LANGUAGE, blank=True)  # blank until her browser has said
    site_role = models.CharField(max_length=12, choices=SiteRole, blank=True)  # it holds in every unit
    is_demo = models.BooleanField(default=False)
    is_service = models.BooleanField(default=False)  # another program. It has tokens alone, and is an admin of units.
    reset_mailed_at = models.DateTimeField(null=True)

    only_units: frozenset[int] | None = None  # all that she can reach in this request, if its token is limited

    @property
    def display_name(self) -> str:
        person = getattr(self, "person", None)
        return person.name if person else self.username
