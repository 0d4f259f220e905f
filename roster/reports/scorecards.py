"""A few figures that sum up a roster, so that several can stand side by side."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from roster.bridge.judged import JudgedDraft
from roster.bridge.judges import Judge
from roster.models.jobs import Job
from roster.models.rosters import Proposal
from roster.reports.charts import Chart, bar_chart
from roster.store.drafts import as_roster
from scheduler import Roster, words
from scheduler.judging import score_reading
from scheduler.parts.days import WEEKDAYS
from scheduler.reading import Reading
from scheduler.rules import workload
from scheduler.summary import duties_of, wish_verdicts

MOST_IMPORTS_SHOWN = 4


class Mark(NamedTuple):
    text: str
    badness: float | None = None  # less is better; none where neither way is
    detail: str = ""
    figures: tuple[float, ...] = ()  # what its chart shows: an amount, or a mean and a spread
    unit: str = ""


@dataclass(frozen=True)
class Scorecard:
    title: str
    url: str
    marks: dict[tuple[str, str], Mark]  # by section and subject


def scorecard(title: str, url: str, judge: Judge, roster: Roster) -> Scorecard:
    reading = judge.read(roster)
    timeline = judge.problem.timeline
    ward = judge.ward
    score = score_reading(reading)
    marks = {("Rules", "Musts broken"): Mark(str(len(score.violations) or "None"), len(score.violations))}
    units = {rule.name: rule.unit[1] for rule in ward.rules}
    plain = _unweighted(reading)
    for goal in score.goals:
        missed = plain.get(goal.rule, 0.0)
        marks["Goals, in order", goal.rule] = Mark(
            goal.reached, missed, "", (missed,), f"Missed by, in {units[goal.rule]}"
        )

    verdicts = [list(wish_verdicts(timeline, nurse, line).values()) for nurse, line in enumerate(reading.lines)]
    if asked := sum(map(len, verdicts)):
        granted = sum(map(sum, verdicts))
        least = min(sum(each) / len(each) for each in verdicts if each)
        marks["Wishes", "Granted"] = Mark(
            f"{granted} of {asked}",
            -round(granted / asked, 3),
            f"{granted / asked:.0%}",
            (100 * granted / asked,),
            "Wishes granted, %",
        )
        marks["Wishes", "Granted to the worst-served nurse"] = Mark(f"{least:.0%}", -least)

    days = range(timeline.days)
    present = [n for n in range(len(ward.nurses)) if any(timeline.available(n, day) for day in days)]
    lines = [(nurse, reading.lines[nurse]) for nurse in present]
    nights = {value for value, shift in enumerate(ward.shifts) if shift.is_night}
    weekend = [day for day in days if WEEKDAYS[timeline.date(day).weekday()] in ward.weekend.days]
    loads: dict[str, Sequence[float]] = {
        "Hours": [sum(duty.paid for duty in duties_of(timeline, nurse, line)) / 60 for nurse, line in lines],
        "Nights": [sum(value in nights for value in line) for _, line in lines] if nights else [],
        "Weekend shifts": [sum(line[day] < len(ward.shifts) for day in weekend) for _, line in lines],
    }
    dues = [workload.due(timeline, nurse, "hours") for nurse in present]
    if overtime := [
        max(0, hours - float(due) / 60) for hours, due in zip(loads["Hours"], dues, strict=True) if due is not None
    ]:
        total = sum(overtime)
        marks["Overtime", "Hours past contract"] = Mark(words.number(total, 1), total, "", (total,), "Hours, in all")
        loads["Overtime hours"] = overtime

    marks |= {
        ("Workload for each nurse", subject): _spread(subject, values) for subject, values in loads.items() if values
    }
    return Scorecard(title, url, marks)


def _unweighted(reading: Reading) -> dict[str, float]:
    """How far each goal is missed, in its own units, since two wards may weigh it differently."""
    missed: dict[str, float] = defaultdict(float)
    for tally in reading.unmet.intersection(reading.problem.prices):
        if tally.is_surcharge:
            continue
        total = reading.totals[tally]
        priced = reading.problem.prices[tally][1]
        gap = 0
        if priced.under:
            gap += tally.shortfall(total)
        if priced.over:
            gap += tally.excess(total)
        missed[tally.rule.name] += float(gap / tally.scale)
    return {name: round(amount, 4) for name, amount in missed.items()}


def _spread(subject: str, values: Sequence[float]) -> Mark:
    spread = statistics.pstdev(values)
    (mean, low, high) = (statistics.fmean(values), min(values), max(values))
    ends = f"{words.number(low, 1)} to {words.number(high, 1)}"
    return Mark(
        f"{words.number(mean, 1)} ± {words.number(spread, 1)}",
        round(spread, 1),
        ends,
        (mean, spread),
        f"{subject} for each nurse",
    )


def rivals(draft: JudgedDraft) -> list[Scorecard]:
    """The draft, the last generated roster and the imported ones, all judged by today's rules."""
    period = draft.period
    generated = period.proposals.filter(job__kind=Job.Kind.GENERATE).order_by("-pk")[:1]
    imported = period.proposals.filter(is_imported=True).order_by("-pk")[:MOST_IMPORTS_SHOWN]
    cards = []
    title = "The draft"
    for proposal in (*generated, *imported):
        roster = as_roster(period, draft.ward, proposal.cells)
        if period.revision and roster == draft.roster:
            title = f"The draft ({_origin(proposal)})"
        else:
            cards.append(scorecard(proposal.title, proposal.get_absolute_url(), draft.judge, roster))
    own = [scorecard(title, period.get_absolute_url(), draft.judge, draft.roster)] if period.revision else []
    return own + cards


def _origin(proposal: Proposal) -> str:
    return "as imported" if proposal.is_imported else "as generated"


def side_by_side(cards: Sequence[Scorecard]) -> dict[str, list[tuple[str, list[tuple[Mark | None, bool]]]]]:
    """By section, each subject with every card's mark, and whether that is the best of marks that differ."""
    sections: dict[str, list[tuple[str, list[tuple[Mark | None, bool]]]]] = {}
    for section, subject in dict.fromkeys(key for card in cards for key in card.marks):
        marks = [card.marks.get((section, subject)) for card in cards]
        ranks = {mark.badness for mark in marks if mark and mark.badness is not None}
        row = [(mark, len(ranks) > 1 and mark is not None and mark.badness == min(ranks)) for mark in marks]
        sections.setdefault(section, []).append((subject, row))
    return sections


def charts_of(cards: Sequence[Scorecard]) -> list[Chart]:
    """One for each subject that has figures, with the rosters down its side."""
    charts = []
    titles = [card.title for card in cards]
    for key in dict.fromkeys(key for card in cards for key, mark in card.marks.items() if mark.figures):
        marks = [card.marks.get(key) for card in cards]
        first = next(mark for mark in marks if mark)
        names = ("Mean", "Spread") if len(first.figures) > 1 else (key[1],)
        series = {name: [mark and mark.figures[n] for mark in marks] for n, name in enumerate(names)}
        charts.append(
            bar_chart("Wishes granted" if key[0] == "Wishes" else key[1], "Roster", first.unit, titles, series)
        )
    return charts if len(cards) > 1 else []
