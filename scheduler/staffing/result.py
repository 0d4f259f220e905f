from dataclasses import dataclass
from typing import Any

from scheduler.findings import Finding
from scheduler.parts.fields import plain
from scheduler.result import Status
from scheduler.staffing.gaps import payroll
from scheduler.staffing.judging import levels
from scheduler.staffing.plan import Plan


@dataclass(frozen=True)
class PlanResult:
    plan: Plan
    status: Status
    staff: list[list[int]] | None = None
    conflict: tuple[Finding, ...] = ()

    def as_json(self) -> dict[str, Any]:
        answer: dict[str, Any] = {"status": self.status, "levels": None, "payroll": None, "staff": None}
        if self.staff is not None:
            answer["levels"] = list(map(plain, levels(self.plan, self.staff)))
            answer["payroll"] = plain(payroll(self.plan, self.staff))
            answer["staff"] = {}
            for role, row in zip(self.plan.roles, self.staff, strict=True):
                answer["staff"].setdefault(role.department, {})[role.name] = row
        return answer | {"conflict": [finding.as_json() for finding in self.conflict]}
