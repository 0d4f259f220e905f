from django.db import models

from roster.models.shaped import shaped


class Submission(models.Model):
    """A form that has just been acted on, with the answer that it gets if it is sent again."""

    key = models.CharField(max_length=64, primary_key=True)  # a keyed hash of all that was sent
    sent_at = models.DateTimeField(db_index=True)
    location = models.TextField(blank=True)  # where it led
    messages = shaped(list[tuple[int, str]], default=list)  # each with its level
