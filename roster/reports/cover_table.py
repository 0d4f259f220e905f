"""The cover rules, laid out as one table. Each row is one limit of one need."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from roster.bridge.catalogue import Catalogue
from roster.models.history import A_DAY
from roster.models.rules import Rule
from roster.models.units import Shift
from scheduler import words
from scheduler.parts.days import USUALLY, WEEKDAYS, ByDay, FigureKey
from scheduler.parts.pay import Span
from scheduler.rules.need import Need
from scheduler.words import Message, Words, say

Bound = Literal["least", "target", "most", "patients_per_nurse", "patients"]
Figures = dict[FigureKey, float | None]
FEW_SHIFTS = 6  # with more, a ward that has bands gets no blank rows for its shifts
BOUNDS: tuple[Bound, ...] = ("least", "target", "most", "patients_per_nurse")
_TITLES = {"least": say("Minimum"), "target": say("Exactly"), "most": say("Most"), "patients": say("Expected patients")}


@dataclass(frozen=True)
class CoverLine:
    key: str
    place: Words
    bound: Bound
    need: Need | None = None  # a line that is on offer has a need, but no rule yet
    rule: Rule | None = None
    index: int = 0  # of the need in its rule
    shift: Shift | None = None  # for its expected patients
    is_goal: bool = False
    figures: Figures = field(default_factory=dict)
    days: Message | None = None  # if its rule holds only on some: "{what} on School holidays"

    @property
    def label(self) -> Words:
        skill = self.need.label if self.need else None
        text: Words
        if self.bound == "patients_per_nurse":
            text = say("Patients for each {skill}", skill=skill) if skill else say("Patients for each nurse")
        else:
            title = say("Desired") if self.is_goal and self.bound == "target" else _TITLES[self.bound]
            text = words.joined([title, "%" if self.need and self.need.percent else "", skill], " ")
        return self.days.having(what=text) if self.days else text


def stretches_of_cover(catalogue: Catalogue) -> list[Span]:
    """From today on, the days on which the cover is the same. The last ends on `date.max`."""
    days = {
        former.until + A_DAY
        for row in catalogue.shift_rows.values()
        for former in row.history
        if former.fact == "patients"
    }
    for row in (row for row in catalogue.every_rule if row.is_cover):
        days.update(row.days_of_change)
        for edition in (row.on(day) for day in (date.min, *row.days_of_change)):
            rule = catalogue.read_rule(edition)
            if rule.enabled and not edition.archived:
                days.update(filter(None, [rule.starts, rule.ends and rule.ends + A_DAY]))

    return Span(catalogue.unit.today(), date.max).cut_before(days)


class CoverTable:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        day = catalogue.day
        self.rules = {
            row: rule
            for row, rule in catalogue.covers.items()
            if day == date.max or (rule.starts or day) <= day <= (rule.ends or day)
        }
        written = [line for row in self.rules for line in self._written(row)]
        lines = [*written, *self._on_offer(written), *self._census(written)]
        order = list(dict.fromkeys([*(shift.title for shift in catalogue.shifts), *(line.place for line in lines)]))
        self.lines = sorted(
            lines,
            key=lambda line: (
                order.index(line.place),
                line.need is None or bool(line.need.label) or line.bound == "patients_per_nurse",
                (*BOUNDS, "patients").index(line.bound),
            ),
        )

    @property
    def fingerprint(self) -> str:
        """Changes whenever the table does, so that an edit of an older one can be refused."""
        facts = [(line.key, line.place, line.label, line.figures) for line in self.lines]
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]

    def dates(self, since: date) -> list[date]:
        return sorted({key for line in self.lines for key in line.figures if isinstance(key, date) and key >= since})

    def _written(self, row: Rule) -> list[CoverLine]:
        rule = self.rules[row]
        return [
            CoverLine(
                f"r{row.pk}-{index}-{bound}", need.place(self.catalogue), bound, need, row, index,
                is_goal=rule.goal is not None, figures=self._spread(getattr(need, bound)), days=rule.on_its_days,
            )
            for index, need in enumerate(rule.needs)
            for bound in BOUNDS
            if getattr(need, bound) is not None
        ]  # fmt: skip

    def _on_offer(self, written: list[CoverLine]) -> list[CoverLine]:
        """Blank lines for the minimum, desired and most of each place that lacks them."""
        places = {line.place: line.need for line in written if line.need}
        if len(self.catalogue.shifts) <= FEW_SHIFTS or not any(need.band for need in places.values()):
            places |= {
                shift.title: Need(shifts=(shift.code,), least=0)
                for shift in self.catalogue.shifts
                if shift.counts_toward_cover
            }
        lines = []
        for number, (place, need) in enumerate(places.items()):
            here = [line for line in written if line.place == place and not line.days]
            plain = [line for line in here if line.need and not line.need.label]
            if any(line.bound == "target" and not line.is_goal for line in plain):
                continue
            blank = Need(shifts=need.shifts, band=need.band, least=0)
            lines += [
                CoverLine(f"new{number}-{bound}", place, bound, blank, is_goal=bound == "target")
                for bound in BOUNDS[:3]
                if all(line.bound != bound for line in plain)
            ]
        return lines

    def _census(self, written: list[CoverLine]) -> list[CoverLine]:
        ratios = [line.need for line in written if line.need and line.bound == "patients_per_nurse"]
        counted = {code for need in ratios for codes in need.counted_shifts(self.catalogue).values() for code in codes}
        rows = {row.code: row for row in self.catalogue.shift_rows.values()}
        return [
            CoverLine(f"s{rows[s.code].pk}", s.title, "patients", shift=rows[s.code], figures=self._spread(s.patients))
            for s in self.catalogue.shifts
            if s.code in counted or s.patients is not None
        ]

    def _spread(self, figures: ByDay | None) -> Figures:
        """The table has no column for the weekend as a whole, so its figure goes under its days."""
        if not isinstance(figures, dict):
            return {} if figures is None else {USUALLY: figures}
        spread = dict(figures)
        if "weekend" in spread:
            weekend = spread.pop("weekend")
            spread = {day: weekend for day in WEEKDAYS if day in self.catalogue.unit.weekend_days} | spread
        return spread


def gathered(figures: Figures, weekend_days: Sequence[str]) -> ByDay | None:
    """The shortest way to write a line's figures. None if it has none."""
    if all(figure is None for figure in figures.values()):
        return None
    if list(figures) == [USUALLY]:
        return figures[USUALLY]
    weekend = [figure for key, figure in figures.items() if key in weekend_days]
    if len(weekend) == len(weekend_days) and len(set(weekend)) == 1:
        return {key: figure for key, figure in figures.items() if key not in weekend_days} | {"weekend": weekend[0]}
    return figures
