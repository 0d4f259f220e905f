"""The questions that only a staff list raises, and what can be answered."""

import re
from typing import Final

from roster.bridge.catalogue import Catalogue
from roster.models.units import Contract
from scheduler.words import Words, nouns, say

FULL_TIME: Final = "full time"
STAFF_SUBJECTS = {
    "person": say("Person"),
    "row": say("Row"),
    "tab": say("Tab"),
    "untitled": say("Column"),
    FULL_TIME: say("Full time for"),
}
FOR_ONE_FILE = ("person", "row", "tab", "untitled")  # in another file, the same answer could be wrong
_USUAL_WEEKS = [
    *(("hours", quarters / 4) for quarters in range(32 * 4, 48 * 4 + 1)),
    *(("shifts", n) for n in (3, 4, 5, 6)),
]

Week = tuple[str, float]  # so many hours or shifts


def weeks_of(contract: Contract) -> list[Week]:
    sizes = {"hours": contract.hours, "shifts": contract.shifts}
    return [(measure, round(size * 7 / contract.days, 2)) for measure, size in sizes.items() if size]


def week_in_words(week: Week) -> Words:
    measure, size = week
    return say("{size} a week", size=(nouns.SHIFTS if measure == "shifts" else nouns.HOURS).counted(size))


def full_time_choices(catalogue: Catalogue) -> dict[str, Words]:
    weeks = {*_USUAL_WEEKS, *(week for contract in catalogue.contracts.values() for week in weeks_of(contract))}
    return {f"{size:g} {measure}": week_in_words((measure, size)) for measure, size in sorted(weeks)}


def chosen_week(answer: str) -> Week | None:
    """None for no answer, or for one that a ward file has spoilt."""
    found = re.fullmatch(r"([0-9]{1,3}(?:\.[0-9]+)?) (hours|shifts)", answer)
    return (found[2], float(found[1])) if found else None
