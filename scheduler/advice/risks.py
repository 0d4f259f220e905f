"""The shifts on which one sick call would leave no legal replacement."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import islice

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

    A replacement is off that day, or can leave her own shift without its cover getting worse.
    """
    timeline = reading.problem.timeline
    lines = reading.lines
    off = len(timeline.bits)
    staff = list(filter(timeline.counts_toward_cover, range(len(lines))))

    def is_worse(tally: Tally, step: int) -> bool:
        before = reading.totals[tally]
        return tally.worsens(before, before + step)

    @cache
    def steps(nurse: int, day: int, value: int) -> tuple[bool, dict[Tally, int]]:
        """Whether her own musts allow it, and what it adds to the tallies that she shares with others."""
        changed = {t: total - reading.totals[t] for t, total in reading.totals_after({(nurse, day): value}).items()}
        is_allowed = not any(t.nurses == (nurse,) and not t.rule.goal and is_worse(t, s) for t, s in changed.items())
        return is_allowed, {t: s for t, s in changed.items() if t.nurses != (nurse,) and (not t.rule.goal or t.cover)}

    def can_replace(taker: int, day: int, shift: int, loss: dict[Tally, int]) -> bool:
        is_allowed, gain = steps(taker, day, shift)
        if not is_allowed:
            return False
        net = Counter(loss)
        net.update(gain)
        is_moved = lines[taker][day] != off
        return not any(is_worse(t, step) for t, step in net.items() if not t.rule.goal or (is_moved and t not in loss))

    calls = []
    for nurse in staff:
        for day, shift in ((day, shift) for day, shift in enumerate(lines[nurse]) if shift != off):
            loss = steps(nurse, day, off)[1]
            others = (n for n in staff if lines[n][day] != shift and timeline.available(n, day))
            free_first = sorted(others, key=lambda n: lines[n][day] != off)
            takers = islice((n for n in free_first if can_replace(n, day, shift, loss)), ENOUGH)
            breaks = any(not tally.rule.goal and is_worse(tally, step) for tally, step in loss.items())
            calls.append(SickCall(nurse, day, shift, tuple(takers), breaks))
    return calls
