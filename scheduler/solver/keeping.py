"""The tallies that hold a search to a roster that is there already."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import ClassVar

from scheduler.parts.cells import cell_title
from scheduler.problem import Level, Objective, Priced, Problem
from scheduler.rules.base import Rule
from scheduler.tally import Lines, Possible, Rank, Tally, Term, possible_values
from scheduler.wording import Phrase, Vocabulary
from scheduler.words import Words, say


class _Past(Rule):
    built_in_title: ClassVar[Words] = say("The past")

    def rank(self, short: bool) -> Rank:
        return Rank.FIXED


class _Fewest(Rule):
    built_in_title: ClassVar[Words] = say("As few changes as possible")

    def statement(self, ward: Vocabulary) -> Words:
        return self.built_in_title


class _Given(Rule):
    built_in_title: ClassVar[Words] = say("Given by hand")
    binds_only_searches: ClassVar[bool] = True


_GIVEN = _Given(kind="given", name="Given by hand")
_PAST = _Past(kind="past", name="The past")
_FEWEST = _Fewest(kind="changes", name="As few changes as possible")


def barring(rule: Rule, nurse: int, day: int, values: int, text: Words) -> Tally:
    return Tally(rule, (Term(1, nurse, ((day, values),)),), None, 0, Phrase(text, text), (nurse,), (day,))


def keeping_what_was_given(problem: Problem, lines: Lines) -> Problem:
    """What only a person can give, only a person takes away: her own times, say. Leave and the like still clear it."""
    timeline = problem.timeline
    problem = _letting_shifts_stay_beside_work(problem, lines)
    barred = {cell_of(tally) for tally in problem.musts if tally.rule.kind == "by_hand" and not tally.is_met(lines)}
    cells = ((nurse, day) for nurse, line in enumerate(lines) for day in range(len(line)))
    given = [(n, day) for n, day in cells if (n, day) in barred or not problem.domain[n][day] >> lines[n][day] & 1]
    if not given:
        return problem

    domain = [list(line) for line in problem.domain]
    musts = [tally for tally in problem.musts if not (tally.rule.kind == "by_hand" and cell_of(tally) in barred)]
    cleared = {cell_of(tally) for tally in musts if is_a_clash(tally) and not tally.is_met(lines)}
    for nurse, day in given:
        held = 1 << lines[nurse][day]
        if (nurse, day) in cleared:
            # It may stay if it is past, but nothing else that is barred may take its place.
            hers = (t for t in problem.musts if t.rule.kind == "by_hand" and cell_of(t) == (nurse, day))
            domain[nurse][day] = possible_values(hers, problem.domain)[nurse][day] | held
        else:
            domain[nurse][day] |= held
            title = cell_title(timeline.options.cells[lines[nurse][day]], timeline.ward.shifts)
            musts.append(barring(_GIVEN, nurse, day, domain[nurse][day] & ~held, title))

    kept = set(given) - cleared
    musts = [_with_room_for(tally, kept, lines) if tally.rule.kind == "posts" else tally for tally in musts]
    return replace(problem, musts=tuple(musts), domain=domain)


def _letting_shifts_stay_beside_work(problem: Problem, lines: Lines) -> Problem:
    """Such a shift may also go: the other work may have come after it, from another unit."""

    musts = []
    for tally in problem.musts:
        if tally.rule.kind == "beside_work" and not tally.is_met(lines):
            ((_, nurse, ((day, values),)),) = tally.terms
            if others := values & ~(1 << lines[nurse][day]):
                musts.append(replace(tally, terms=(Term(1, nurse, ((day, others),)),)))
        else:
            musts.append(tally)
    return replace(problem, musts=tuple(musts))


def _with_room_for(cap: Tally, kept: set[tuple[int, int]], lines: Lines) -> Tally:
    """She may have put more people in a position than it asks for."""
    held = cap.known + sum((term.nurse, term.cells[0][0]) in kept for term in cap.held(lines))
    return replace(cap, high=max(cap.high or 0, held))


def is_a_clash(tally: Tally) -> bool:
    """Whether it bars something from one cell for good, as leave does."""
    return tally.rule.is_must and tally.rule.rank(short=False) == Rank.FIXED and cell_of(tally) is not None


def cell_of(tally: Tally) -> tuple[int, int] | None:
    return (tally.nurses[0], tally.days[0]) if len(tally.nurses) == len(tally.days) == 1 else None


def only_what_is_open(domain: Possible, possible: Possible) -> Iterator[Tally]:
    for nurse, cells in enumerate(possible):
        for day, values in enumerate(cells):
            if barred := domain[nurse][day] & ~values:
                yield barring(_PAST, nurse, day, barred, say("it is too late to change"))


def fewest_changes(domain: Possible, lines: Lines) -> Level:
    cells = ((nurse, day, value) for nurse, line in enumerate(lines) for day, value in enumerate(line))
    return level_of(_FEWEST, [barring(_FEWEST, n, day, domain[n][day] & ~(1 << value), "") for n, day, value in cells])


def level_of(rule: Rule, tallies: list[Tally]) -> Level:
    """In which each one that is too few or too many costs 1."""
    priced = tuple(Priced(tally, 1, 1) for tally in tallies)
    return Level.of(0, [Objective(rule, priced, 0, Fraction(1), Fraction(1))])
