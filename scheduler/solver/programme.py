"""The goal programme: a binary for each nurse, day and option, and deviation variables for each goal."""

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import pulp

from scheduler.problem import Objective, Priced, Problem
from scheduler.solver.backend import Values
from scheduler.solver.search_state import Candidate
from scheduler.tally import Cells, Lines, Tally, Term, members, possible_values


class Sum:
    """A linear expression that is cheap to add to. Variables go by name."""

    def __init__(self, constant: int = 0) -> None:
        self.terms: dict[str, int] = defaultdict(int)
        self.constant = constant

    def add(self, other: "Sum", times: int = 1) -> "Sum":
        self.constant += other.constant * times
        for name, coefficient in other.terms.items():
            self.terms[name] += coefficient * times
        return self


class Programme:
    def __init__(self, problem: Problem, *, prune: bool = True) -> None:
        """With `prune`, a value that a must forbids outright gets no variable, and that must no row."""
        self.problem = problem
        self.model = pulp.LpProblem("roster")
        self.row_owners: list[Tally | None] = []  # the must behind each constraint
        self._off = problem.timeline.options.blank_value
        self._possible = possible_values(problem.musts if prune else (), problem.domain)
        self._variables: dict[str, pulp.LpVariable] = {}
        self._shifts: dict[tuple[int, int], dict[int, str]] = {}
        self._cells: dict[tuple[int, int, int], Sum] = {}
        self._matches: dict[tuple[int, Cells], Sum] = {}
        self._linked: set[tuple[int, Cells, bool]] = set()
        self._derived: dict[str, Callable[[Lines], int]] = {}  # how each other variable follows from a roster
        self._zero = self._variable("zero", 0, lambda lines: 0)  # stands in an empty row
        if not all(map(all, self._possible)):
            self._constrain(Sum(), 1, None)  # the musts leave some cell no value at all

        for tally in problem.musts:
            self._require(tally)
        self.objectives = []
        for level in problem.levels:
            cost = Sum()
            for weight, objective in zip(level.weights, level.objectives, strict=True):
                cost.add(self._beyond_allowance(objective), weight)
            self.objectives.append(self._expression(cost))
        self._mention_all()

    def _mention_all(self) -> None:
        """PuLP counts a variable as the model's only once something mentions it."""
        self.model.objective = pulp.LpAffineExpression(dict.fromkeys(self._variables.values(), 0))

    def read(self, values: Values) -> Candidate[Lines] | None:
        lines = self.lines(values)
        return Candidate(lines, self.problem.costs(lines)) if self.problem.is_legal(lines) else None

    def lines(self, values: Values) -> list[list[int]]:
        lines = [[self._idlest(possible) for possible in row] for row in self._possible]
        for (nurse, day), shifts in self._shifts.items():
            lines[nurse][day] = next((shift for shift, name in shifts.items() if values[name] > 0.5), self._off)
        return lines

    def _idlest(self, possible: int) -> int:
        return self._off if possible >> self._off & 1 or not possible else members(possible)[0]

    def write(self, answer: Lines) -> Values:
        values: Values = {name: follow(answer) for name, follow in self._derived.items()}
        for (nurse, day), shifts in self._shifts.items():
            values |= {name: answer[nurse][day] == shift for shift, name in shifts.items()}
        return {name: float(value) for name, value in values.items()}

    def save(self, path: Path) -> None:
        """Writes an LP file that minimises the first priority. `priority_N` is each level's cost."""
        model = self.model.copy()
        model.objective = pulp.LpAffineExpression(self._variables["zero"])
        for level, objective in reversed(list(zip(self.problem.levels, self.objectives, strict=True))):
            cost = model.add_variable(f"priority_{level.priority}", 0)
            model.addConstraint(objective - level.unit.denominator / level.unit.numerator * cost == 0, f"{cost}_is")
            model.objective = pulp.LpAffineExpression(cost)
        model.writeLP(path)

    def _require(self, tally: Tally) -> None:
        if tally.only_counts_up:
            for term in tally.terms:
                cells = self._open_cells(term)
                if term.coefficient and cells is not None:
                    self._constrain(self._cells_held(term.nurse, cells), None, len(cells) - 1, tally)
        else:
            total = self._total(tally, tally.low is not None, tally.high is not None)
            self._constrain(total, tally.low, tally.high, tally)

    def _beyond_allowance(self, objective: Objective) -> Sum:
        deviation = Sum()
        for priced in objective.tallies:
            deviation.add(self._deviation(priced))
        if not objective.allowance:
            return deviation
        beyond = self._variable("beyond", None, lambda lines: max(0, objective.deviation(lines) - objective.allowance))
        self._constrain(deviation.add(beyond, -1), None, objective.allowance)
        return beyond

    def _deviation(self, priced: Priced) -> Sum:
        tally = priced.tally
        low = tally.low if priced.under else None
        high = tally.high if priced.over else None
        if high is not None and tally.only_counts_up:
            return Sum(-high * priced.over).add(self._total(tally, False, True), priced.over)

        total = self._total(tally, low is not None, high is not None)
        deviation = Sum()
        if low is not None:
            under = self._variable("under", None, lambda lines: tally.shortfall(tally.total(lines)))
            total.add(under)
            deviation.add(under, priced.under)
        if high is not None:
            over = self._variable("over", None, lambda lines: tally.excess(tally.total(lines)))
            total.add(over, -1)
            deviation.add(over, priced.over)
        self._constrain(total, low, high)
        return deviation

    def _total(self, tally: Tally, has_low: bool, has_high: bool) -> Sum:
        total = Sum(tally.known)
        for term in tally.terms:
            cells = self._open_cells(term)
            if cells is None or not term.coefficient:
                continue
            if len(cells) == 1:
                total.add(self._cell(term.nurse, *cells[0]), term.coefficient)
            elif cells:
                wanted, shunned = (has_low, has_high) if term.coefficient > 0 else (has_high, has_low)
                total.add(self._match(term.nurse, cells, wanted, shunned), term.coefficient)
            else:
                total.constant += term.coefficient
        return total

    def _open_cells(self, term: Term) -> Cells | None:
        """The cells of a match that could go either way, or None if it cannot hold."""
        possible = self._possible[term.nurse]
        cells = []
        for day, values in term.cells:
            if not values & possible[day]:
                return None
            if possible[day] & ~values:
                cells.append((day, values & possible[day]))
        return tuple(cells)

    def _match(self, nurse: int, cells: Cells, wanted: bool, shunned: bool) -> Sum:
        """A variable for a match of several cells, tied to them on the sides where it could cheat."""
        if (nurse, cells) not in self._matches:
            self._matches[nurse, cells] = self._variable("match", 1, Term(1, nurse, cells).holds)
        match = self._matches[nurse, cells]
        if wanted and (nurse, cells, True) not in self._linked:
            self._linked.add((nurse, cells, True))
            for cell in cells:
                self._constrain(Sum().add(match).add(self._cell(nurse, *cell), -1), None, 0)
        if shunned and (nurse, cells, False) not in self._linked:
            self._linked.add((nurse, cells, False))
            self._constrain(self._cells_held(nurse, cells).add(match, -1), None, len(cells) - 1)
        return match

    def _cells_held(self, nurse: int, cells: Cells) -> Sum:
        held = Sum()
        for day, values in cells:
            held.add(self._cell(nurse, day, values))
        return held

    def _cell(self, nurse: int, day: int, values: int) -> Sum:
        """1 when the cell holds one of the values."""
        if (cell := self._cells.get((nurse, day, values))) is None:
            shifts = self._shifts.get((nurse, day)) or self._add_shifts(nurse, day)
            has_off = values >> self._off & 1
            cell = self._cells[nurse, day, values] = Sum(has_off)
            cell.terms |= {name: -1 if has_off else 1 for s, name in shifts.items() if values >> s & 1 != has_off}
        return cell

    def _add_shifts(self, nurse: int, day: int) -> dict[int, str]:
        possible = self._possible[nurse][day]
        shifts = {shift: f"x_{nurse}_{day}_{shift}" for shift in members(possible) if shift != self._off}
        self._shifts[nurse, day] = shifts
        worked = Sum()
        for name in shifts.values():
            self._variables[name] = self.model.add_variable(name, 0, 1, pulp.LpInteger)
            worked.terms[name] = 1
        may_be_off = possible >> self._off & 1
        if len(shifts) > 1 or not may_be_off:
            self._constrain(worked, None if may_be_off else 1, 1)
        return shifts

    def _variable(self, kind: str, most: int | None, follow: Callable[[Lines], int]) -> Sum:
        name = f"{kind}_{len(self._derived)}" if self._derived else kind
        self._variables[name] = self.model.add_variable(name, 0, most, pulp.LpInteger)
        self._derived[name] = follow
        variable = Sum()
        variable.terms[name] = 1
        return variable

    def _expression(self, total: Sum) -> pulp.LpAffineExpression:
        terms = [(self._variables[name], coefficient) for name, coefficient in total.terms.items() if coefficient]
        return pulp.LpAffineExpression(terms, total.constant)

    def _constrain(self, total: Sum, low: int | None, high: int | None, owner: Tally | None = None) -> None:
        expression = self._expression(total if any(total.terms.values()) else total.add(self._zero))
        sides = [(pulp.LpConstraintGE, low), (pulp.LpConstraintLE, high)]
        for sense, limit in [(pulp.LpConstraintEQ, low)] if low == high else sides:
            if limit is not None:
                self.model.addConstraint(pulp.LpConstraint(expression, sense, f"r{len(self.row_owners)}", limit))
                self.row_owners.append(owner)
