"""What one of the editor's changes makes of a cell's duties."""

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

from roster.actions.editor_commands import Change, GivenShift, StudyDay
from roster.base.refusal import Refusal
from roster.bridge.catalogue import Catalogue
from roster.models.entries import IN_CHARGE, Assignment, Entry, Key, Work
from roster.models.spelling import Speller
from roster.models.units import OnCall, Unit
from scheduler import words
from scheduler.parts.cells import MOST_DUTIES, Times
from scheduler.parts.shifts import Hours, minute_of_day
from scheduler.parts.staff import places_for
from scheduler.parts.stretches import placed
from scheduler.words import Message, say

DUTIES = {"shift", "shifts", "second_shift", "work", "other_work"}
MARKS = {"pinned", "in_charge", "position"}
UNIT_CHANGED = say("The unit's staff or shifts have changed, so that was not saved. Reload the page.")


class DutyEditor:
    def __init__(self, unit: Unit) -> None:
        self._catalogue = Catalogue(unit)
        self._ids = {row.code: pk for pk, row in self._catalogue.shift_rows.items() if not row.archived}

    def applied(self, entry: Entry, change: Change) -> Entry:
        """What the change leaves unsaid stays as it is."""
        given = change.model_fields_set
        before = entry
        if "shift" in given:
            entry = self._typed(entry, change)
        if "shifts" in given:
            entry = entry.with_shifts(self._assignment(each, entry) for each in change.shifts)
        if change.second_shift and self._id_of(change.second_shift) not in entry.shift_ids:
            entry = entry.with_shifts([*entry.shifts, Assignment(self._id_of(change.second_shift))])

        if change.work:
            entry = Entry(pinned=entry.pinned, note=entry.note, work=entry.work)
            entry = entry.with_own_work(self._work([change.work], change))
        if "other_work" in given:
            entry = entry.with_own_work(self._work(change.other_work, change))

        if "position" in given:
            entry = self._in_position(entry, change.position)
        if change.in_charge:
            entry = self._in_position(entry, IN_CHARGE)
        elif "in_charge" in given:
            entry = entry.with_shifts(_without_position(each, IN_CHARGE) for each in entry.shifts)
        if "pinned" in given:
            entry = entry._replace(pinned=change.pinned)

        if len(entry.shifts) > MOST_DUTIES:
            raise self._refusal(change, say("a day holds {limit} shifts at most", limit=MOST_DUTIES))
        return entry.with_shifts(
            each if each in before.shifts else self._checked(each, before, change) for each in entry.shifts
        )

    def with_shifts(self, entry: Entry, key: Key, shifts: Iterable[Assignment]) -> Entry:
        """They are checked as if she had given them in the grid."""
        given = [GivenShift.of(each, self._catalogue.shift_rows[each.shift].code) for each in shifts]
        return self.applied(entry, Change(nurse=key[0], date=key[1], shifts=given))

    def _typed(self, entry: Entry, change: Change) -> Entry:
        text = change.shift
        if not entry.shifts:
            entry = entry.with_own_work(()) if text else entry._replace(work=())
        if text is None:
            return entry.with_shifts(())
        if text in self._ids and entry.shift_ids == [self._ids[text]]:
            return entry
        if text in self._ids:
            return entry.over([Assignment(self._ids[text])])
        if not any(sign in text for sign in "&@:"):
            raise Refusal(UNIT_CHANGED)

        try:
            return entry.over(self._speller.read(text))
        except ValueError as error:
            raise self._refusal(change, error.args[0]) from None

    @cached_property
    def _speller(self) -> Speller:
        catalogue = self._catalogue
        shifts = {self._ids[shift.code]: shift for shift in catalogue.shifts}
        return Speller(shifts, {number: each.name for number, each in catalogue.positions.items()}, ())

    def _id_of(self, code: str, entry: Entry | None = None) -> int:
        """An archived shift can stay where it is."""
        pk = self._catalogue.shift_ids.get(code)
        if pk is None or not (code in self._ids or (entry and pk in entry.shift_ids)):
            raise Refusal(UNIT_CHANGED)
        return pk

    def _assignment(self, given: GivenShift, entry: Entry) -> Assignment:
        times = _times(given.times) if given.times else None
        call_outs = tuple(dict.fromkeys(map(_times, given.call_outs)))
        return Assignment(self._id_of(given.shift, entry), given.position, times, given.reason, call_outs)

    def _in_position(self, entry: Entry, position: int | None) -> Entry:
        """On the last shift that she works, or else on her on-call."""
        if not entry.shifts or (position and any(each.position == position for each in entry.shifts)):
            return entry
        rows = self._catalogue.shift_rows
        *others, last = sorted(entry.shifts, key=lambda each: (not rows[each.shift].on_call, rows[each.shift].start))
        return entry.with_shifts([*others, last._replace(position=position)])

    def _checked(self, given: Assignment, before: Entry, change: Change) -> Assignment:
        shift = self._catalogue.shift_rows[given.shift].on(change.date)
        if given.position and given.position not in [each.position for each in before.shifts]:
            self._check_position(given.position, change)
        if given.times in (None, (shift.start, shift.end)):
            given = given._replace(times=None, reason="")
        if any(each.start == each.end for each in filter(None, [given.times, *given.call_outs])):
            raise self._refusal(change, say("it starts and ends at the same time"))

        if given.call_outs and shift.on_call != OnCall.HOME:
            raise self._refusal(change, say("{shift} is not on call at home, so it has no call-out", shift=shift))
        standby = _span(given.times or Times(shift.start, shift.end))
        spans = {each: placed(each, *standby) for each in given.call_outs}
        for call_out, span in spans.items():
            if not _overlap(span, standby):
                fault = say("a call-out at {times} is not during {shift}", times=call_out.in_words, shift=shift)
                raise self._refusal(change, fault)
        if any(_overlap(*pair) for pair in combinations(spans.values(), 2)):
            raise self._refusal(change, say("two call-outs overlap"))
        return given._replace(call_outs=tuple(sorted(spans, key=spans.__getitem__)))

    def _check_position(self, number: int, change: Change) -> None:
        catalogue = self._catalogue
        if (position := catalogue.positions.get(number)) is None:
            raise Refusal(UNIT_CHANGED)
        if position.skill_id is None:
            return

        hers = catalogue.members[change.nurse].valid_skill_ids(change.date)
        names = [catalogue.skills[pk].name for pk in hers if pk in catalogue.skills]
        skill = catalogue.every_skill[position.skill_id].name
        if skill not in places_for(catalogue.engine_skills(), names):
            raise self._refusal(change, say("only {skill} staff can be {position}", skill=skill, position=position))

    def _work(self, pieces: Iterable[StudyDay], change: Change) -> list[Work]:
        work = [Work(each.name, each.start, each.end, each.paid_hours) for each in pieces]
        for each in work:
            if each.start == each.end and each.paid_hours is None:
                text = say("“{name}” starts and ends at the same time. Give the time at which it ends.")
                raise Refusal(text.having(name=each.name))
        for one, other in combinations(work, 2):
            if _overlap(_span(Times(one.start, one.end)), _span(Times(other.start, other.end))):
                raise self._refusal(change, say("“{one}” and “{other}” overlap", one=one.name, other=other.name))
        return work

    def _refusal(self, change: Change, fault: Message) -> Refusal:
        place = words.joined([self._catalogue.members[change.nurse], change.date])
        return Refusal(say("{fault}. That was not saved.", fault=words.at(place, fault)))


def _without_position(given: Assignment, position: int) -> Assignment:
    return given._replace(position=None) if given.position == position else given


def _times(hours: Hours) -> Times:
    return Times(hours.start, hours.end)


def _span(times: Times) -> tuple[int, int]:
    start = minute_of_day(times.start)
    return start, start + Hours(start=times.start, end=times.end).clock_minutes


def _overlap(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[0] < other[1] and other[0] < one[1]
