"""Seeded instances of a year, in the text format of Curtois and Qu's benchmark and in the manner of its largest."""

import random
from collections.abc import Iterator
from typing import NamedTuple

DAYS = 364
DAYS_OFF = 36
STARTS = {"a": 6, "d": 9, "p": 14, "n": 22}  # the hour at which each part of the day begins
LENGTHS = (480, 480, 600, 480, 720, 480, 600, 480)  # of a part's shifts, in turn
LEAST_REST_HOURS = 14
MINUTES = {112320: 7, 84240: 1, 56160: 2}  # the most in a year, and how common that is
SLACK_MINUTES = 1200


class _Shift(NamedTuple):
    code: str
    start: int
    minutes: int

    @property
    def cap(self) -> int:
        return DAYS // 9 if self.code[0] == "n" else {480: DAYS, 600: DAYS * 2 // 5, 720: DAYS // 4}[self.minutes]


def year_instance(nurses: int, shifts: int, seed: int = 0) -> str:
    rng = random.Random(f"instance {nurses} {shifts} {seed}")
    parts = "adpadpn"
    counts = {part: [parts[at % len(parts)] for at in range(shifts)].count(part) for part in STARTS}
    kinds = [
        _Shift(f"{part}{number + 1}", STARTS[part], LENGTHS[number % len(LENGTHS)])
        for part, count in counts.items()
        for number in range(count)
    ]
    names = [f"N{number + 1}" for number in range(nurses)]
    minutes = rng.choices(list(MINUTES), list(MINUTES.values()), k=nurses)
    worked = {name: [kind for kind in kinds if kind is kinds[0] or rng.random() < 0.7] for name in names}
    sections = {
        "HORIZON": [str(DAYS)],
        "SHIFTS": [f"{kind.code},{kind.minutes},{'|'.join(_too_soon(kind, kinds))}" for kind in kinds],
        "STAFF": [_contract(rng, name, most, kinds, worked[name]) for name, most in zip(names, minutes, strict=True)],
        "DAYS_OFF": [",".join([name, *map(str, _days_in_runs(rng, DAYS_OFF, 12))]) for name in names],
        "SHIFT_ON_REQUESTS": [row for name in names for row in _requests(rng, name, worked[name], DAYS // 6)],
        "SHIFT_OFF_REQUESTS": [row for name in names for row in _requests(rng, name, worked[name], DAYS // 14)],
        "COVER": list(_cover(rng, kinds, sum(minutes) / DAYS)),
    }
    return "\n".join(f"SECTION_{name}\n" + "\n".join(rows) + "\n" for name, rows in sections.items())


def _too_soon(earlier: _Shift, kinds: list[_Shift]) -> list[str]:
    end = earlier.start + earlier.minutes / 60
    return [kind.code for kind in kinds if 24 + kind.start - end < LEAST_REST_HOURS]


def _contract(rng: random.Random, name: str, most: int, kinds: list[_Shift], worked: list[_Shift]) -> str:
    caps = "|".join(f"{kind.code}={kind.cap if kind in worked else 0}" for kind in kinds)
    shortest = 2 if most == max(MINUTES) else 1
    return f"{name},{caps},{most},{most - SLACK_MINUTES},{rng.choice([5, 5, 6])},{shortest},2,{DAYS // 14}"


def _days_in_runs(rng: random.Random, count: int, longest: int) -> list[int]:
    days: set[int] = set()
    while len(days) < count:
        first = rng.randrange(DAYS - longest)
        days.update(range(first, first + min(rng.randint(1, longest), count - len(days))))
    return sorted(days)


def _requests(rng: random.Random, name: str, worked: list[_Shift], count: int) -> Iterator[str]:
    wish = ""
    days = _days_in_runs(rng, count, 5)
    for day in days:
        if day - 1 not in days:
            wish = f"{rng.choice(worked).code},{rng.randint(1, 3)}"
        yield f"{name},{day},{wish}"


def _cover(rng: random.Random, kinds: list[_Shift], minutes_a_day: float) -> Iterator[str]:
    """It asks for a little less than all the staff's time, and for less at weekends."""
    weights = [0.5 if kind.code[0] == "n" or kind.minutes > 480 else 1 for kind in kinds]
    length = sum(weight * kind.minutes for weight, kind in zip(weights, kinds, strict=True)) / sum(weights)
    for day in range(DAYS):
        people = round(minutes_a_day / length * (0.8 if day % 7 > 4 else 1.03))
        wanted = rng.choices(kinds, weights, k=people)
        yield from (f"{day},{kind.code},{wanted.count(kind)},100,1" for kind in kinds)
