"""Who could take a shift that has lost its nurse."""

from dataclasses import dataclass
from fractions import Fraction

from scheduler.consequences import Consequences
from scheduler.reading import Reading
from scheduler.rules import workload
from scheduler.rules.wish_verdicts import wish_verdicts
from scheduler.summary import minutes_of


@dataclass(frozen=True)
class Taker:
    nurse: int
    moves_from: str  # the title of the shift that she has that day, if any
    consequences: Consequences
    overtime: Fraction  # the hours that it would add past her contract
    unevenness: Fraction  # what it would add to the goals of balance
    load: Fraction  # her hours as a share of her contract, or of the busiest nurse's
    wish: bool | None  # whether it is what she wished, if she had a wish that day


def takers(reading: Reading, absent: int, day: int) -> list[Taker]:
    """The best first: by the musts that it breaks, then overtime, fairness and wishes.

    Someone on another shift that day is listed only if moving her is legal, and after those who are off and legal.
    """
    timeline = reading.problem.timeline
    lines = reading.lines
    shift = lines[absent][day]
    off = len(timeline.bits)
    busiest = max(minutes_of(timeline, nurse, line) for nurse, line in enumerate(lines)) or 1
    found = []
    for nurse, line in enumerate(lines):
        if nurse == absent or line[day] == shift or not timeline.available(nurse, day):
            continue
        consequences = Consequences(reading, {(absent, day): off, (nurse, day): shift})
        if line[day] != off and not consequences.is_legal:
            continue
        taken = [*line[:day], shift, *line[day + 1 :]]
        before = minutes_of(timeline, nurse, line)
        after = minutes_of(timeline, nurse, taken)
        due = workload.due(timeline, nurse, "hours")
        overtime = Fraction(0) if due is None else (max(Fraction(after), due) - max(Fraction(before), due)) / 60
        unevenness = sum(
            (step * goal.weight / goal.unit for goal, step in consequences.goals if goal.rule.kind == "balance"),
            Fraction(0),
        )
        wish = wish_verdicts(timeline, nurse, taken).get(day)
        moves_from = "" if line[day] == off else timeline.ward.shifts[line[day]].title
        load = before / Fraction(due or busiest)
        found.append(Taker(nurse, moves_from, consequences, overtime, unevenness, load, wish))

    return sorted(
        found,
        key=lambda t: (
            len(t.consequences.broken),
            bool(t.moves_from),
            t.overtime,
            t.unevenness,
            t.load,
            {True: 0, None: 1, False: 2}[t.wish],
        ),
    )
