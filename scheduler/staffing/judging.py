"""How head counts meet a plan, and why a plan is impossible. Neither needs a solver."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from scheduler import words
from scheduler.findings import Finding
from scheduler.parts.fields import exact
from scheduler.staffing.gaps import Staff, gaps_of, money, payroll, sentence, title
from scheduler.staffing.plan import Goal, Plan, Role
from scheduler.words import Words, english, say


@dataclass(frozen=True)
class Achievement:
    rule: Words  # the goal's name
    priority: int  # its place among the priorities, from 1
    target_text: Words
    reached_text: Words
    cost: Fraction
    misses: tuple[Finding, ...]


def priorities(plan: Plan) -> list[list[Goal]]:
    """The goals of each priority, most important first."""
    return [[goal for goal in plan.goals if goal.priority == each] for each in sorted({g.priority for g in plan.goals})]


def achievements(plan: Plan, staff: Staff) -> list[Achievement]:
    return [_achievement(plan, staff, goal, place) for place, goals in enumerate(priorities(plan), 1) for goal in goals]


def levels(plan: Plan, staff: Staff) -> list[Fraction]:
    found = achievements(plan, staff)
    places = range(1, len(priorities(plan)) + 1)
    return [sum((each.cost for each in found if each.priority == place), Fraction(0)) for place in places]


def on_duty(role: Role, starters: list[int]) -> list[Fraction]:
    """A band's starters, and those who stay on from the band before."""
    people = [Fraction(0)]
    for count in starters:
        people.append(count + people[-1] * exact(role.stay_on))
    return people[1:]


def smallest_staff(plan: Plan) -> list[list[int]]:
    """The fewest that the minimums and the carry-over allow. Every legal plan has at least these, in every band."""
    staff = []
    for role in plan.roles:
        row = [0]
        for band in range(len(plan.bands)):
            row.append(max(role.figure("least", band) or 0, math.ceil(row[-1] * exact(role.carry_over))))
        staff.append(row[1:])
    return staff


def breaches(plan: Plan, staff: Staff) -> list[Finding]:
    """Of the smallest staff, these are the reasons why no plan exists."""
    found = [each for role, row in zip(plan.roles, staff, strict=True) for each in _of_role(plan, role, list(row))]
    if plan.budget is not None and (cost := payroll(plan, staff)) > money(plan.budget):
        dearest = sorted(zip(plan.roles, staff, strict=True), key=lambda pair: -pair[0].salary * sum(pair[1]))
        parts = [
            say("{role}: {people} × {salary}", role=role.title, people=sum(row), salary=role.salary)
            for role, row in dearest[:6]
            if any(row)
        ]
        if sum(map(any, staff)) > 6:
            parts.append(say("and others"))
        text = say(
            "The people that the minimums and the carry-over need cost {cost}, and the budget is {budget} ({sums})"
        )
        found.append(
            _finding(say("Budget"), text.having(cost=cost, budget=plan.budget, sums=words.joined(parts, "; ")))
        )
    return found


def _of_role(plan: Plan, role: Role, row: list[int]) -> Iterator[Finding]:
    for band, people in enumerate(row):
        least = role.figure("least", band) or 0
        most = role.figure("most", band)
        carried = math.ceil(row[band - 1] * exact(role.carry_over)) if band else 0
        why = say("the minimum is {least}", least=least)
        if carried > least:
            why = say("the {people} of the band before carry over to {least}", people=row[band - 1], least=carried)

        where = words.joined([role.title, plan.bands[band].times])
        if people < max(least, carried):
            yield _finding(
                say("Minimum"), say("{place}: {why}, and it has {people}", place=where, why=why, people=people)
            )
        if most is not None and people > most:
            yield _finding(say("Cap"), say("{place}: {why}, and the cap is {most}", place=where, why=why, most=most))

    if role.available is not None and sum(row) > role.available:
        text = say("{role}: the minimums need {people} people ({sums}), and {available} are available")
        if sum(row) > sum(filter(None, role.least)):
            text = say(
                "{role}: the minimums and the carry-over need {people} people ({sums}), and {available} are available"
            )
        text = text.having(role=role.title, people=sum(row), sums=" + ".join(map(str, row)), available=role.available)
        yield _finding(say("People available"), text)


def _achievement(plan: Plan, staff: Staff, goal: Goal, priority: int) -> Achievement:
    missed = [(gap, gap.size(staff)) for gap in gaps_of(plan, goal) if gap.deviation(staff)]
    sides = (sum(size for _, size in missed if size < 0), sum(size for _, size in missed if size > 0))
    reached = words.listed(_short_or_over(size) for size in sides if size)
    if reached and goal.kind != "payroll":
        reached = say("{amount} in all", amount=reached)

    misses = (words.at(gap.where, _short_or_over(size)) for gap, size in missed)
    return Achievement(
        title(goal),
        priority,
        sentence(plan, goal),
        reached or say("Met in full"),
        exact(goal.weight) * sum((gap.deviation(staff) for gap, _ in missed), Fraction(0)),
        tuple(_finding(title(goal), text) for text in misses),
    )


def _short_or_over(size: Fraction | int) -> Words:
    return say("{amount} over", amount=size) if size > 0 else say("{amount} short", amount=-size)


def _finding(rule: Words, text: Words) -> Finding:
    return Finding(english(rule), english(text), (), (), text=text, rule_title=rule)
