from functools import cached_property

from django.db import models
from django.urls import reverse

from scheduler.formats.json_files import PLAN_FILE
from scheduler.staffing.plan import Plan


class SavedPlan(models.Model):
    data = models.JSONField()  # as in a plan file
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.data["name"]

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @cached_property
    def plan(self) -> Plan:
        return PLAN_FILE.read(self.data, "plan")
