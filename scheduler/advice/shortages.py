"""Sums that show, before any search, that the musts cannot all hold."""

from collections import defaultdict
from collections.abc import Iterator

from scheduler import words
from scheduler.advice.capacity import Capacity
from scheduler.advice.slots import Slot, apart, slots_of


def shortages(capacity: Capacity) -> list[str]:
    """Each is a proof that no roster exists. Having none proves nothing."""
    slots = list(slots_of(capacity.problem.musts))
    rows: dict[tuple[str, str | None], list[Slot]] = defaultdict(list)
    for slot in slots:
        if slot.need > 0:
            rows[slot.counted.place, slot.counted.skill].append(slot)
    found = [text for (place, skill), row in rows.items() for text in _short(capacity, row, place, skill)]
    for skill in dict.fromkeys(skill for _, skill in rows):
        if sum(each == skill for _, each in rows) > 1:
            alike = [slot for (_, each), row in rows.items() if each == skill for slot in row]
            found += _short(capacity, alike, "the ward", skill)
    return found + list(_too_much_to_work(capacity, slots))


def _short(capacity: Capacity, slots: list[Slot], place: str, skill: str | None) -> Iterator[str]:
    days = apart(sorted(slots, key=lambda slot: -slot.need))
    needs = {day: sum(slot.need for slot in chosen) for day, chosen in days.items()}
    gaps: dict[tuple[int, int], list[int]] = defaultdict(list)
    for day, chosen in days.items():
        free = {n for slot in chosen for n in slot.people if capacity.possible[n][day] & slot.shifts}
        if len(free) < needs[day]:
            gaps[needs[day], len(free)].append(day)

    for (need, have), short_days in gaps.items():
        when = words.days(map(capacity.problem.timeline.date, short_days))
        people = f"{need} {skill}" if skill else words.counted(need, "nurse")
        yield f"{when}: {place} needs {people}, and {f'only {have}' if have else 'none'} can work then."

    shifts = 0
    for slot in slots:
        shifts |= slot.shifts
    supply = sum(capacity.most(n, shifts, days) for n in frozenset().union(*(slot.people for slot in slots)))
    if not gaps and supply < sum(needs.values()):
        need_text = words.counted(sum(needs.values()), f"{skill} shift" if skill else "shift")
        yield f"{words.capitalised(place)} needs {need_text}; the nurses who may work them can give {supply}."


def _too_much_to_work(capacity: Capacity, slots: list[Slot]) -> Iterator[str]:
    timeline = capacity.problem.timeline
    nurses = capacity.problem.ward.nurses
    due = [capacity.least(nurse) for nurse in range(len(nurses))]
    overloaded: dict[tuple[int, int], list[str]] = defaultdict(list)
    for nurse, least in enumerate(due):
        if least and least > (most := capacity.most(nurse, timeline.shifts, range(timeline.days))):
            overloaded[least, most].append(nurses[nurse].name)

    for (least, most), names in overloaded.items():
        yield f"{words.listed(names, most=6)} must work {words.counted(least, 'shift')}, and can work at most {most}."
    counted = {nurse for nurse, person in enumerate(nurses) if person.counts_toward_cover}
    ceilings = [slot for slot in slots if slot.tally.high is not None and slot.people >= counted]
    days = apart(sorted(ceilings, key=lambda slot: slot.tally.high or 0))
    if len(days) == timeline.days and all(sum(s.shifts for s in day) == timeline.shifts for day in days.values()):
        room = sum(slot.tally.high or 0 for day in days.values() for slot in day)
        if room < (total := sum(due[nurse] for nurse in counted)):
            yield f"The staff must work {words.counted(total, 'shift')}; the cover has room for {room}."
