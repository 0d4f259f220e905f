"""Tallies put into ward words: what a roster breaks, and what a set of musts asks for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

from scheduler import words
from scheduler.tally import Lines, Tally, Term
from scheduler.timeline import Timeline
from scheduler.wording import Amount
from scheduler.words import Person, Words, english, say


@dataclass(frozen=True)
class Finding:
    """One thing that a roster breaks or misses, or one of the musts in a conflict.

    Attributes:
        rule: The rule's name.
        message: The whole finding in English, with who and when.
        nurses: The names of those whom it is about. It is empty for the ward as a whole, as with cover.
        dates: The days that it is about.
        kind: The rule's kind.
        source: The law or agreement that the rule cites, if any.
        cells: The cells that cause it, each as a nurse's key and a date.
        text: The message as data, for a reader of any language. It is not part of the public interface.
        rule_title: The same, for the rule's name.
    """

    rule: str
    message: str
    nurses: tuple[str, ...]
    dates: tuple[date, ...]
    kind: str = ""
    source: str = ""
    cells: tuple[tuple[str, date], ...] = ()
    text: Words = field(default="", compare=False, repr=False)
    rule_title: Words = field(default="", compare=False, repr=False)

    @property
    def is_while_away(self) -> bool:
        """Whether it is a shift on a day of leave, or on one when she is not on the staff."""
        return self.kind in ("leave", "employment")

    @property
    def is_double_booking(self) -> bool:
        """Whether it is a shift at the time of other work."""
        return self.kind == "other_work"

    def as_json(self) -> dict[str, Any]:
        """Its rule, message, nurses and dates, as `--json` prints them."""
        dates = [when.isoformat() for when in self.dates]
        return {"rule": self.rule, "message": self.message, "nurses": list(self.nurses), "dates": dates}


@dataclass
class _Chain:
    """Overlapping broken tallies that say the same, such as the windows of one long run."""

    first: Tally
    days: set[int]
    cells: set[tuple[int, int]]  # (nurse, day) of the cells to blame

    def is_continued_by(self, tally: Tally) -> bool:
        if set(tally.days) == self.days:
            return True
        return tally.wording.is_pattern and tally.days[0] in self.days


def breaches(timeline: Timeline, broken: Iterable[Tally], lines: Lines) -> list[Finding]:
    """One finding for each broken tally, or for each chain of overlapping ones that say the same."""
    groups: dict[tuple[object, ...], list[tuple[Tally, tuple[Term, ...]]]] = defaultdict(list)
    for tally in broken:
        groups[tally.rule.name, tally.nurses, tally.where, tally.is_at_a_join].append((tally, tuple(tally.held(lines))))

    told = []
    for group in groups.values():
        told += _told(timeline, tuple(group))

    rules = list(dict.fromkeys(rule for rule, *_ in groups))
    told.sort(key=lambda each: (rules.index(each[1].rule), each[0]))
    return list(dict.fromkeys(finding for _, finding in told))


@lru_cache(maxsize=2048)  # an edit leaves nearly all of a roster's findings as they were
def _told(
    timeline: Timeline, group: tuple[tuple[Tally, tuple[Term, ...]], ...]
) -> list[tuple[tuple[int, tuple[int, ...]], Finding]]:
    """The findings of one rule about the same people, each with its place in the order: by day, then people."""
    by_text: dict[Words, list[_Chain]] = defaultdict(list)
    for tally, held in group:
        chains = by_text[tally.wording.found(tally, held)]
        if not chains or not chains[-1].is_continued_by(tally):
            chains.append(_Chain(tally, set(), set()))
        chains[-1].days.update(tally.days)
        chains[-1].cells.update(_to_blame(tally, held))

    told = []
    for text, chains in by_text.items():
        for chain in chains:
            nurses = chain.first.nurses
            finding = _finding(timeline, chain.first, text, nurses, chain.days, chain.cells)
            told.append(((min(chain.days), nurses), finding))
    return told


def _to_blame(tally: Tally, held: Sequence[Term]) -> set[tuple[int, int]]:
    """The cells of a forbidden pattern, or of too many of something. No cell is to blame for too few."""
    total = tally.known + sum(term.coefficient for term in held)
    if not tally.excess(total) and not tally.wording.is_pattern:
        return set()
    return {(term.nurse, day) for term in held for day, _ in term.cells}


def demands(timeline: Timeline, tallies: Iterable[Tally]) -> list[Finding]:
    """What the tallies ask for. Like ones are told once: over their dates, then over their people."""
    by_people: dict[tuple[object, ...], list[Tally]] = defaultdict(list)
    for tally in tallies:
        asks = (tally.rule.name, tally.where, tally.is_at_a_join, _asks(timeline, tally))
        # A limit over several days is a limit on that window, so it is not joined with those of other windows.
        is_window = len(tally.days) > 1 and not tally.wording.is_pattern
        window = tuple(tally.days) if is_window else ()
        by_people[asks, tally.nurses, window].append(tally)

    by_days: dict[tuple[object, ...], list[Tally]] = defaultdict(list)
    for (asked, *_), alike in by_people.items():
        pair = alike[0].nurses if len(alike[0].nurses) > 1 else ()
        days = frozenset(day for tally in alike for day in tally.days)
        by_days[asked, pair, days] += alike

    return [_demand(timeline, alike) for alike in by_days.values()]


def _demand(timeline: Timeline, alike: list[Tally]) -> Finding:
    first = alike[0]
    nurses = list(dict.fromkeys(nurse for tally in alike for nurse in tally.nurses))
    days = {day for tally in alike for day in tally.days}

    text, past = _asks(timeline, first)
    if not first.wording.is_pattern:
        is_for_each = len(nurses) > 1
        is_daily = len(days) > len(first.days)
        if is_for_each and is_daily:
            text = say("{amount} each a day", amount=text)
        elif is_for_each:
            text = say("{amount} each", amount=text)
        elif is_daily:
            text = say("{amount} a day", amount=text)
    if past:
        text = words.with_aside(text, past)
    return _finding(timeline, first, text, nurses, days, set())


def _asks(timeline: Timeline, tally: Tally) -> tuple[Words, Words]:
    """What it asks, and what the days outside the period have to do with it."""
    if tally.is_at_a_join:
        timeline = timeline.single_turn
    wording = tally.wording
    past: Words = ""
    if isinstance(wording, Amount) and tally.known and tally.nurses:
        past = say("with {amount} outside this roster", amount=wording.counted(tally.known))
    elif len(tally.nurses) == 1 and (work := timeline.last_work_before(tally.nurses[0], tally.days)):
        past = say("after {duty}", duty=work)
    return wording.asks(tally), past


def _finding(
    timeline: Timeline, tally: Tally, text: Words, nurses: Sequence[int], days: set[int], cells: set[tuple[int, int]]
) -> Finding:
    if tally.is_at_a_join:
        timeline = timeline.single_turn
    people = timeline.ward.nurses
    names = tuple(people[nurse].name for nurse in nurses)
    dates = tuple(dict.fromkeys(timeline.date(timeline.wrap(day)) for day in sorted(days)))
    when = words.days(dates)
    if not tally.wording.is_pattern and names and days == set(range(timeline.days)):
        when = ""
    elif not tally.wording.is_pattern and len(days) > len(dates):
        when = say("{days}, as the roster repeats", days=words.days(map(timeline.date, days)))

    who = words.listed((Person(people[nurse].key, people[nurse].name) for nurse in nurses), most=8)
    whole = words.at(words.joined([who, when, tally.where]), text)
    marked = tuple((people[nurse].key, timeline.date(day)) for nurse, day in sorted(cells))
    rule = tally.rule
    return Finding(rule.name, english(whole), names, dates, rule.kind, rule.source, marked, whole, rule.title)
