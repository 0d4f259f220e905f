from django.db import models
from django.utils import timezone

LONGEST_ERROR = 500


class LetterQuerySet(models.QuerySet["Letter"]):
    def waiting(self) -> "LetterQuerySet":
        return self.filter(failed_at=None)

    def troubled(self) -> "LetterQuerySet":
        """Those that are given up, or whose last try failed."""
        return self.exclude(failed_at=None, error="")


class Letter(models.Model):
    """An e-mail that has not gone. It is deleted once the server has taken it, or a while after it is given up."""

    unit = models.ForeignKey("Unit", models.CASCADE, null=True, related_name="+")  # whose news it is
    invitation = models.ForeignKey("Invitation", models.CASCADE, null=True, related_name="letters")  # whose link it has
    to = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()  # erased when it is given up
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)  # when its link stops working
    attempts = models.PositiveIntegerField(default=0)  # a worker owns the row only for its own attempt
    next_try_at = models.DateTimeField(default=timezone.now, db_index=True)  # a worker that has it keeps this ahead
    failed_at = models.DateTimeField(null=True)  # when it was given up
    error = models.CharField(max_length=LONGEST_ERROR, blank=True)  # the server's last answer, or why there was none

    objects = LetterQuerySet.as_manager()
