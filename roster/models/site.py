from django.db import models


class Site(models.Model):
    """What is true of this site and of no other. It has one row, which backups carry."""

    calendar_domain = models.CharField(max_length=60)  # ends the id of each calendar event
