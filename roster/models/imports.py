from typing import Annotated, Literal, NamedTuple

from django.conf import settings
from django.db import models
from django.urls import reverse

from roster.models.rosters import Period
from roster.models.shaped import BY_NAME, shaped
from roster.models.units import Unit
from scheduler.parts.fields import LONGEST_NAME

LONGEST_MEANING = 30
SKIP = "skip"  # the meaning of a name, skill or contract that is to be left out


class Answer(NamedTuple):
    """What she has said that some text in the file means, as in Alias."""

    subject: str
    text: str
    meaning: str


StoredAnswers = list[Annotated[Answer, BY_NAME]]
ReadingSetting = Literal["tab", "code_page", "has_header"]
ReadingSettings = dict[ReadingSetting, str]


class Upload(models.Model):
    """A file that waits to be previewed and applied. It is kept no longer than that takes."""

    class Kind(models.TextChoices):
        STAFF = "staff", "staff list"
        ROSTER = "roster", "roster"
        HISTORY = "history", "days before"
        WISHES = "wishes", "wishes"

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="uploads")
    period = models.ForeignKey(Period, models.CASCADE, null=True, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=LONGEST_NAME)
    content = models.BinaryField()
    settings = shaped(ReadingSettings, default=dict)
    answers = shaped(StoredAnswers, default=list)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    def get_absolute_url(self) -> str:
        return reverse("preview-import", args=[self.unit_id, self.pk])


class Alias(models.Model):
    """What some text means in this unit's spreadsheets."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="aliases")
    subject = models.CharField(max_length=10)  # name, code, wish, column, skill or contract
    text = models.CharField(max_length=LONGEST_NAME)  # folded
    meaning = models.CharField(max_length=LONGEST_MEANING)  # the id of a member, shift, skill or contract; or a word

    class Meta:
        ordering = ["subject", "text"]
        constraints = [models.UniqueConstraint(fields=["unit", "subject", "text"], name="one_alias_a_text")]
