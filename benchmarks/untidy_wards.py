"""Seeded wards as a new unit sets them up: cover and no other rule, shifts of mixed lengths, and contracts that do
not divide into them."""

import random
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from scheduler import Ward

Data = dict[str, Any]

DESIRED_SHARE = 0.93  # of the hours that the staff can give
WEEKEND_SHARE = 0.72  # of a weekday's cover, on any shift but the night


@dataclass(frozen=True)
class Kind:
    law: str  # a preset's key
    time_zone: str
    nurses: int
    start: date
    days: int
    shifts: list[tuple[str, str, str, float]]  # code, start, end and paid hours
    contracts: dict[float, int]  # hours a week, and how common that is
    places: list[tuple[Data, float]]  # where people are needed, and its share of the hours. The night is last.
    place_hours: float  # the paid hours that fill one place
    night_staff: int = 0  # who work nothing else
    weekend_staff: int = 0


def _band(start: str, end: str) -> Data:
    return {"band": {"start": start, "end": end}}


def _shift(code: str) -> Data:
    return {"shifts": [code]}


KINDS = {
    "long-and-short-days": Kind(
        "uk", "Europe/London", 32, date(2027, 10, 11), 28,
        [("E", "07:15", "15:15", 7.5), ("L", "12:45", "20:45", 7.5),
         ("LD", "07:15", "20:15", 12), ("N", "20:00", "07:45", 11)],
        {37.5: 5, 33: 1, 28: 2, 22.5: 2},
        [(_band("08:00", "12:00"), 0.41), (_band("16:00", "20:00"), 0.34), (_shift("N"), 0.25)], 8.5,
    ),
    "three-odd-shifts": Kind(
        "germany", "Europe/Berlin", 26, date(2027, 7, 1), 31,
        [("F", "06:15", "14:30", 7.75), ("S", "13:15", "21:15", 7.5), ("N", "21:00", "06:45", 9.25)],
        {39: 4, 35.1: 1, 29.25: 3, 19.5: 2},
        [(_shift("F"), 0.45), (_shift("S"), 0.36), (_shift("N"), 0.19)], 8,
    ),
    "twelve-hours": Kind(
        "us-12-hour", "America/Denver", 40, date(2027, 4, 5), 42,
        [("D", "06:45", "19:15", 12), ("N", "18:45", "07:15", 12)],
        {36: 6, 30: 1, 24: 2},
        [(_shift("D"), 0.57), (_shift("N"), 0.43)], 12,
    ),
    "many-nights": Kind(
        "south-korea", "Asia/Seoul", 25, date(2027, 9, 1), 30,
        [("D", "06:30", "15:00", 8), ("E", "14:00", "22:30", 8), ("N", "22:00", "07:00", 8.5)],
        {40: 1},
        [(_shift("D"), 0.39), (_shift("E"), 0.34), (_shift("N"), 0.27)], 8.15,
    ),
    "night-and-weekend-staff": Kind(
        "eu", "Europe/Dublin", 30, date(2027, 2, 1), 28,
        [("E", "07:30", "15:30", 7.5), ("L", "13:00", "21:00", 7.5), ("N", "20:30", "08:00", 10.5)],
        {37.5: 6, 31: 2, 21: 2},
        [(_shift("E"), 0.42), (_shift("L"), 0.36), (_shift("N"), 0.22)], 8.15,
        night_staff=3, weekend_staff=2,
    ),
}  # fmt: skip


def untidy_ward(name: str, seed: int = 0) -> Ward:
    kind = KINDS[name]
    rng = random.Random(f"{name} {seed}")
    dates = [kind.start + timedelta(days=day) for day in range(kind.days)]
    weekly_hours = rng.choices(list(kind.contracts), list(kind.contracts.values()), k=kind.nurses)
    weekly_hours[: kind.weekend_staff] = [15] * kind.weekend_staff
    nurses = [_nurse(rng, number, hours, dates) for number, hours in enumerate(weekly_hours)]

    hours_a_day = 0.0
    for nurse, hours in zip(nurses, weekly_hours, strict=True):
        days_away = sum((leave["last"] - leave["first"]).days + 1 for leave in nurse["leave"])
        hours_a_day += hours / 7 * (kind.days - days_away) / kind.days

    return Ward.model_validate(
        {
            "name": name,
            "time_zone": kind.time_zone,
            "period": {"start": kind.start, "days": kind.days},
            "shifts": [dict(zip(("code", "start", "end", "paid_hours"), row, strict=True)) for row in kind.shifts],
            "skills": [{"name": "Charge RN", "includes": ["RN"]}, {"name": "RN"}, {"name": "Assistant"}],
            "contracts": [{"name": f"{hours:g} hours", "hours": hours} for hours in sorted(set(weekly_hours))],
            "nurses": nurses,
            "rules": [*_cover(kind, hours_a_day), *_arrangements(kind, [nurse["name"] for nurse in nurses])],
        }
    )


def _nurse(rng: random.Random, number: int, hours: float, dates: list[date]) -> Data:
    leave = []
    if rng.random() < 0.3:
        first = rng.choice(dates[:-7])
        leave.append({"first": first, "last": first + timedelta(days=rng.choice([1, 4, 6]))})

    # People ask for weekends more than for other days.
    weights = [3 if when.weekday() > 4 else 1 for when in dates]
    asked = dict.fromkeys(rng.choices(dates, weights, k=rng.randint(0, 5)))
    return {
        "name": f"Nurse {number + 1}",
        "skills": [("RN", "Charge RN", "RN", "Assistant")[number % 4]],
        "contract": f"{hours:g} hours",
        "leave": leave,
        "wishes": {"kind": "favourites", "days_off": {when: 3 if n < 3 else 1 for n, when in enumerate(asked)}},
    }


def _cover(kind: Kind, hours_a_day: float) -> list[Data]:
    people = hours_a_day * DESIRED_SHARE / kind.place_hours
    minimum = []
    desired = []
    for place, share in kind.places:
        at_weekends = 1 if place is kind.places[-1][0] and kind.law != "us-12-hour" else WEEKEND_SHARE
        usually = people * share * 7 / (5 + 2 * at_weekends)
        figures = {"usually": int(usually), "weekend": max(2, int(usually * at_weekends))}
        desired.append({**place, "least": figures})
        minimum.append({**place, "least": {day: figure - 1 for day, figure in figures.items()}})
        minimum.append({**place, "skill": "RN", "least": max(1, figures["weekend"] // 2)})

    return [
        {"kind": "cover", "name": "Cover", "needs": minimum},
        {"kind": "cover", "name": "Desired cover", "needs": desired, "goal": {"priority": 2}},
    ]


def _arrangements(kind: Kind, names: list[str]) -> list[Data]:
    rules = []
    if kind.weekend_staff:
        who = {"nurses": names[: kind.weekend_staff]}
        rules.append({"name": "Weekend staff", "who": who, "works": "never", "not_on": ["weekend"]})
    if kind.night_staff:
        who = {"nurses": names[-kind.night_staff :]}
        rules.append({"name": "Night staff", "who": who, "works": "only", "shifts": ["@nights"]})
    return [{"kind": "availability", **rule} for rule in rules]
