"""Whom each row of a staff list is about. A name alone never outweighs another staff number or e-mail address."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from roster.actions.imports.employment import NOTHING
from roster.actions.imports.meanings import NEW, SKIP, Answers
from roster.models.units import Membership
from scheduler import words
from scheduler.formats.spreadsheets import Column, Question, Report, StaffRow, folded, tokens
from scheduler.parts.fields import LONGEST_NAME, one_line
from scheduler.words import Words, say

_TOLD_APART = re.compile(r"(.+) \([^()]+\)")  # 'Ana (4102)'


class Identity(NamedTuple):
    member: Membership | None  # none for someone new
    name: str  # that she is to have; none to keep hers


@dataclass(frozen=True)
class Written:
    """What a row says of who she is."""

    name: str
    number: str
    email: str
    place: Words

    @classmethod
    def of(cls, row: StaffRow) -> "Written":
        name = one_line(row.name[1:] if row.name[:2] in ("'=", "'+", "'-", "'@") else row.name)
        cells = [cell for cell in row.cells if folded(cell.text) not in NOTHING]
        numbers = (one_line(cell.text.removeprefix("'")) for cell in cells if cell.holds == Column.NUMBER)
        emails = (cell.text for cell in cells if cell.holds in (Column.EMAIL, None) and "@" in cell.text)
        return cls(name, next(numbers, "")[:LONGEST_NAME], next(emails, ""), row.place)

    @property
    def mark(self) -> str:
        """What tells her from a namesake. A number of zeros only fills its column."""
        return self.number if self.number.strip("0") else self.email

    @property
    def label(self) -> str:
        return f"{self.name} ({self.mark})" if self.mark else self.name

    @property
    def name_apart(self) -> str:
        return f"{self.name} ({self.mark.partition('@')[0]})" if self.mark else self.name


def is_same_number(first: str, second: str) -> bool:
    return _bare(first) == _bare(second) or has_lost_zeros(first, second) or has_lost_zeros(second, first)


def has_lost_zeros(written: str, whole: str) -> bool:
    """Whether it is what a spreadsheet leaves of the whole number: 4101, of 004101 or 00-4101."""
    return written == re.sub("[-/ ]", "", whole).lstrip("0")


class Identities:
    def __init__(self, answers: Answers, given: Mapping[str, Mapping[str, str]], report: Report) -> None:
        """`given` has her answers for this file, by subject and folded text."""
        self.catalogue = answers.catalogue
        self.report = report
        self.people = answers.people(self.catalogue.names)
        self.said = answers.of("name")
        self.given_names = given.get("name", {})
        self.given_people = given.get("person", {})
        self.members = {str(pk): member for pk, member in self.catalogue.members.items()}
        self.exact = {folded(name) for name in self.catalogue.names.values()}
        self.plain: list[Question] = []  # of rows that leave little doubt
        self.marks: dict[tuple[str, ...], set[str]] = defaultdict(set)  # in the file, by name
        self.namesakes: dict[tuple[str, ...], list[Membership]] = defaultdict(list)  # in the unit, by name
        for member in self.members.values():
            self.namesakes[_any_order(str(member))].append(member)
            if found := _TOLD_APART.fullmatch(str(member)):
                self.namesakes[_any_order(found[1])].append(member)

    def of(self, rows: list[StaffRow]) -> list[tuple[StaffRow, Identity]]:
        """Without the rows that are skipped, or that wait for an answer on who they are."""
        kept = [(row, written) for row in rows if self._is_a_person(row, written := Written.of(row))]
        for _, written in kept:
            self.marks[_any_order(written.name)] |= {_bare(written.mark)} - {""}
        return [(row, found) for row, written in kept if (found := self._identify(row, written))]

    def ask_the_rest(self) -> None:
        """A page shows only so many questions, and these are the least likely to need an answer."""
        for question in self.plain:
            self.report.ask(question)

    def _answer(self, name: str) -> str | None:
        """A remembered one does not hold for a name that someone in the unit has since been given."""
        remembered = None if folded(name) in self.exact else self.said.get(folded(name))
        answer = self.given_names.get(folded(name), remembered)
        return answer if answer in (NEW, SKIP) or answer in self.members else None

    def _is_a_person(self, row: StaffRow, written: Written) -> bool:
        name = written.name
        answer = self.given_people.get(folded(written.label)) or self._answer(name)
        is_known = answer or _any_order(name) in self.namesakes or self.people.numbered(written.number)
        reason = say("as you chose") if answer == SKIP else row.why_nobody
        if reason and (answer == SKIP or not is_known):
            note = say("Skipped {name!r} in {place}, {reason}.", name=name, place=row.place, reason=reason)
            self.report.notes.append(note)
            if folded(written.label) not in self.given_people:
                self.report.ask(Question("name", name, say("{place}, skipped", place=row.place)))
            return False

        if len(name) > LONGEST_NAME or (name.find("@") > 0 and " " not in name):
            self.report.faults.append(say("{place}: {name!r} is not a name", place=row.place, name=name[:60]))
            return False
        return True

    def _identify(self, row: StaffRow, written: Written) -> Identity | None:
        name = written.name
        by_number = self.members.get(self.people.numbered(written.number) or "")
        if (chosen := self.given_people.get(folded(written.label))) == NEW or chosen in self.members:
            return self._as_chosen(written, self.members.get(chosen or ""), by_number)
        if not name:
            if not by_number:
                self.report.faults.append(say("{place}: the row has no name; write one in it", place=row.place))
            return Identity(by_number, "") if by_number else None

        answer = self._answer(name)
        by_name = self.members.get(answer or self.people.named(name) or "")
        if by_number:
            return self._numbered(written, by_number, by_name, is_new=answer == NEW)

        namesakes = [] if answer else self.namesakes.get(_any_order(name), [])
        candidates = list(dict.fromkeys([by_name, *namesakes] if by_name else namesakes))
        by_email = [each for each in candidates if written.email and _is_hers(written.email, each)]
        candidates = by_email or candidates
        is_explained = folded(name) in self.given_names
        if doubt := self._doubt(written, candidates, is_confirmed=bool(by_email), is_explained=is_explained):
            self.report.ask(Question("person", written.label, row.place, doubt))
            return None

        if candidates:
            member = candidates[0]
            self._tell(written, member)
            if written.mark and not by_email and folded(name) == folded(str(member)):  # she could be a namesake
                self.plain.append(Question("person", written.label, row.place))
            return Identity(member, "")
        if answer != NEW:
            self._ask_if_new(row, name)
        return Identity(None, name)

    def _as_chosen(self, written: Written, member: Membership | None, by_number: Membership | None) -> Identity | None:
        if by_number and by_number != member:
            self._refuse_number(written, by_number)
            return None
        if member:
            return Identity(member, "")

        has_namesake = _any_order(written.name) in self.namesakes or len(self.marks[_any_order(written.name)]) > 1
        name = written.name_apart if has_namesake else written.name
        if folded(name) in self.exact or len(name) > LONGEST_NAME:
            fault = say("{place}: someone new needs a name that tells them from {name}; add an initial")
            self.report.faults.append(fault.having(place=written.place, name=written.name))
            return None
        if has_namesake:
            note = say("{place} is added as {name!r}, which rosters must write too. You can rename them under Staff.")
            self.report.notes.append(words.capitalised(note.having(place=written.place, name=name)))
        return Identity(None, name)

    def _numbered(
        self, written: Written, member: Membership, by_name: Membership | None, *, is_new: bool
    ) -> Identity | None:
        """The number settles it, if the name can be hers. A namesake keeps the name that tells her apart."""
        name = written.name
        is_namesake = member in self.namesakes.get(_any_order(name), ())
        is_within = set(tokens(name)) <= set(tokens(str(member)))
        is_shared = len(self.marks[_any_order(name)]) > 1
        if by_name and by_name != member:
            is_hers = is_namesake or (is_within and bool(by_name.staff_number))
        else:
            is_hers = bool(by_name) or not set(tokens(name)).isdisjoint(tokens(str(member)))
        if is_new or not is_hers:
            self._refuse_number(written, member)
            return None

        if by_name or is_namesake or is_shared:
            self._tell(written, member, is_by_number=by_name != member)
            return Identity(member, "")
        place = say("{place}, read as a new name for {name}", place=written.place, name=member)
        self.report.ask(Question("person", written.label, place))
        return Identity(member, name)

    def _doubt(
        self, written: Written, candidates: list[Membership], *, is_confirmed: bool, is_explained: bool
    ) -> Words:
        """For a row whose staff number, if it has one, is nobody's."""
        name = written.name
        member = candidates[0] if len(candidates) == 1 else None
        has_numbers = member and member.staff_number.strip("0") and written.number.strip("0")
        if member and has_numbers and is_same_number(written.number, member.staff_number):
            return ""
        if member and has_numbers and not is_explained:
            return say(
                "{name} has the staff number {old}, and here it is {new}. Is it the same person, or someone new?",
                name=member,
                old=member.staff_number,
                new=written.number,
            )
        if member and is_confirmed:
            return ""
        if member and member.person.email and written.email and not is_explained:
            return say(
                "{name} has another e-mail address than {new}. Is it the same person, or someone new?",
                name=member,
                new=written.email,
            )
        if len(self.marks[_any_order(name)]) > 1:
            return say("the list has more than one {name}. Who is this one?", name=name)
        if len(candidates) > 1 and (written.mark or folded(name) not in self.exact):
            return say("the unit has more than one {name}. Who is this one?", name=name)
        return ""

    def _tell(self, written: Written, member: Membership, *, is_by_number: bool = False) -> None:
        if folded(written.name) == folded(str(member)):
            return
        self.report.notes.append(say("Read {text!r} as {name}.", text=written.name, name=member))
        if is_by_number or _TOLD_APART.fullmatch(str(member)):
            self.report.ask(Question("person", written.label, written.place))
        else:
            self.report.ask(Question("name", written.name, written.place))

    def _ask_if_new(self, row: StaffRow, name: str) -> None:
        doubt: Words = ""
        if likely := self.people.likely(name):
            doubt = say("{name!r} could be {other}, or someone new", name=name, other=self.catalogue.names[likely])
        elif row.may_be_a_post:
            doubt = say("{name!r} could be a person or a post", name=name)
        elif row.is_bare:
            doubt = say("{name!r} could be a person or a heading", name=name)

        if doubt:
            self.report.ask(Question("name", name, row.place, doubt))
        else:
            self.plain.append(Question("name", name, row.place))

    def _refuse_number(self, written: Written, owner: Membership) -> None:
        fault = say("{place}: {name} has the staff number of {other}")
        self.report.faults.append(fault.having(place=written.place, name=written.name, other=owner))
        self.report.ask(Question("person", written.label, written.place))


def _is_hers(email: str, member: Membership) -> bool:
    return email.casefold() == member.person.email.casefold()


def _any_order(name: str) -> tuple[str, ...]:
    return tuple(sorted(tokens(name))) or (name,)


def _bare(number: str) -> str:
    return folded(number).lstrip("0")
