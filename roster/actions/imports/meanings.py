"""What a head nurse can say that some text in her sheet means."""

from collections.abc import Iterable

from roster.actions.imports.staff_subjects import FOR_ONE_FILE, FULL_TIME, STAFF_SUBJECTS, full_time_choices
from roster.bridge.catalogue import Catalogue
from roster.models.imports import SKIP as SKIP
from roster.models.imports import Answer
from scheduler import words
from scheduler.formats.spreadsheets import (
    COLUMN_TITLES,
    DAY_FIRST,
    MONTH_FIRST,
    NO,
    NOBODY,
    TITLES,
    YES,
    Column,
    People,
    folded,
)
from scheduler.parts.answers import LEFT_OUT, STUDY
from scheduler.parts.references import LEAVE, OFF
from scheduler.words import Words, say

NEW = "new"
_NOTHING = say("Nothing: leave it out")
SUBJECTS = {
    **STAFF_SUBJECTS,
    "name": say("Name"),
    "code": say("Code"),
    "wish": say("Wish"),
    "column": say("Column"),
    "skill": say("Skill"),
    "contract": say("Contract"),
    "dates": say("Date"),
    "guess": say("Guess"),
}
OF_ONE_FILE = ("dates", "guess", *FOR_ONE_FILE)  # answers to these are not remembered


def choices(catalogue: Catalogue, subject: str) -> dict[str, Words]:
    """Each meaning that can be remembered, with its label."""
    if subject == FULL_TIME:
        return full_time_choices(catalogue)
    shifts = {str(pk): f"{s.code}: {s.name}".strip(": ") for pk, s in catalogue.shift_rows.items() if not s.archived}
    match subject:
        case "name":
            members = (m for m in catalogue.members.values() if not m.is_agency)
            return {SKIP: say("Nobody: leave it out"), **{str(m.pk): str(m) for m in sorted(members, key=str)}}
        case "code":
            return {**shifts, OFF: say("A day off"), LEAVE: say("Leave"), STUDY: say("A study day"), LEFT_OUT: _NOTHING}
        case "guess":
            return {YES: say("Yes"), NO: say("No")}
        case "wish":
            return {**shifts, **{meaning: words.capitalised(title) for meaning, title in TITLES.items()}}
        case "column":
            return {column.value: words.capitalised(COLUMN_TITLES[column]) for column in Column}
        case "skill":
            return {**{str(pk): str(skill) for pk, skill in catalogue.skills.items()}, SKIP: _NOTHING}
        case "contract":
            return {**{str(pk): str(each) for pk, each in catalogue.contracts.items()}, SKIP: _NOTHING}
    return {DAY_FIRST: say("The day comes first"), MONTH_FIRST: say("The month comes first")}


class Answers:
    """What the unit remembers, and over it what she has said of this file."""

    def __init__(self, catalogue: Catalogue, given: Iterable[Answer]) -> None:
        self.catalogue = catalogue
        rows = [*catalogue.unit.aliases.values_list("subject", "text", "meaning"), *given]
        self._meanings = {(subject, folded(text)): meaning for subject, text, meaning in rows}

    def of(self, subject: str) -> dict[str, str]:
        """By folded text, in the reader's terms: a shift is its code."""
        found = {text: meaning for (each, text), meaning in self._meanings.items() if each == subject}
        if subject in ("code", "wish"):
            codes = {str(pk): shift.code for pk, shift in self.catalogue.shift_rows.items()}
            return {text: codes.get(m, m) for text, m in found.items() if m in codes or not m.isdecimal()}
        return found

    def people(self, names: dict[str, str]) -> People:
        numbers = {key: self.catalogue.members[int(key)].staff_number for key in names}
        told = {text: NOBODY if meaning == SKIP else meaning for text, meaning in self.of("name").items()}
        return People(names, numbers, told, self.grades)

    @property
    def grades(self) -> list[str]:
        """The unit's own words that may stand beside a name or a shift."""
        return [str(each) for rows in (self.catalogue.skills, self.catalogue.contracts) for each in rows.values()]
