"""A roster and its score, for a person at a terminal."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

from rich import box
from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.progress import Progress as ProgressLine
from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from scheduler import Finding, Progress, Result, Roster, Score, Ward, words
from scheduler.parts.days import WEEKDAYS
from scheduler.words import nouns

SHIFT_STYLES = ("yellow", "cyan", "magenta", "green", "red", "blue")
WIDEST_NAME = 24
MOST_FINDINGS = 50


def console() -> Console:
    """Users' text is never taken for markup."""
    screen = Console(markup=False, emoji=False, highlight=False)
    if not screen.is_terminal:
        screen.width = 140
    return screen


@contextmanager
def live_progress() -> Iterator[Callable[[Progress], None]]:
    errors = Console(stderr=True)
    columns = (SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with ProgressLine(*columns, console=errors, transient=True, disable=not errors.is_terminal) as line:
        task = line.add_task("Building the model")

        def show(progress: Progress) -> None:
            best = f". Best so far: {spelt_levels(progress.levels)}. Ctrl+C keeps it" if progress.roster else ""
            line.update(task, description=progress.activity + best)

        yield show


def show_result(screen: Console, ward: Ward, result: Result) -> None:
    seconds = f"{result.seconds:.1f} s"
    if result.roster and result.score:
        show_roster(screen, ward, result.roster, result.score)
        if result.status == "optimal":
            screen.print(f"Optimal: proven to be the best roster, in {seconds}.", style="bold green")
        else:
            verdict = f"Feasible: the best found in {seconds}. None can beat {spelt_levels(result.bounds or ())}."
            screen.print(verdict, style="bold yellow")
            screen.print(str(result.headroom))
        if result.rerun:
            flags = " ".join(f"--{name} {value}" for name, value in result.rerun.items())
            screen.print(f"For the same roster again: {flags}")
    elif result.status == "infeasible":
        show_findings(screen, "Infeasible: these musts cannot all hold together.", result.conflict)
        if not result.conflict_is_irreducible:
            screen.print("Time ran out while narrowing them down, so some may play no part.")
    else:
        screen.print(f"Unknown: no roster was found in {seconds}, though one may exist.", style="bold yellow")


def show_roster(screen: Console, ward: Ward, roster: Roster, score: Score) -> None:
    period = ward.period
    screen.print(f"{ward.name}, {words.span_and_year(period.start, period.end)!s}\n", style="bold")
    _show_grid(screen, ward, roster)
    if score.goals:
        table = Table("Priority", "Goal", "Target", "Reached", "Cost", box=box.SIMPLE_HEAD, pad_edge=False)
        for goal in score.goals:
            table.add_row(str(goal.priority), goal.rule, goal.target, goal.reached, str(words.number(goal.cost, 6)))
        screen.print(table)
        screen.print(f"Levels: {spelt_levels(score.levels)}")

    if score.violations:
        show_findings(screen, f"It breaks musts in {nouns.PLACES.counted(len(score.violations))!s}:", score.violations)
    else:
        screen.print("It keeps every must.")


def _show_grid(screen: Console, ward: Ward, roster: Roster) -> None:
    """Whole weeks side by side, as many as fit."""
    width = max(2, *(cell_len(shift.code) for shift in ward.shifts)) + 1
    margin = min(WIDEST_NAME, max(map(cell_len, ward.names.values()))) + 1
    styles = {shift.code: SHIFT_STYLES[index % len(SHIFT_STYLES)] for index, shift in enumerate(ward.shifts)}
    dates = ward.period.dates
    fit = (screen.width - margin) // width
    block = len(dates) if len(dates) <= fit else max(1, fit // 7) * 7
    for first in range(0, len(dates), block):
        days = range(first, min(first + block, len(dates)))
        for label in (lambda when: str(words.weekday_letters(when.weekday())), lambda when: str(when.day)):
            header = Text(" " * margin)
            for day in days:
                is_weekend = WEEKDAYS[dates[day].weekday()] in ward.weekend.days
                header.append(label(dates[day]).ljust(width), "dim" if is_weekend else "bold")
            screen.print(header, soft_wrap=True)
        for key, name in ward.names.items():
            line = Text(set_cell_size(name, margin - 1) + " ")
            for code in (roster[key][day] for day in days):
                line.append(set_cell_size(code or ".", width), styles.get(code or "", "dim"))
            screen.print(line, soft_wrap=True)
        screen.print()


def show_findings(screen: Console, heading: str, findings: Sequence[Finding]) -> None:
    screen.print(heading, style="bold red")
    for finding in findings[:MOST_FINDINGS]:
        screen.print(f"  {finding.message} ({', '.join(filter(None, [finding.rule, finding.source]))})")
    if len(findings) > MOST_FINDINGS:
        screen.print(f"  ... and {len(findings) - MOST_FINDINGS} more, which --json lists")


def spelt_levels(levels: Sequence[Fraction]) -> str:
    return ", ".join(str(words.number(level, 6)).replace(",", "") for level in levels) or "a legal roster"
