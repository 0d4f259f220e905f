"""How good the default rosters are to live with: Everyday goals and the law, on wards with untidy hours."""

import argparse
import re
import sys
from collections.abc import Callable
from typing import NamedTuple

from benchmarks.untidy_wards import KINDS, untidy_ward
from scheduler import Roster, Ward, solve
from scheduler.grid import to_lines
from scheduler.lowering import lower
from scheduler.patterns import Pattern
from scheduler.presets import EVERYDAY
from scheduler.presets.adding import with_presets
from scheduler.quality import Gauge, Quality
from scheduler.reading import Reading
from scheduler.solver.lines.warming import warm_up


class Figure(NamedTuple):
    title: str
    most: float
    measure: Callable[[Ward, Quality], float]


def _for_each_nurse(pattern: Pattern, most: float) -> Figure:
    def measure(ward: Ward, quality: Quality) -> float:
        return quality.patterns[pattern] / len(ward.nurses) * 28 / ward.period.days

    return Figure(pattern.value.plural.removeprefix("{count} "), most, measure)


def _days_off_refused(ward: Ward, quality: Quality) -> float:
    return 100 - 100 * quality.days_off_granted / quality.days_off_wished


FIGURES = (
    _for_each_nurse(Pattern.LONE_DAY, 0.1),
    _for_each_nurse(Pattern.LONE_DAY_OFF, 0.6),
    _for_each_nurse(Pattern.LONE_NIGHT, 0.1),
    _for_each_nurse(Pattern.SPLIT_WEEKEND, 0.3),
    _for_each_nurse(Pattern.QUICK_RETURN, 0),
    _for_each_nurse(Pattern.SHORT_REST, 0),
    _for_each_nurse(Pattern.LONG_RUN, 0),
    Figure("nurses with no free weekend", 0, lambda _, quality: quality.with_no_free_weekend),
    Figure("worst gap from a fair share of nights", 1.5, lambda _, q: q.nights.widest_gap if q.nights else 0),
    Figure("worst gap from contract hours", 12, lambda _, quality: quality.widest_gap_from_contract),
    Figure("places short of the desired cover", 0, lambda _, quality: quality.short_of_desired),
    Figure("days off refused, %", 15, _days_off_refused),
)


def figures_of(ward: Ward, roster: Roster) -> list[float]:
    problem = lower(ward)
    quality = Gauge(problem).measure(Reading.of(problem, to_lines(problem.timeline, roster)))
    return [figure.measure(ward, quality) for figure in FIGURES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", metavar="PATTERN", help="the kinds of ward whose names match")
    parser.add_argument("--seed", type=int, default=0, help="the first, of the wards and of the searches")
    parser.add_argument("--seeds", type=int, default=1, help="wards of each kind, of which the worst figure is shown")
    parser.add_argument("--time-limit", type=float, default=10, metavar="S")
    options = parser.parse_args()
    if not (names := [name for name in KINDS if re.search(options.only, name)]):
        parser.error("there is no such kind of ward")

    warm_up()
    worst = []
    for name in names:
        runs = []
        for seed in range(options.seed, options.seed + options.seeds):
            ward = with_presets(untidy_ward(name, seed), [EVERYDAY, KINDS[name].law])
            if (roster := solve(ward, time_limit=options.time_limit, seed=seed).roster) is None:
                sys.exit(f"{ward.name}: no roster was found")
            runs.append(figures_of(ward, roster))
        worst.append([max(values) for values in zip(*runs, strict=True)])

    print("| |", " | ".join(names), "| at most |")
    print("|---" * (len(names) + 2) + "|")
    misses = 0
    for figure, values in zip(FIGURES, zip(*worst, strict=True), strict=True):
        misses += sum(value > figure.most for value in values)
        cells = [f"**{value:.3g}**" if value > figure.most else f"{round(value, 2):.3g}" for value in values]
        print(f"| {figure.title} |", " | ".join(cells), f"| {figure.most:g} |")
    if misses:
        sys.exit(f"\n{misses} of the figures, in bold, miss their targets.")


if __name__ == "__main__":
    main()
