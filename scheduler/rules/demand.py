"""How many people each shift is likely to have, going by the cover rules."""

from fractions import Fraction

from scheduler.rules.cover import Cover
from scheduler.tally import members
from scheduler.timeline import Timeline


def expected_people(timeline: Timeline) -> list[list[Fraction]]:
    """For each day and shift, the most that any need asks for. A need over several is split evenly."""
    people = [[Fraction(0)] * len(timeline.bits) for _ in range(timeline.days)]
    for rule in timeline.ward.rules:
        if not isinstance(rule, Cover) or not rule.enabled:
            continue
        for day, row in enumerate(people):
            for need in rule.needs if rule.in_force(timeline, day) and rule.picks(timeline, day) else ():
                codes = need.shifts_for(timeline, day).get(0)
                if codes and not need.percent and (low := need.limits(timeline, day)[0]):
                    shifts = members(timeline.values(codes))
                    for shift in shifts:
                        row[shift] = max(row[shift], low / len(shifts))
    return people
