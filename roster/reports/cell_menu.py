"""What a cell's menu offers."""

from datetime import date
from functools import cached_property
from typing import NamedTuple

from roster.bridge.catalogue import Catalogue
from roster.bridge.judged import JudgedDraft
from roster.models.entries import BLANK, IN_CHARGE, Assignment, Entry, packed
from roster.models.spelling import position_title
from scheduler.asking import Consequences
from scheduler.parts.cells import MOST_DUTIES, Times
from scheduler.parts.colours import shift_colours
from scheduler.parts.shifts import Shift
from scheduler.parts.staff import Nurse
from scheduler.parts.stretches import is_allowed
from scheduler.words import Words, listed, say


class Choice(NamedTuple):
    codes: str  # to set; blank for the day off
    title: Words
    css: str
    consequences: Consequences | None  # none for what the cell holds now


class HeldShift(NamedTuple):
    shift: Shift
    css: str
    given: Assignment

    @property
    def times(self) -> Times:
        return self.given.times or Times(self.shift.start, self.shift.end)


class CellMenu:
    def __init__(self, draft: JudgedDraft, nurse: Nurse, when: date) -> None:
        self._draft = draft
        self._nurse = nurse
        self._when = when
        self._catalogue = Catalogue(draft.period.unit)
        self._colours = shift_colours(draft.ward.shifts)
        self.entry: Entry = draft.entries.get((int(nurse.key), when), BLANK)

    @cached_property
    def choices(self) -> list[Choice]:
        """Each shift, each combination, and the day off."""
        draft = self._draft
        speller = draft.speller
        ward = draft.ward
        cells = [*(shift.code for shift in ward.shifts), *("&".join(codes) for codes in ward.combinations), None]
        entries = [self.entry.over(speller.read(text)) for text in cells]
        texts = [speller.text(packed(entry.shifts)) for entry in entries]

        found = []
        for entry, consequences in zip(
            entries, draft.judged.what_if_each(self._nurse.key, self._when, texts), strict=True
        ):
            shifts = [speller.shifts[each.shift] for each in speller.by_time(entry.shifts)]
            title = listed(shift.title for shift in shifts) or say("Day off")
            css = self._css(shifts[0]) if shifts else ""
            is_current = entry.shift_ids == self.entry.shift_ids
            found.append(
                Choice("&".join(shift.code for shift in shifts), title, css, None if is_current else consequences)
            )
        return found

    @cached_property
    def held(self) -> list[HeldShift]:
        speller = self._draft.speller
        shifts = ((speller.shifts[each.shift], each) for each in speller.by_time(self.entry.shifts))
        return [HeldShift(shift.on(self._when), self._css(shift), given) for shift, given in shifts]

    @cached_property
    def positions(self) -> list[tuple[int, Words]]:
        """Those that she may fill, or has."""
        catalogue = self._catalogue
        held = {each.position for each in self.entry.shifts}
        her = self._nurse.on(self._when)
        found = []
        for number, position in catalogue.every_position.items():
            skill = catalogue.every_skill[position.skill_id].name if position.skill_id else None
            if number in held or (not position.archived and self._draft.ward.can_fill(her, skill)):
                found.append((number, position_title(catalogue.position_names, number)))
        return found

    @property
    def only_has_in_charge(self) -> bool:
        """Whether the unit has made no position of its own, so that a tick will do."""
        return not self._catalogue.position_names

    @property
    def is_in_charge(self) -> bool:
        return any(each.position == IN_CHARGE for each in self.entry.shifts)

    @property
    def second_shifts(self) -> list[Shift]:
        codes = [each.shift.code for each in self.held]
        return [shift for shift in self._draft.ward.shifts if shift.code not in codes and len(codes) < MOST_DUTIES]

    @property
    def is_unusual(self) -> bool:
        codes = [each.shift.code for each in self.held]
        is_listed = is_allowed(codes, self._draft.ward.combinations)
        return not is_listed or any(each.times for each in self.entry.shifts)

    def _css(self, shift: Shift) -> str:
        return f"shift-{self._colours[shift.code]}"
