"""Importing a staff list. It adds people and updates them, and never removes one. A blank cell changes nothing."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.urls import reverse

from roster.actions.imports.employment import NOTHING, Employment, has_size
from roster.actions.imports.meanings import NEW, SKIP, choices
from roster.actions.imports.preview import Preview
from roster.actions.staff import store_member
from roster.models.units import Contract, Membership, Skill
from roster.reports.scenario_changes import FACT_TITLES
from roster.store.capabilities import Can
from scheduler import words
from scheduler.formats.spreadsheets import (
    NOBODY,
    STAFF_COLUMNS,
    Ambiguous,
    Cell,
    Column,
    Question,
    StaffRow,
    find_staff,
    folded,
    settle,
    tokens,
)
from scheduler.parts.fields import LONGEST_NAME, one_line
from scheduler.ward import MOST_NURSES
from scheduler.words import Words, nouns, say

DAYS = {Column.FIRST_DAY: "starts", Column.LAST_DAY: "ends"}
MEASURES = {Column.HOURS: "hours", Column.SHIFTS: "shifts"}
LABELS = {**FACT_TITLES, "email": say("e-mail"), "contract": say("contract")}


@dataclass
class _Change:
    row: StaffRow
    member: Membership | None = None
    facts: dict[str, Any] = field(default_factory=dict)  # by the name of a person's or a membership's field


class StaffPreview(Preview):
    def work_out(self) -> None:
        has_header = bool(self.upload.settings.get("has_header"))
        ticked = {folded(skill.name) for skill in self.catalogue.skills.values()}
        rows, self.report = find_staff(
            self.book, self.answers.of("column"), ticked, tab=self.tab, has_header=has_header
        )
        self.has_headings = any(cell.holds for row in rows for cell in row.cells)
        self.employment = Employment(self.answers, self.report, may_define=self.access.may(Can.SET_UP))
        self.people = self.answers.people(self.catalogue.names)
        self.said = self.answers.of("name")
        self.planned: list[_Change] = []
        if len(rows) > 2 * MOST_NURSES:
            self.report.faults.append(
                say(
                    "it has {count} rows, and a unit can have {most_nurses} people at most",
                    count=len(rows),
                    most_nurses=MOST_NURSES,
                )
            )
            return

        self.dates = self._dates([cell for row in rows for cell in row.cells if cell.holds in DAYS])
        self.skills_held: dict[int, set[int]] = {pk: set() for pk in self.catalogue.members}
        for member, skill in self.unit.memberships.filter(skills__isnull=False).values_list("pk", "skills"):
            self.skills_held[member].add(skill)

        taken: dict[object, _Change] = {}
        for row in rows:
            if (change := self._read(row)) and self._is_first(change, taken):
                self.planned.append(change)

        new = sum(change.member is None for change in self.planned)
        if rows:
            found = say("{people}: {count} new to the unit.") if new else say("{people}: none new to the unit.")
            self.found = found.having(people=nouns.PEOPLE.counted(len(self.planned)), count=new)
        self._describe_new_terms(len(self.planned))
        self.planned = [change for change in self.planned if self._describe(change)]
        self._check_room()
        if not rows and not self.report.obstacles:
            self.report.faults.append(say("it has no names"))

    def _check_room(self) -> None:
        """Counts as `store_member` will, row by row: someone whose last day has passed takes no place."""
        today = self.unit.today()
        present = self.unit.memberships.exclude(ends__lt=today).count()
        is_too_many = False
        for change in self.planned:
            last_day = change.member and change.member.ends
            if change.member is None:
                is_too_many = is_too_many or present >= MOST_NURSES
            elif (last_day or today) >= today:
                present -= 1
            if (change.facts.get("ends", last_day) or today) >= today:
                present += 1

        if is_too_many:
            self.report.faults.append(
                say(
                    "it would add {people}, and a unit can have {most_nurses} people at most",
                    people=nouns.PEOPLE.counted(sum(change.member is None for change in self.planned)),
                    most_nurses=MOST_NURSES,
                )
            )

    def _dates(self, cells: list[Cell]) -> dict[str, date | None]:
        texts = [cell.text for cell in cells]
        try:
            return dict(zip(texts, settle(texts, None, next(iter(self.answers.of("dates").values()), "")), strict=True))
        except Ambiguous as doubt:
            cell = cells[doubt.index]
            self.report.ask(
                Question("dates", cell.text, cell.place, say("{text!r} {doubt}", text=cell.text, doubt=doubt.doubt))
            )
            return dict(zip(texts, doubt.dates, strict=True))

    def _read(self, row: StaffRow) -> _Change | None:
        name = one_line(row.name[1:] if row.name[:2] in ("'=", "'+", "'-", "'@") else row.name)
        numbers = [cell.text for cell in row.cells if cell.holds == Column.NUMBER]
        by_name = self.people.named(name)
        by_number = self.people.numbered(numbers[0]) if numbers else None
        if by_name == NOBODY:
            self.report.notes.append(say("Skipped {name!r} in {place}, as you chose.", name=name, place=row.place))
            return None
        if len(name) > LONGEST_NAME or (name.find("@") > 0 and " " not in name):
            self.report.faults.append(say("{place}: {name!r} is not a name", place=row.place, name=name[:60]))
            return None

        is_stranger = (
            by_number and not by_name and set(tokens(name)).isdisjoint(tokens(self.catalogue.names[by_number]))
        )
        if by_number and (is_stranger or by_name not in (None, by_number)):
            self.report.faults.append(
                say(
                    "{place}: {name} has the staff number of {other}",
                    place=row.place,
                    name=name,
                    other=self.catalogue.names[by_number],
                )
            )
        if not (key := by_name or by_number) and self.said.get(folded(name)) != NEW:
            doubt: Words
            if likely := self.people.likely(name):
                doubt = say("{name!r} could be {other}, or someone new", name=name, other=self.catalogue.names[likely])
            elif row.is_bare:
                doubt = say("{name!r} could be a person or a heading", name=name)
            else:
                doubt = ""
            self.report.ask(Question("name", name, row.place, doubt))

        change = _Change(row, self.catalogue.members[int(key)] if key else None, {} if by_name else {"name": name})
        for cell in row.cells:
            self._take(cell, change.facts)
        if (skills := self._skills(change)) is not None:
            change.facts["skills"] = skills
        if contract := self._contract(row.cells):
            change.facts["contract"] = contract

        starts, ends = (change.facts.get(each, getattr(change.member, each, None)) for each in DAYS.values())
        if starts and ends and ends < starts:
            self.report.faults.append(say("{place}: {name}'s last day is before the first", place=row.place, name=name))
        return change

    def _holds(self, cell: Cell) -> Column:
        if cell.holds or "@" in cell.text:
            return cell.holds or Column.EMAIL
        return Column.CONTRACT if self.employment.is_contract(cell.text) else Column.SKILLS

    def _take(self, cell: Cell, facts: dict[str, Any]) -> None:
        holds = self._holds(cell)
        if folded(cell.text) in NOTHING or (holds in DAYS and "9999" in cell.text):
            return

        if holds == Column.EMAIL:
            try:
                validate_email(cell.text if len(cell.text) <= 254 else "")
                facts["email"] = cell.text
            except ValidationError:
                self.report.faults.append(
                    say("{place}: {text!r} is not an e-mail address", place=cell.place, text=cell.text)
                )
        elif holds == Column.NUMBER:
            facts["staff_number"] = one_line(cell.text.removeprefix("'"))[:LONGEST_NAME]
        elif holds in DAYS and self.dates[cell.text]:
            facts[DAYS[holds]] = self.dates[cell.text]
        elif holds in DAYS:
            self.report.faults.append(
                say("{place}: {text!r} is not a date with its year", place=cell.place, text=cell.text)
            )

    def _skills(self, change: _Change) -> list[Skill] | None:
        """A list replaces her skills, and a tick or a cross adds or takes just one."""
        cells = [cell for cell in change.row.cells if self._holds(cell) == Column.SKILLS]
        ticks = [tick for cell in cells if (tick := self.employment.tick(cell))]
        listed = [skill for cell in cells if not self.employment.tick(cell) for skill in self.employment.skills(cell)]
        if not (ticks or listed):
            return None
        held = [self.catalogue.skills[pk] for pk in sorted(self.skills_held[change.member.pk])] if change.member else []
        kept = [skill for skill in listed or held if all(skill is not other for other, _ in ticks)]
        return kept + [skill for skill, is_ticked in ticks if is_ticked]

    def _contract(self, cells: list[Cell]) -> Contract | None:
        """A size comes before a name, since 'Part time' can be of many sizes."""
        names = [cell for cell in cells if self._holds(cell) == Column.CONTRACT]
        for measure, cell in ((MEASURES[cell.holds], cell) for cell in cells if cell.holds in MEASURES):
            if sized := self.employment.contract(cell, measure):
                named = names and self.employment.named(names[0])
                size = getattr(sized, measure) or 0
                return named if named and has_size(named, measure, size * 7 / sized.days) else sized
        if len(names) > 1 and not names[0].holds:
            self.report.faults.append(
                say("{place}: {text!r} would be a second contract", place=names[1].place, text=names[1].text)
            )
        return self.employment.contract(names[0]) if names else None

    def _is_first(self, change: _Change, taken: dict[object, _Change]) -> bool:
        person = change.member or folded(change.facts["name"])
        number = change.facts.get("staff_number", "").casefold().lstrip("0")
        earlier = taken.setdefault(person, change)
        places = words.listed([earlier.row.place, change.row.place])
        if earlier is not change and [c.text for c in earlier.row.cells] == [c.text for c in change.row.cells]:
            self.report.notes.append(
                say("{name} is in {places}, and counts once.", name=change.row.name, places=places)
            )
        elif earlier is not change:
            self.report.faults.append(
                say("{name} appears twice, in {places}; namesakes need an initial", name=change.row.name, places=places)
            )
        elif number and (other := taken.setdefault(("number", number), change)) is not change:
            self.report.faults.append(
                say(
                    "{place}: {name} has the staff number of {other}",
                    place=change.row.place,
                    name=change.row.name,
                    other=other.row.name,
                )
            )
        return earlier is change

    def _describe_new_terms(self, people: int) -> None:
        skills = self.employment.new_skills
        contracts = self.employment.new_contracts
        if skills:
            self.changes.append((say("New skills"), list(map(str, skills))))
        if contracts:
            self.changes.append((say("New weekly contracts"), list(map(str, contracts))))
        if not self.has_headings and len(skills) > max(2, 0.75 * people):
            self.report.faults.append(
                say(
                    "{names} would each become a skill. If they are parts of names, write each name whole, or put "
                    "headings such as 'Last name' and 'First name' above them",
                    names=words.listed(map(str, skills), most=4),
                )
            )

    def _describe(self, change: _Change) -> bool:
        """Narrows it to what is new, and to what she may change. False if nothing is left."""
        member = change.member
        facts = change.facts
        if member:
            facts = {name: value for name, value in facts.items() if not self._has(member, name, value)}
            if facts and not self.access.may_manage(member):
                self.warnings.append(say("Only an admin can change {member}, so that row is left out.", member=member))
                return False
            if member.person.user_id and facts.pop("email", None):
                self.warnings.append(
                    say("{member} has an account, and only its owner can change its e-mail address.", member=member)
                )

        change.facts = facts
        told = [
            words.at(LABELS[name], _spelt(value))
            for name, value in facts.items()
            if (member or name != "name") and (member or value)
        ]
        if facts and member:
            self.changes.append((str(member), told))
        elif facts:
            self.changes.append((facts["name"], [say("is added"), *told]))
        return bool(facts)

    def _has(self, member: Membership, name: str, value: Any) -> bool:
        if name == "skills":
            return {skill.pk for skill in value} == self.skills_held[member.pk]
        if name == "staff_number":
            return self.people.numbered(value) == str(member.pk)
        if name == "contract":
            return value.pk is not None and value.pk == member.contract_id
        return getattr(member.person if name in ("name", "email") else member, name) == value

    def choices(self, subject: str) -> dict[str, Words]:
        found = choices(self.catalogue, subject)
        if subject == "column":
            return {column: found[column] for column in (*STAFF_COLUMNS, Column.UNUSED)}
        return {NEW: say("Someone new"), SKIP: found[SKIP], **found} if subject == "name" else found

    def apply(self) -> None:
        for part in (*self.employment.new_skills, *self.employment.new_contracts):
            part.save()
        for change in self.planned:
            store_member(access=self.access, member=change.member or Membership(unit=self.unit), facts=change.facts)

    @property
    def back(self) -> str:
        return reverse("staff", args=[self.unit.pk])


def _spelt(value: Any) -> Words:
    if isinstance(value, list):
        return words.joined(dict.fromkeys(map(str, value))) or say("none")
    return words.full_date(value) if isinstance(value, date) else str(value)
