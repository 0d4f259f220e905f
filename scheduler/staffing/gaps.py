"""Each goal of a plan as gaps: sums over its head counts that should come to nothing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from scheduler import words
from scheduler.parts.fields import exact
from scheduler.staffing.plan import Goal, Plan
from scheduler.words import Words, say, say_as

PAYROLL = say_as("what all the staff cost", "Payroll")

Staff = Sequence[Sequence[int]]  # the people who start, for each role and band
Slot = tuple[int, int]  # a role and a band


@dataclass(frozen=True)
class Gap:
    where: Words
    terms: Mapping[Slot, Fraction]
    wanted: Fraction
    under: Fraction  # the deviation for each one too few
    over: Fraction

    def size(self, staff: Staff) -> Fraction:
        """Below 0, there are too few."""
        return sum((each * staff[role][band] for (role, band), each in self.terms.items()), -self.wanted)

    def deviation(self, staff: Staff) -> Fraction:
        size = self.size(staff)
        return size * self.over if size > 0 else -size * self.under


def salaries(plan: Plan) -> dict[Slot, Fraction]:
    return {(n, band): money(role.salary) for n, role in enumerate(plan.roles) for band in range(len(plan.bands))}


def money(amount: float) -> Fraction:
    return Fraction(str(round(amount, 4)))


def payroll(plan: Plan, staff: Staff) -> Fraction:
    return sum((money(role.salary) * sum(row) for role, row in zip(plan.roles, staff, strict=True)), Fraction(0))


def gaps_of(plan: Plan, goal: Goal) -> Iterator[Gap]:
    under = exact(goal.under)
    over = exact(goal.over)
    bands = range(len(plan.bands))
    if goal.kind == "payroll":
        if plan.target is not None:
            yield Gap(PAYROLL, salaries(plan), money(plan.target), Fraction(0), over)
        return

    covered = [(n, role) for n, role in enumerate(plan.roles) if goal.covers(role)]
    if goal.kind == "ratio":
        for department in dict.fromkeys(role.department for _, role in covered):
            theirs = [n for n, role in covered if role.department == department]
            partner = plan.partner(plan.roles[theirs[0]], goal.per)
            for band in bands if partner is not None else ():
                terms = {(n, band): Fraction(1) for n in theirs} | {(partner or 0, band): -exact(goal.ratio or 0)}
                yield Gap(words.joined([department, plan.bands[band].times]), terms, Fraction(0), under, over)
        return

    for n, role in covered:
        desired = {band: figure for band, figure in enumerate(role.desired) if figure is not None}
        for band, figure in desired.items():
            where = words.joined([role.title, plan.bands[band].times])
            if goal.kind == "desired":
                yield Gap(where, {(n, band): Fraction(1)}, Fraction(figure), under, over)
            elif total := sum(desired.values()):
                terms = {(n, other): (1 if other == band else 0) - Fraction(figure, total) for other in desired}
                yield Gap(where, terms, Fraction(0), under, over)


def sentence(plan: Plan, goal: Goal) -> Words:
    if goal.kind == "payroll":
        if plan.target is None:
            return say("Payroll has no target.")
        return say("Payroll is at most {target}.", target=plan.target)

    who = words.listed(goal.roles, most=5) or say("All roles")
    if goal.per:
        who = words.joined(goal.roles, " + ") or say("Other roles")
    if goal.departments:
        who = say("{roles} in {departments}", roles=who, departments=words.listed(goal.departments, most=5))

    if goal.kind == "ratio":
        text = say("{who}: {ratio} for each {role} of the same department, in each band.")
        return text.having(who=who, ratio=goal.ratio or 0, role=goal.per)
    if goal.kind == "share":
        return say("{who}: each band has the share of the day's people that its desired number has.", who=who)
    return say("{who}: the desired number in each band.", who=who)


_TITLES = {
    "payroll": PAYROLL,
    "desired": say("Desired numbers"),
    "share": say("Shares of the day"),
    "ratio": say("Ratio"),
}


def title(goal: Goal) -> Words:
    return goal.name or _TITLES[goal.kind]
