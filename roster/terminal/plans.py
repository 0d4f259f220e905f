"""A staffing plan, for a person at a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table

from roster.terminal.display import show_findings, spelt_levels
from scheduler import words
from scheduler.staffing.gaps import payroll
from scheduler.staffing.judging import achievements, levels, on_duty
from scheduler.staffing.result import PlanResult


def show_plan(screen: Console, result: PlanResult) -> None:
    plan = result.plan
    staff = result.staff
    screen.print(plan.name, style="bold")
    if staff is None:
        return show_findings(screen, "Infeasible: these musts cannot all hold together.", result.conflict)

    table = Table("People who start (desired)", *(str(band.times) for band in plan.bands), "All", box=box.SIMPLE_HEAD)
    for role, row in zip(plan.roles, staff, strict=True):
        wanted = (role.figure("desired", band) for band in range(len(row)))
        cells = (f"{n}" if desired is None else f"{n} ({desired})" for n, desired in zip(row, wanted, strict=True))
        table.add_row(role.title, *cells, str(sum(row)))
        if role.stay_on:
            table.add_row("  on duty", *(str(words.number(n)) for n in on_duty(role, row)), style="dim")

    goals = Table("Priority", "Goal", "Target", "Reached", box=box.SIMPLE_HEAD)
    for goal in achievements(plan, staff):
        goals.add_row(str(goal.priority), str(goal.rule), str(goal.target_text), str(goal.reached_text))
    screen.print(table)
    if plan.goals:
        screen.print(goals)

    budget = "" if plan.budget is None else f", of a budget of {words.number(plan.budget)!s}"
    money = f" ({plan.money})" if plan.money else ""
    screen.print(f"Payroll: {words.number(payroll(plan, staff))!s}{budget}{money}")
    if plan.goals:
        screen.print(f"Levels: {spelt_levels(levels(plan, staff))}")
    if result.status == "optimal":
        return screen.print("Optimal: proven to be the best plan.", style="bold green")
    return screen.print("Feasible: the best found in the time.", style="bold yellow")
