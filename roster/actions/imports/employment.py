"""The skills and contracts that a staff list's cells mean. It can bring new ones."""

import re
from difflib import get_close_matches

from roster.actions.imports.meanings import NEW, SKIP, Answers
from roster.actions.imports.staff_subjects import Week
from roster.models.units import Contract, Skill
from scheduler import words
from scheduler.formats.spreadsheets import Cell, Question, Report, folded
from scheduler.parts.fields import LONGEST_NAME, one_line
from scheduler.words import Words, nouns, say

_HOURS = r"h|hrs?|hours?|std\.?|(?:wochen)?stunden?|horas?|jam|시간"
_SHIFTS = r"shifts?|dienste?|schichten|turnos?|dinas|회"
_A_WEEK = r"(?:a|per|/|pro|por|a la) ?(?:wk|week|woche|semana|minggu|주)|semanales|seminggu"
_SIZE = re.compile(
    rf"(?:주 ?|근무 )?(\d{{1,6}})(?:[.,](\d+)|:([0-5]\d))? ?(?:({_HOURS})|({_SHIFTS}))?(?: ?(?:{_A_WEEK}))?"
)
NOTHING = {"-", "–", "n/a", "na", "none", "tbc"}
_TICKS = {"x", "y", "yes", "true", "✓", "✔", "ja", "oui", "si", "sí"}
_CROSSES = {"n", "no", "false", "nein", "non", *NOTHING}
_BETWEEN_SKILLS = re.compile(r"(?:[,;+|\n]|/(?!\s*\d))(?![^(]*\))")  # not in 'Band 5/6' or 'RN (ICU/HDU)'


class Employment:
    def __init__(self, answers: Answers, report: Report) -> None:
        self.catalogue = answers.catalogue
        self.report = report
        self.new_skills: list[Skill] = []
        self.new_contracts: list[Contract] = []
        self._skills = {folded(skill.name): skill for skill in self.catalogue.skills.values()}
        self._contracts = {folded(contract.name): contract for contract in self.catalogue.contracts.values()}
        self._said = {subject: answers.of(subject) for subject in ("skill", "contract")}

    def is_contract(self, text: str) -> bool:
        """For a list with no headings."""
        text = folded(text)
        is_known = text in self._contracts or text in self._said["contract"]
        return text not in self._skills and (is_known or bool(_SIZE.fullmatch(text)))

    def tick(self, cell: Cell) -> tuple[Skill, bool] | None:
        """The skill that heads the cell's column, and whether it is ticked. None for a cell that lists skills."""
        text = folded(cell.text)
        is_skills = folded(cell.title) in self._skills
        is_ticked = text in _TICKS or (is_skills and text == "1")
        if cell.title and (is_ticked or (is_skills and text in (*_CROSSES, "0"))):
            skill = self._skill(one_line(cell.title), cell)
            return (skill, is_ticked) if skill else None
        return None

    def skills(self, cell: Cell) -> list[Skill]:
        text = folded(cell.text)
        parts = [cell.text] if text in self._skills else _BETWEEN_SKILLS.split(cell.text)
        names = (
            one_line(part)
            for part in parts
            if (part.strip() and text not in (*_TICKS, *_CROSSES)) or text in self._skills
        )
        return [skill for name in names if (skill := self._skill(name, cell))]

    def known_skill(self, name: str) -> Skill | None:
        """One that the unit has, or that the list has brought."""
        return self._skills.get(folded(name))

    def _skill(self, name: str, cell: Cell) -> Skill | None:
        if name.isdecimal() and cell.title and folded(name) not in self._skills:
            name = f"{words.capitalised(cell.title)!s} {name}"  # a 2 under 'Level'
        said = self._said["skill"].get(folded(name), "")
        if folded(name) in self._skills:
            return self._skills[folded(name)]
        if said == SKIP or (said.isdecimal() and int(said) in self.catalogue.skills):
            skill = None if said == SKIP else self.catalogue.skills[int(said)]
            self._tell(Question("skill", name, cell.place), skill)
            return skill

        known = [skill.name for skill in self.catalogue.skills.values()]
        if len(name) > LONGEST_NAME or (said != NEW and _is_misspelt(name, known)):
            fault = say("{name!r} is none of the unit's skills; {advice}", name=name, advice=words.hint(name, known))
            self.report.ask(Question("skill", name, cell.place, fault))
            return None

        self.report.ask(Question("skill", name, cell.place))
        self.new_skills.append(self._skills.setdefault(folded(name), Skill(unit=self.catalogue.unit, name=name)))
        return self.new_skills[-1]

    def contract(self, cell: Cell, measure: str = "") -> Contract | None:
        """By its name, or by the size of its week: '36', '37.5 hours' or '3 shifts'."""
        text = folded(cell.text)
        if text in _CROSSES or (not measure and text in self._contracts):
            return self._contracts.get(text)

        label = f"{text} {measure}" if measure and text.replace(".", "").isdecimal() else cell.text
        if self._is_answered(label):
            return self.answered(label, cell, "")
        try:
            contract = self._sized(text, measure)
        except ValueError as error:
            return self.answered(label, cell, error.args[0].having(text=cell.text))
        self.report.ask(Question("contract", label, cell.place))
        return contract

    def answered(self, label: str, cell: Cell, fault: Words) -> Contract | None:
        """The contract that she has said it means. Until she has, she is asked."""
        if not self._is_answered(label):
            self.report.ask(Question("contract", label, cell.place, fault))
            return None
        said = self._said["contract"][folded(label)]
        contract = None if said == SKIP else self.catalogue.contracts[int(said)]
        self._tell(Question("contract", label, cell.place), contract)
        return contract

    def _is_answered(self, label: str) -> bool:
        said = self._said["contract"].get(folded(label), "")
        return said == SKIP or (said.isdecimal() and int(said) in self.catalogue.contracts)

    def _tell(self, question: Question, meaning: Skill | Contract | None) -> None:
        """An answer may be a remembered one, which she must be able to see and change."""
        if (question.subject, folded(question.text)) not in self.report.questions:
            note = say("Read {text!r} as {name}.") if meaning else say("Left out {text!r}, as you chose.")
            self.report.notes.append(note.having(text=question.text, name=str(meaning)))
        self.report.ask(question)

    def _sized(self, text: str, measure: str) -> Contract:
        if not (week := week_in(text, measure)):
            names = [contract.name for contract in self._contracts.values()]
            advice = words.hint(text, names) if names else say("write its week, as in '36 hours' or '3 shifts'")
            raise ValueError(say("{text!r} is none of the unit's contracts; {advice}", advice=advice))

        measure, size = week
        if not (1 <= size <= 7 if measure == "shifts" else 4 <= size <= 100):
            if measure == "shifts":
                raise ValueError(
                    say("{text!r} cannot be the shifts of a week; write a contract as '36 hours' or '3 shifts'")
                )
            raise ValueError(
                say("{text!r} cannot be the hours of a week; write a contract as '36 hours' or '3 shifts'")
            )

        for contract in self._contracts.values():
            if has_size(contract, measure, size):
                return contract
        unit = self.catalogue.unit
        noun = nouns.SHIFTS if measure == "shifts" else nouns.HOURS
        contract = Contract(unit=unit, name=unit.spell(noun.counted(size)), **{measure: size})
        if self._contracts.setdefault(folded(contract.name), contract) is not contract:
            raise ValueError(
                say("{text!r} is not the size of the contract called {contract!r}", contract=contract.name)
            )
        self.new_contracts.append(contract)
        return contract

    def named(self, cell: Cell) -> Contract | None:
        return self._contracts.get(folded(cell.text))


def week_in(text: str, measure: str) -> Week | None:
    """A bare number is in that measure, or else in hours."""
    if not (found := _SIZE.fullmatch(folded(text))):
        return None
    size = round(float(f"{found[1]}.{found[2] or 0}") + int(found[3] or 0) / 60, 2)
    if found[4] or found[5]:
        return "hours" if found[4] else "shifts", size
    return measure or "hours", size


def _is_misspelt(name: str, known: list[str]) -> bool:
    """'Band 6' is not a slip for 'Band 5'."""
    figures = re.findall(r"\d+", name)
    alike = [folded(each) for each in known if re.findall(r"\d+", each) == figures]
    return bool(get_close_matches(folded(name), alike, cutoff=0.8))


def has_size(contract: Contract, measure: str, size: float) -> bool:
    """Whether it comes to so many hours or shifts a week."""
    return abs((getattr(contract, measure) or 0) * 7 / contract.days - size) < 0.01
