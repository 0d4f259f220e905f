"""A staffing plan as a goal programme: a whole number for each role and band."""

from collections.abc import Mapping
from fractions import Fraction
from threading import Event

import pulp

from scheduler.parts.fields import exact
from scheduler.problem import common_unit
from scheduler.solver.backend import Values
from scheduler.solver.budget import Budget
from scheduler.solver.highs import Highs
from scheduler.solver.priorities import settle
from scheduler.solver.search_state import Candidate, SearchState
from scheduler.staffing.gaps import Gap, Slot, gaps_of, money, salaries
from scheduler.staffing.judging import breaches, priorities, smallest_staff
from scheduler.staffing.plan import MOST_PEOPLE, Plan
from scheduler.staffing.result import PlanResult

Staff = list[list[int]]


def solve_plan(plan: Plan, *, time_limit: float, stop: Event | None = None) -> PlanResult:
    """Of the plans that meet the goals equally well, it gives the cheapest."""
    budget = Budget.of(time_limit, stop)
    smallest = smallest_staff(plan)
    if conflict := breaches(plan, smallest):
        return PlanResult(plan, "infeasible", conflict=tuple(conflict))
    programme = _Programme(plan, smallest)
    state = SearchState[Staff](len(programme.objectives), programme.priced(smallest))
    settle(programme, Highs, budget, state=state)
    assert state.incumbent is not None
    is_proven = not set(state.open_levels) & set(range(len(priorities(plan))))
    return PlanResult(plan, "optimal" if is_proven else "feasible", state.incumbent.answer)


class _Programme:
    def __init__(self, plan: Plan, smallest: Staff) -> None:
        self.plan = plan
        self.model = pulp.LpProblem("plan")
        self.people: dict[Slot, pulp.LpVariable] = {}
        self.sides: list[tuple[pulp.LpVariable, Gap, Fraction]] = []  # each is this multiple of its gap, or 0
        for n, role in enumerate(plan.roles):
            for band, least in enumerate(smallest[n]):
                most = min(
                    each for each in (role.figure("most", band), role.available, MOST_PEOPLE) if each is not None
                )
                self.people[n, band] = self.model.add_variable(f"people_{n}_{band}", least, most, pulp.LpInteger)
                if band and role.carry_over:
                    self._at_most({(n, band - 1): exact(role.carry_over), (n, band): Fraction(-1)}, Fraction(0))
            if role.available is not None:
                self._at_most({(n, band): Fraction(1) for band in range(len(plan.bands))}, Fraction(role.available))

        if plan.budget is not None:
            self._at_most(salaries(plan), money(plan.budget))
        levels = [[(exact(g.weight), gap) for g in goals for gap in gaps_of(plan, g)] for goals in priorities(plan)]
        # Someone with no salary is still not taken on for nothing.
        thrift = {slot: salary or Fraction(1) for slot, salary in salaries(plan).items()}
        levels.append([(Fraction(1), Gap("", thrift, Fraction(0), Fraction(0), Fraction(1)))])
        self.objectives = [self._objective(level) for level in levels]
        self.model.objective = pulp.LpAffineExpression(dict.fromkeys(self.people.values(), 0))

    def read(self, values: Values) -> Candidate[Staff] | None:
        bands = range(len(self.plan.bands))
        staff = [[round(values[self.people[n, band].name]) for band in bands] for n in range(len(self.plan.roles))]
        return None if breaches(self.plan, staff) else self.priced(staff)

    def priced(self, staff: Staff) -> Candidate[Staff]:
        values = self._exact_values(staff)
        return Candidate(staff, tuple(sum(c * values[v.name] for v, c in each.items()) for each in self.objectives))

    def write(self, answer: Staff) -> Values:
        return {name: float(value) for name, value in self._exact_values(answer).items()}

    def _exact_values(self, staff: Staff) -> dict[str, int]:
        people = {variable.name: staff[role][band] for (role, band), variable in self.people.items()}
        return people | {variable.name: max(0, int(gap.size(staff) * times)) for variable, gap, times in self.sides}

    def _at_most(self, terms: Mapping[Slot, Fraction], limit: Fraction) -> None:
        unit = common_unit(terms.values())
        self.model.addConstraint(self._sum(terms, unit) <= limit // unit)

    def _sum(self, terms: Mapping[Slot, Fraction], unit: Fraction) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression([(self.people[slot], int(each / unit)) for slot, each in terms.items()])

    def _objective(self, level: list[tuple[Fraction, Gap]]) -> pulp.LpAffineExpression:
        prices = {}
        for weight, gap in level:
            unit = common_unit([*gap.terms.values(), gap.wanted])
            size = self._sum(gap.terms, unit) - int(gap.wanted / unit)
            for sign, price in ((-1, gap.under), (1, gap.over)):
                if price:
                    side = self.model.add_variable(f"gap_{len(self.sides)}", 0)
                    self.model.addConstraint(sign * size - side <= 0)
                    self.sides.append((side, gap, sign / unit))
                    prices[side] = weight * price * unit
        whole = common_unit(prices.values())
        return pulp.LpAffineExpression([(side, int(price / whole)) for side, price in prices.items()])
