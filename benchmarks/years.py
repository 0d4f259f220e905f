"""Seeded wards that are planned for a whole year: many shifts of odd lengths, leave, wishes and the default rules."""

import random
from datetime import date, timedelta
from typing import Any

from scheduler import Ward
from scheduler.presets import EVERYDAY
from scheduler.presets.adding import with_presets

Data = dict[str, Any]

START = date(2027, 1, 4)
DAYS = 364
WEEKS_OF_LEAVE = 5
CONTRACTS = {37.5: 5, 33: 1, 30: 2, 22.5: 2}  # hours a week, and how common that is
# Each part of the day: its code, earliest start, paid hours, and share of the desired hours. The night is last.
PARTS = (("E", 6.0, (7.5, 6, 8, 7), 0.42), ("L", 13.0, (7.5, 8, 6, 7), 0.36), ("N", 20.5, (10, 9.5), 0.22))
DESIRED_SHARE = 0.9  # of the hours that the staff can give
WEEKEND_SHARE = 0.75


def year_ward(nurses: int, shifts: int, seed: int = 0, days: int = DAYS) -> Ward:
    """Each shift has a cover of its own, and each part of the day a skill mix."""
    rng = random.Random(f"year {nurses} {shifts} {seed}")
    weekly_hours = rng.choices(list(CONTRACTS), list(CONTRACTS.values()), k=nurses)
    parts = [[_shift(part, number) for number in range(len(range(at, shifts, 3)))] for at, part in enumerate(PARTS)]
    hours_a_day = sum(weekly_hours) / 7 * (1 - WEEKS_OF_LEAVE / 52)
    ward = {
        "name": f"A year of {nurses} nurses and {shifts} shifts",
        "period": {"start": START, "days": days},
        "shifts": [shift for part in parts for shift in part],
        "skills": [{"name": "Charge RN", "includes": ["RN"]}, {"name": "RN"}, {"name": "Assistant"}],
        "contracts": [{"name": f"{hours:g} hours", "hours": hours} for hours in CONTRACTS],
        "nurses": [_nurse(rng, number, hours, days) for number, hours in enumerate(weekly_hours)],
        "rules": _cover(parts, hours_a_day),
    }
    return with_presets(Ward.model_validate(ward), [EVERYDAY, "eu"])


def _shift(part: tuple[str, float, tuple[float, ...], float], number: int) -> Data:
    code, earliest, lengths, _ = part
    start = earliest + number % 6 / 4
    paid = lengths[number % len(lengths)]
    return {"code": f"{code}{number + 1}", "start": _clock(start), "end": _clock(start + paid + 0.5), "paid_hours": paid}


def _clock(hours: float) -> str:
    return f"{int(hours) % 24:02}:{round(hours % 1 * 60):02}"


def _nurse(rng: random.Random, number: int, hours: float, days: int) -> Data:
    weeks = rng.sample(range(days // 7), round(WEEKS_OF_LEAVE * days / DAYS))
    mondays = [START + timedelta(weeks=week) for week in sorted(weeks)]
    asked = sorted(rng.sample(range(days), days // 12))
    return {
        "name": f"Nurse {number + 1}",
        "skills": [("RN", "Charge RN", "RN", "Assistant")[number % 4]],
        "contract": f"{hours:g} hours",
        "leave": [{"first": monday, "last": monday + timedelta(days=6)} for monday in mondays],
        "wishes": {"kind": "favourites", "days_off": {START + timedelta(days=day): rng.choice([1, 3]) for day in asked}},
    }


def _cover(parts: list[list[Data]], hours_a_day: float) -> list[Data]:
    minimum = []
    desired = []
    for shifts, (_, _, _, share) in zip(parts, PARTS, strict=True):
        at_weekends = 1 if shifts is parts[-1] else WEEKEND_SHARE
        length = sum(shift["paid_hours"] for shift in shifts) / len(shifts)
        usually = hours_a_day * DESIRED_SHARE * share / length * 7 / (5 + 2 * at_weekends)
        figures = {"usually": int(usually), "weekend": int(usually * at_weekends)}
        codes = [shift["code"] for shift in shifts]
        minimum.append({"shifts": codes, "least": {day: int(0.8 * people) for day, people in figures.items()}})
        minimum.append({"shifts": codes, "skill": "RN", "least": max(1, figures["weekend"] // 2)})
        for place, code in enumerate(codes):
            least = {day: len(range(place, people, len(codes))) for day, people in figures.items()}
            desired.append({"shifts": [code], "least": least})

    return [
        {"kind": "cover", "name": "Cover", "needs": minimum},
        {"kind": "cover", "name": "Desired cover", "needs": desired, "goal": {"priority": 2}},
    ]
