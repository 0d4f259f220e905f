"""The shifts on which one sick call would leave no legal replacement."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import islice

from scheduler.advice.handovers import ways_to_take, without
from scheduler.parts.cells import Assignment
from scheduler.reading import Reading
from scheduler.tally import Tally

ENOUGH = 2  # replacements; it looks for no more


@dataclass(frozen=True)
class SickCall:
    nurse: int
    day: int
    shift: int
    replacements: tuple[int, ...]
    breaks_a_must: bool  # if nobody replaces her


def sick_calls(reading: Reading) -> list[SickCall]:
    """One for each shift of each nurse who counts toward cover. Her own musts lapse, as they do on leave.

    A replacement is off that day, may have both shifts, or can leave her own shift without its cover getting worse.
    """
    timeline = reading.problem.timeline
    lines = reading.lines
    options = timeline.options
    staff = list(filter(timeline.counts_toward_cover, range(len(lines))))

    def is_worse(tally: Tally, step: int) -> bool:
        before = reading.totals[tally]
        return tally.worsens(before, before + step)

    @cache
    def steps(nurse: int, day: int, value: int) -> tuple[bool, dict[Tally, int]]:
        """Whether her own musts allow it, and what it adds to the tallies that she shares with others."""
        changed = {t: total - reading.totals[t] for t, total in reading.totals_after({(nurse, day): value}).items()}
        is_allowed = not any(t.nurses == (nurse,) and t.rule.is_must and is_worse(t, s) for t, s in changed.items())
        shared = {t: s for t, s in changed.items() if t.nurses != (nurse,) and not t.rule.binds_only_searches}
        return is_allowed, {t: s for t, s in shared.items() if not t.rule.goal or t.cover}

    def can_replace(taker: int, day: int, value: int, is_moved: bool, loss: dict[Tally, int]) -> bool:
        is_allowed, gain = steps(taker, day, value)
        if not is_allowed:
            return False
        net = Counter(loss)
        net.update(gain)
        return not any(is_worse(t, step) for t, step in net.items() if not t.rule.goal or (is_moved and t not in loss))

    def can_take(taker: int, day: int, given: Assignment, loss: dict[Tally, int]) -> bool:
        ways = ways_to_take(timeline, taker, day, lines[taker][day], given)
        return any(can_replace(taker, day, value, is_moved, loss) for value, is_moved in ways)

    calls = []
    for nurse in staff:
        for day, held in enumerate(lines[nurse]):
            for place, given in enumerate(options.cells[held]):
                loss = steps(nurse, day, without(timeline, held, place))[1]
                others = (n for n in staff if n != nurse and timeline.available(n, day))
                free_first = sorted(others, key=lambda n: lines[n][day] != options.blank_value)
                takers = islice((n for n in free_first if can_take(n, day, given, loss)), ENOUGH)
                breaks = any(not tally.rule.goal and is_worse(tally, step) for tally, step in loss.items())
                calls.append(SickCall(nurse, day, options.shifts_of(held)[place], tuple(takers), breaks))
    return calls
