"""How many people can be off each day, going by the cover."""

from dataclasses import dataclass
from functools import cache

from scheduler.advice.slots import Slot, apart, slots_of
from scheduler.problem import Problem
from scheduler.tally import possible_values


@dataclass(frozen=True)
class Room:
    """One day, for the whole ward or for one skill."""

    needed: int
    able: frozenset[int]  # the nurses who count, and whom no must keeps away

    @property
    def spare(self) -> int:
        return len(self.able) - self.needed


def room_by_skill(problem: Problem) -> dict[str | None, list[Room]]:
    """None is the whole ward. The musts set the need; where there are none, the first goal that has one does."""
    places_for = cache(problem.ward.places_for)
    timeline = problem.timeline
    possible = possible_values(problem.musts, problem.domain)
    goals = (
        [priced.tally for objective in level.objectives for priced in objective.tallies] for level in problem.levels
    )
    asked: dict[str | None, list[Slot]] = {}
    for tallies in (problem.musts, *goals):
        slots = sorted((slot for slot in slots_of(tallies) if slot.need > 0), key=lambda slot: -slot.need)
        for skill in dict.fromkeys(slot.counted.skill for slot in slots):
            asked.setdefault(skill, [slot for slot in slots if slot.counted.skill == skill])

    rooms: dict[str | None, list[Room]] = {}
    for skill in dict.fromkeys([None, *asked]):
        days = apart(asked.get(skill, []))
        rooms[skill] = []
        for day in range(timeline.days):
            free = {n: timeline.nurse_on(n, day) for n, cells in enumerate(possible) if cells[day] & timeline.shifts}
            able = frozenset(
                n for n, her in free.items() if her.counts_toward_cover and skill in places_for(her.skills)
            )
            rooms[skill].append(Room(sum(slot.need for slot in days.get(day, [])), able))
    return rooms
