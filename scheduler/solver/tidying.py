"""On-call and doubles may cost nothing, so a search can leave some that serve no rule."""

from collections import Counter

from scheduler.problem import Objective, Problem
from scheduler.reading import Reading
from scheduler.tally import Lines, Tally


def without_spare_duties(problem: Problem, lines: Lines) -> Lines:
    """Takes away each on-call, and each shift of a combination, that no must or goal would miss."""
    ward = problem.ward
    options = problem.timeline.options
    on_call = {shift.code for shift in ward.shifts if shift.on_call}
    if not (on_call or ward.combinations):
        return lines

    reading = Reading.of(problem, lines)
    for nurse, line in enumerate(lines):
        for day, value in enumerate(line):
            cell = options.cells[value]
            for spare in (each for each in reversed(cell) if len(cell) > 1 or each.code in on_call):
                held = options.cells[reading.lines[nurse][day]]
                less = options.find(tuple(each for each in held if each != spare))
                if less is None or not problem.domain[nurse][day] >> less & 1:
                    continue
                if _is_no_worse(problem, reading, reading.totals_after({(nurse, day): less})):
                    reading = reading.after({(nurse, day): less})
    return reading.lines


def _is_no_worse(problem: Problem, reading: Reading, totals: dict[Tally, int]) -> bool:
    steps = Counter[Objective]()
    for tally, total in totals.items():
        if tally in problem.prices:
            objective, priced = problem.prices[tally]
            steps[objective] += priced.deviation(total) - priced.deviation(reading.totals[tally])
        elif not tally.allows(total):
            return False
    return all(step <= 0 for step in steps.values())
