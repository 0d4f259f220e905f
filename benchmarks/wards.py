"""Seeded, realistic wards of any size: a preset, a skill mix, contracts, leave, wishes and balance."""

import random
from datetime import date, timedelta
from typing import Any

from scheduler import Ward
from scheduler.parts.shifts import Shift
from scheduler.parts.staff import Contract
from scheduler.presets import EVERYDAY, presets
from scheduler.rules import AnyRule

START = date(2027, 1, 18)
DAYS = 28
Data = dict[str, Any]

TWELVE_HOURS: Data = {
    "shifts": [
        {"code": "D", "name": "Day", "start": "07:00", "end": "19:00", "colour": "amber"},
        {"code": "N", "name": "Night", "start": "19:00", "end": "07:00", "colour": "indigo"},
    ],
    "contracts": [{"name": "Full time", "hours": 36}, {"name": "Part time", "hours": 24}],
    "shares": [0.58, 0.42],
}
EIGHT_HOURS: Data = {
    "shifts": [
        {"code": "E", "name": "Early", "start": "06:00", "end": "14:00", "colour": "amber"},
        {"code": "L", "name": "Late", "start": "14:00", "end": "22:00", "colour": "sky"},
        {"code": "N", "name": "Night", "start": "22:00", "end": "06:00", "colour": "indigo"},
    ],
    "contracts": [{"name": "Full time", "hours": 40}, {"name": "Part time", "hours": 24}],
    "shares": [0.44, 0.35, 0.21],
}


def realistic_ward(nurses: int, preset: str, seed: int = 0, *, latest: bool = False) -> Ward:
    """It has each preset's first edition, unless `latest`, so that a new edition does not move the search's figures."""
    rng = random.Random(seed)
    pattern = TWELVE_HOURS if preset in ("us-12-hour", "oregon", "california-icu") else EIGHT_HOURS
    shifts = [Shift.model_validate(shift) for shift in pattern["shifts"]]
    contracts = [Contract.model_validate(contract) for contract in pattern["contracts"]]
    staff = [_nurse(rng, number, [shift.code for shift in shifts]) for number in range(nurses)]

    hours = {contract.name: contract.hours or 0 for contract in contracts}
    on_duty = sum(hours[nurse["contract"]] for nurse in staff) / 7 / (shifts[0].paid_minutes / 60)
    desired = {shift.code: on_duty * share for shift, share in zip(shifts, pattern["shares"], strict=True)}
    rules: dict[str, AnyRule] = {}
    for key in (EVERYDAY, preset):
        editions = [*presets()[key].past_editions, presets()[key]]
        fitted, _ = editions[-1 if latest else 0].fitted(shifts, contracts, START)
        rules |= {rule.name: rule for rule in fitted}
    ratio = next(
        (need.patients_per_nurse for rule in rules.values() if rule.kind == "cover" for need in rule.needs), None
    )
    return Ward.model_validate(
        {
            "name": f"{presets()[preset].name}, {nurses} nurses",
            "period": {"start": START, "days": DAYS},
            "holidays": {START + timedelta(days=rng.randrange(DAYS)): "Public holiday"},
            "shifts": [s.model_copy(update={"patients": ratio and int(desired[s.code] * 0.6) * ratio}) for s in shifts],
            "skills": [{"name": "Senior RN", "includes": ["RN"]}, {"name": "RN"}, {"name": "Assistant"}],
            "contracts": contracts,
            "nurses": staff,
            "rules": [*_cover(desired), *rules.values()],
        }
    )


def _cover(desired: dict[str, float]) -> list[Data]:
    def figures(people: float) -> Data:
        return {"usually": max(1, round(people * 1.03)), "weekend": max(1, round(people * 0.8))}

    minimum = [{"shifts": [code], "least": figures(people * 0.75)} for code, people in desired.items()]
    mix = [
        {"shifts": [code], "skill": skill, "least": max(1, int(people * share))}
        for skill, share in (("RN", 0.45), ("Senior RN", 0.12))
        for code, people in desired.items()
    ]
    targets = [{"shifts": [code], "target": figures(people)} for code, people in desired.items()]
    return [
        {"kind": "cover", "name": "Cover", "needs": minimum},
        {"kind": "cover", "name": "Skill mix", "needs": mix},
        {"kind": "cover", "name": "Desired cover", "needs": targets, "goal": {"priority": 2, "under": 2}},
    ]


def _nurse(rng: random.Random, number: int, codes: list[str]) -> Data:
    dates = [START + timedelta(days=day) for day in range(DAYS)]
    nurse: Data = {
        "name": f"Nurse {number + 1}",
        "skills": [("Senior RN", "RN", "Assistant", "RN", "Senior RN", "RN")[number % 6]],
        "contract": "Part time" if rng.random() < 0.25 else "Full time",
    }
    if rng.random() < 0.2:
        first = rng.choice(dates[:-3])
        nurse["leave"] = [{"first": first, "last": first + timedelta(days=rng.choice([2, 4, 6, 6])), "kind": "Annual"}]
    if rng.random() < 0.9:
        favourite = rng.choices(codes, weights=range(len(codes), 0, -1))[0]
        # People ask for weekends more than for other days.
        asked = list(dict.fromkeys(rng.choices(dates, [3 if when.weekday() > 4 else 1 for when in dates], k=8)))
        nurse["wishes"] = {
            "kind": "favourites",
            "shifts": {when: favourite for when in dates if when not in asked and rng.random() < 0.6},
            "days_off": dict(sorted((when, 3 if place < 4 else 1) for place, when in enumerate(asked))),
        }
    return nurse
