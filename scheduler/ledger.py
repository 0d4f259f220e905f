"""What one roster gave each nurse, against her fair share of it. Added up over rosters, that is the ledger."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from scheduler.grid import Roster, to_lines
from scheduler.hours.reckoning import Reckoning, reckon
from scheduler.parts.references import NIGHTS
from scheduler.parts.sheets import Favourites
from scheduler.parts.staff import Owed
from scheduler.rules import weekend_work, workload
from scheduler.rules.availability import Availability
from scheduler.rules.fixed import BUILT_IN_RULES, DUTY_RULES, Pins
from scheduler.rules.shares import contract_sizes
from scheduler.rules.wish_verdicts import wish_verdicts
from scheduler.rules.wishes import Wishes
from scheduler.tally import Lines, Possible, members, possible_values
from scheduler.timeline import Timeline
from scheduler.ward import Ward

SUBJECTS = tuple(Owed.model_fields)


class Portion(NamedTuple):
    had: float
    share: float
    owed: float  # more of a burden than her share, or fewer wishes

    @property
    def is_partly_chosen(self) -> bool:
        """Of nights: whether some past her share were her own choice, and so are not owed."""
        return self.had - self.share - self.owed > 0.05 and self.had > self.share

    def __add__(self, other: "Portion") -> "Portion":  # type: ignore[override]
        return Portion(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


Account = dict[str, Portion]  # by subject; one that does not apply to her is missing
Ledger = dict[str, Account]  # by the nurse's key


def roster_ledger(ward: Ward, roster: Roster, reckonings: Mapping[str, Reckoning] | None = None) -> Ledger:
    """Most of the work is saved if a judge has everyone's reckoning already."""
    timeline = Timeline(ward)
    lines = to_lines(timeline, roster)
    possible = open_to_her(timeline)
    found = {
        "nights": nights_against_shares(timeline, lines, possible),
        "weekends": weekends_against_shares(timeline, lines, possible),
        "holidays": _holidays(timeline, lines, possible),
        "overtime": _overtime(timeline, lines, reckonings or {}),
        "wishes": _wishes(timeline, lines, possible),
    }
    return {
        key: {
            subject: Portion(*(round(x, 3) for x in found[subject][n])) for subject in SUBJECTS if n in found[subject]
        }
        for n, key in enumerate(ward.names)
    }


def added_up(ledgers: Iterable[Ledger]) -> Ledger:
    total: Ledger = {}
    for ledger in ledgers:
        for key, account in ledger.items():
            hers = total.setdefault(key, {})
            for subject, portion in account.items():
                hers[subject] = hers.get(subject, Portion(0, 0, 0)) + portion
    return total


def owed_of(account: Account) -> dict[str, float]:
    """As a ward file carries it."""
    return {subject: owed for subject, line in account.items() if (owed := round(line.owed, 1))}


def open_to_her(timeline: Timeline) -> Possible:
    """What leave, her dates and her standing arrangements let her work. A pin is the head nurse's choice."""
    ward = timeline.ward
    rules = [
        *(rule for rule in (*BUILT_IN_RULES, *DUTY_RULES) if not isinstance(rule, Pins)),
        *(rule for rule in ward.rules if isinstance(rule, Availability) and rule.enabled and not rule.goal),
    ]
    anything = timeline.offered
    return possible_values([tally for rule in rules for tally in rule.lower(timeline, anything)], anything)


def _shared(
    timeline: Timeline, had: Sequence[float], chances: Sequence[int], asked: Sequence[int] = ()
) -> dict[int, Portion]:
    """By contract size times chances. What she asked for counts up to her share, and never past it."""
    weights = {nurse: float(size) * chances[nurse] for nurse, size in contract_sizes(timeline, chances).items()}
    asked = asked or [0] * len(had)
    counted = {nurse: float(had[nurse]) for nurse in weights}
    if not any(counted.values()):
        return {}

    for _ in range(100):  # leaving some out lowers every share, which leaves out a little more
        rate = sum(counted.values()) / sum(weights.values())
        before = counted
        counted = {n: max(had[n] - asked[n], min(had[n], rate * weight)) for n, weight in weights.items()}
        if counted == before:
            break
    return {n: Portion(had[n], rate * weight, counted[n] - rate * weight) for n, weight in weights.items()}


def nights_against_shares(timeline: Timeline, lines: Lines, possible: Possible) -> dict[int, Portion]:
    ward = timeline.ward
    nights = timeline.values([NIGHTS])

    def is_her_choice(nurse: int, day: int) -> bool:
        """She wished for it over any other shift, or works nothing else."""
        sheet = ward.nurses[nurse].wishes
        when = timeline.date(day)
        held = (ward.shifts[shift] for shift in timeline.options.shifts_of(lines[nurse][day]))
        code = next(shift.code for shift in held if shift.is_night)
        others = [ward.shifts[value].code for value in members(possible[nurse][day] & timeline.plain & ~nights)]
        if isinstance(sheet, Favourites):
            return not others or (sheet.shifts.get(when) == code and not sheet.days_off.get(when))
        return all(sheet and sheet.penalty(when, code) < sheet.penalty(when, other) for other in others)

    worked = [[day for day, value in enumerate(line) if nights >> value & 1] for line in lines]
    asked = [sum(is_her_choice(nurse, day) for day in days) for nurse, days in enumerate(worked)]
    return _shared(
        timeline, list(map(len, worked)), [sum(bool(cell & nights) for cell in row) for row in possible], asked
    )


def weekends_against_shares(timeline: Timeline, lines: Lines, possible: Possible) -> dict[int, Portion]:
    """A weekend that lies across two rosters counts as a part in each."""
    had = [0.0] * len(lines)
    chances = [0] * len(lines)
    for first in weekend_work.weekend_starts(timeline):
        days = weekend_work.weekend_days(timeline, first)
        cells = [(timeline.wrap(day), values & timeline.shifts) for day, values in days if timeline.inside(day)]
        for nurse, line in enumerate(lines):
            if any(values >> line[day] & 1 for day, values in cells):
                had[nurse] += len(cells) / len(days)
            if any(possible[nurse][day] & values for day, values in cells):
                chances[nurse] += len(cells)
    return _shared(timeline, had, chances)


def _holidays(timeline: Timeline, lines: Lines, possible: Possible) -> dict[int, Portion]:
    days = [day for day in range(timeline.days) if timeline.date(day) in timeline.ward.holidays]
    had = [sum(timeline.work >> line[day] & 1 for day in days) for line in lines]
    return _shared(timeline, had, [sum(bool(row[day] & timeline.work) for day in days) for row in possible])


def _overtime(timeline: Timeline, lines: Lines, reckonings: Mapping[str, Reckoning]) -> dict[int, Portion]:
    had = []
    chances = []
    for nurse, line in enumerate(lines):
        due = workload.due(timeline, nurse, "hours")
        known = reckonings.get(timeline.ward.nurses[nurse].key)
        had.append(0 if due is None else (known or reckon(timeline, nurse, line)).hours.overtime / 60)
        chances.append(0 if due is None else sum(timeline.available(nurse, day) for day in range(timeline.days)))
    return _shared(timeline, had, chances)


def _wishes(timeline: Timeline, lines: Lines, possible: Possible) -> dict[int, Portion]:
    """Her share is what she asked, at the rate at which the ward's wishes were granted.

    Where goals give each nurse a target, such as 20 preferred shifts, only wishes up to it count.
    """
    targets = (r for r in timeline.ward.rules if isinstance(r, Wishes) and r.enabled and r.is_earned and r.each)
    asked: dict[int, int] = {}
    granted: dict[int, int] = {}
    for tally in (tally for rule in targets for tally in rule.lower(timeline, possible)):
        nurse = tally.nurses[0]
        target = tally.low or 0
        asked[nurse] = asked.get(nurse, 0) + target
        granted[nurse] = granted.get(nurse, 0) + min(target, tally.total(lines))

    for nurse, line in enumerate(lines):
        if nurse not in asked:
            verdicts = wish_verdicts(timeline, nurse, line)
            asked[nurse] = len(verdicts)
            granted[nurse] = sum(verdicts.values())
    rate = sum(granted.values()) / (sum(asked.values()) or 1)
    return {n: Portion(granted[n], rate * wished, rate * wished - granted[n]) for n, wished in asked.items() if wished}
