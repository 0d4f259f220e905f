from django.db import models
from django.utils import timezone


class Letter(models.Model):
    """An e-mail that has not gone yet. It is deleted once the server has taken it."""

    unit = models.ForeignKey("Unit", models.CASCADE, null=True, related_name="+")  # whose news it is
    to = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    attempts = models.PositiveIntegerField(default=0)
    next_try_at = models.DateTimeField(default=timezone.now, db_index=True)
    woken_at = models.DateTimeField(null=True)  # when a message for it last reached the broker
    error = models.CharField(max_length=200, blank=True)
