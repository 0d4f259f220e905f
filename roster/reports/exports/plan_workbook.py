"""A solved plan as a workbook, with its sums as formulas."""

from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from roster.reports.exports.excel import Workbook
from roster.reports.plan_outcome import Outcome

TOP = 4


def plan_workbook(outcome: Outcome) -> bytes:
    plan = outcome.plan
    book = Workbook(plan.name)
    bands = [band.times for band in plan.bands]

    def table(name: str, subtitle: str, header: list[str], widths: list[int], rows: list[list[Any]]) -> Any:
        tab = book.tab(name, plan.name, subtitle)
        tab.write_row(TOP - 1, 0, header, book.heading())
        for column in range(len(header)):
            tab.set_column(column, column, widths[min(column, len(widths) - 1)])
        for number, row in enumerate(rows, TOP):
            tab.write_row(number, 0, row, book.boxed(text_wrap=True))
        tab.freeze_panes(TOP, 0)
        tab.repeat_rows(TOP - 1)
        return tab

    names = [[each.role.department, each.role.name] for each in outcome.roles]
    rows = [
        [*name, *each.starters, None, each.role.available, each.role.salary]
        for name, each in zip(names, outcome.roles, strict=True)
    ]
    header = ["Department", "Role", *bands]
    subtitle = "People who start in each band"
    if plan.money:
        subtitle += f"; sums in {plan.money}"
    tab = table("Plan", subtitle, [*header, "People", "Available", "Salary", "Cost"], [22, 22, 12], rows)
    people = len(header)
    for number, each in enumerate(outcome.roles, TOP):
        cost = f"={xl_rowcol_to_cell(number, people)}*{xl_rowcol_to_cell(number, people + 2)}"
        tab.write_formula(number, people, f"=SUM({xl_range(number, 2, number, people - 1)})", book.boxed(), each.people)
        tab.write_formula(number, people + 3, cost, book.boxed(), float(each.cost))
    foot = TOP + len(rows)
    for number, (title, amount) in enumerate(outcome.sums, foot):
        tab.write_row(number, people + 2, [title, amount], book.boxed(bold=True))
    total = f"=SUM({xl_range(TOP, people + 3, foot - 1, people + 3)})"
    tab.write_formula(foot, people + 3, total, book.boxed(bold=True), float(outcome.payroll))
    desired = [[*name, *each.desired] for name, each in zip(names, outcome.roles, strict=True)]
    table("Desired", "The desired number in each band", header, [22, 22, 12], desired)
    on_duty = [
        [*name, *(round(float(n), 2) for n in each.on_duty)] for name, each in zip(names, outcome.roles, strict=True)
    ]
    table("On duty", "Those who start, and those who stay on", header, [22, 22, 12], on_duty)
    goals = [[goal.priority, goal.rule, goal.target, goal.reached, float(goal.cost)] for goal in outcome.goals]
    table(
        "Goals",
        "In order of priority",
        ["Priority", "Goal", "Target", "Reached", "Deviation"],
        [9, 28, 70, 30, 11],
        goals,
    )
    return book.finished()
