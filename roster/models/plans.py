from typing import Annotated, Any

from django.db import models
from django.urls import reverse
from pydantic import PlainSerializer, PlainValidator

from roster.models.shaped import shaped
from scheduler.formats.json_files import PLAN_FILE
from scheduler.staffing.plan import Plan


def _read_plan(value: Any) -> Plan:
    return value if isinstance(value, Plan) else PLAN_FILE.read(value, "plan")


StoredPlan = Annotated[Plan, PlainValidator(_read_plan), PlainSerializer(PLAN_FILE.data, dict)]  # as a plan file


class SavedPlan(models.Model):
    data = shaped(StoredPlan)
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.plan.name

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def plan(self) -> Plan:
        return self.data
