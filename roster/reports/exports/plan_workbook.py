"""A solved plan as a workbook, with its sums as formulas."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from roster.reports.exports.excel import Workbook
from roster.reports.plan_outcome import Outcome
from scheduler import words
from scheduler.words import Words, say

TOP = 4


def plan_workbook(outcome: Outcome) -> bytes:
    plan = outcome.plan
    book = Workbook(plan.name)
    bands = [band.times for band in plan.bands]

    def table(name: Words, subtitle: Words, header: list[Words], widths: list[int], rows: list[list[Any]]) -> Any:
        tab = book.tab(name, plan.name, subtitle)
        tab.write_row(TOP - 1, 0, _spelt(header), book.heading())
        for column in range(len(header)):
            tab.set_column(column, column, widths[min(column, len(widths) - 1)])
        for number, row in enumerate(rows, TOP):
            tab.write_row(number, 0, _spelt(row), book.boxed(text_wrap=True))
        tab.freeze_panes(TOP, 0)
        tab.repeat_rows(TOP - 1)
        return tab

    names = [[each.role.department, each.role.name] for each in outcome.roles]
    rows = [
        [*name, *each.starters, None, each.role.available, each.role.salary]
        for name, each in zip(names, outcome.roles, strict=True)
    ]
    header = [say("Department"), say("Role"), *bands]
    subtitle = say("People who start in each band")
    if plan.money:
        subtitle = say("People who start in each band; sums in {money}", money=plan.money)
    tab = table(
        say("Plan"),
        subtitle,
        [*header, say("People"), say("Available"), say("Salary"), say("Cost")],
        [22, 22, 12],
        rows,
    )
    people = len(header)
    for number, each in enumerate(outcome.roles, TOP):
        cost = f"={xl_rowcol_to_cell(number, people)}*{xl_rowcol_to_cell(number, people + 2)}"
        tab.write_formula(number, people, f"=SUM({xl_range(number, 2, number, people - 1)})", book.boxed(), each.people)
        tab.write_formula(number, people + 3, cost, book.boxed(), float(each.cost))
    foot = TOP + len(rows)
    for number, (title, amount) in enumerate(outcome.sums, foot):
        tab.write_row(number, people + 2, [str(title), amount], book.boxed(bold=True))
    total = f"=SUM({xl_range(TOP, people + 3, foot - 1, people + 3)})"
    tab.write_formula(foot, people + 3, total, book.boxed(bold=True), float(outcome.payroll))
    desired = [[*name, *each.desired] for name, each in zip(names, outcome.roles, strict=True)]
    table(say("Desired"), say("The desired number in each band"), header, [22, 22, 12], desired)
    on_duty = [
        [*name, *(round(float(n), 2) for n in each.on_duty)] for name, each in zip(names, outcome.roles, strict=True)
    ]
    table(say("On duty"), say("Those who start, and those who stay on"), header, [22, 22, 12], on_duty)
    goals = [
        [goal.priority, goal.rule, goal.target_text, goal.reached_text, float(goal.cost)] for goal in outcome.goals
    ]
    table(
        say("Goals"),
        say("In order of priority"),
        [say("Priority"), say("Goal"), say("Target"), say("Reached"), say("Missed by")],
        [9, 28, 70, 30, 11],
        goals,
    )
    return book.finished()


def _spelt(row: Sequence[object]) -> list[object]:
    return [str(cell) if isinstance(cell, words.Text) else cell for cell in row]
