"""A solved plan, laid out for its page and its workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from roster.models.jobs import Job
from roster.models.plans import SavedPlan
from roster.reports.charts import Chart, bar_chart
from scheduler.staffing.gaps import money, payroll
from scheduler.staffing.judging import Achievement, achievements, on_duty
from scheduler.staffing.plan import Plan, Role
from scheduler.words import Words, say, say_as


@dataclass(frozen=True)
class Staffed:
    plan: Plan
    role: Role
    starters: list[int]

    @property
    def desired(self) -> list[int | None]:
        return [self.role.figure("desired", band) for band in range(len(self.starters))]

    @property
    def on_duty(self) -> list[Fraction]:
        return on_duty(self.role, self.starters)

    @property
    def bands(self) -> list[tuple[Words, int, int | None, Fraction]]:
        times = (band.times for band in self.plan.bands)
        return list(zip(times, self.starters, self.desired, self.on_duty, strict=True))

    @property
    def people(self) -> int:
        return sum(self.starters)

    @property
    def people_desired(self) -> int | None:
        return sum(filter(None, self.desired)) if self.role.desired else None

    @property
    def cost(self) -> Fraction:
        return money(self.role.salary) * self.people

    @property
    def chart(self) -> Chart:
        series: dict[Words, Sequence[float | None]] = {say("Planned"): self.starters}
        if self.role.desired:
            series[say("Desired")] = self.desired
        return bar_chart(
            self.role.title, say("Band"), say("People who start"), [band.times for band in self.plan.bands], series
        )


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    job: Job

    @cached_property
    def roles(self) -> list[Staffed]:
        staff = self.job.result["staff"] or {}
        return [Staffed(self.plan, role, staff[role.department][role.name]) for role in self.plan.roles]

    @property
    def goals(self) -> list[Achievement]:
        return achievements(self.plan, [each.starters for each in self.roles])

    @property
    def payroll(self) -> Fraction:
        return payroll(self.plan, [each.starters for each in self.roles])

    @property
    def sums(self) -> list[tuple[Words, float]]:
        sums = {
            say_as("what all the staff cost", "Payroll"): float(self.payroll),
            say("Target"): self.plan.payroll_target,
            say("Budget"): self.plan.budget,
        }
        return [(title, amount) for title, amount in sums.items() if amount is not None]

    @property
    def left(self) -> Fraction | None:
        return None if self.plan.budget is None else money(self.plan.budget) - self.payroll

    @property
    def payroll_chart(self) -> Chart:
        titles, amounts = zip(*self.sums, strict=True)
        axis = say("Amount, in {money}", money=self.plan.money) if self.plan.money else say("Amount")
        return bar_chart(say("Payroll against the budget"), say("Sum"), axis, titles, {say("Amount"): amounts})


def current_job(saved: SavedPlan) -> Job | None:
    """The last one for the plan as it is now."""
    return saved.jobs.filter(base_revision=saved.revision).last()


def outcome_of(saved: SavedPlan) -> Outcome | None:
    job = current_job(saved)
    return Outcome(saved.plan, job) if job and job.result.get("staff") else None
