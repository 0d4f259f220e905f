"""Runs the product beside HiGHS and CP-SAT, on folders of instances and ward files, or on generated wards."""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import Case, cases_in, own_cases
from benchmarks.contestants import PEERS, PRODUCT, Trial
from benchmarks.instances import BEST_KNOWN
from benchmarks.plots import plot_costs
from benchmarks.quality import FIGURES, figures_of
from benchmarks.studies import ROOT
from roster.base.memory import kill_descendants, megabytes_of_family
from scheduler import judge, load_ward
from scheduler.solver.lines.warming import warm_up

OVERRUN_SECONDS = 30  # after which a contestant is killed
MOST_MEGABYTES = 8000  # and past which
COLUMNS = ("case", "limit", "solver", "status", "cost", "gap", "bound", "first roster", "time", "peak memory")


def run(case: Case, contestant: str, seed: int) -> tuple[Trial, float]:
    """Also returns the peak of the memory of all its processes together, in megabytes."""
    command = [sys.executable, "-m", "benchmarks.contestants", contestant, str(case.path), str(case.seconds), str(seed)]
    peak = 0.0
    deadline = time.monotonic() + case.seconds + OVERRUN_SECONDS
    with tempfile.TemporaryFile() as output, subprocess.Popen(command, cwd=ROOT, stdout=output) as process:
        while process.poll() is None:
            peak = max(peak, megabytes_of_family(process.pid))
            if time.monotonic() > deadline or peak > MOST_MEGABYTES:
                kill_descendants(process.pid)
                process.kill()
            time.sleep(0.5)
        output.seek(0)
        return Trial("failed") if process.returncode else Trial(**json.load(output)), peak


def checked_levels(case: Case, trial: Trial) -> list[float] | None:
    """By the judge. A roster that is illegal, or dearer than claimed, ends the benchmark."""
    if not trial.roster:
        return None
    score = judge(load_ward(case.path), trial.roster)
    levels = [float(level) for level in score.levels]
    if not score.is_legal or levels > trial.trace[-1][1] or trial.bounds > levels:
        sys.exit(f"{case.path.stem}: a wrong answer: {levels}, {trial.bounds}, {score.violations[:1]}")
    return levels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="with none, the generated wards are run")
    parser.add_argument("--own", action="store_true", help="the generated wards too")
    parser.add_argument("--only", default="", metavar="PATTERN", help="the cases whose names match")
    parser.add_argument("--alone", action="store_true", help="without the other solvers")
    parser.add_argument("--time-limit", type=float, metavar="S", help="in place of each case's own")
    parser.add_argument("--seed", type=int, default=0, help="of the searches, and of the generated wards")
    parser.add_argument("--plot", type=Path, default=Path("bench-solver.png"), help="default: %(default)s")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        cases = [case for folder in options.folders for case in cases_in(folder.resolve())]
        if options.own or not options.folders:
            cases += own_cases(Path(scratch), options.seed)
        cases = [replace(case, seconds=options.time_limit or case.seconds) for case in cases]
        if not (cases := [case for case in dict.fromkeys(cases) if re.search(options.only, case.path.stem)]):
            parser.error("there is no such case")
        warm_up()
        trials = _run_all(cases, (PRODUCT,) if options.alone else (PRODUCT, *PEERS), options.seed)
    plot_costs(trials, options.plot)
    print(f"\nCost against time: {options.plot}")


def _run_all(cases: list[Case], contestants: tuple[str, ...], seed: int) -> dict[str, dict[str, Trial]]:
    print(_row(*COLUMNS), _row(*["---"] * len(COLUMNS)), sep="\n")
    trials: dict[str, dict[str, Trial]] = {}
    gaps: dict[str, list[float | None]] = {}
    for case in cases:
        for contestant in contestants:
            trial, peak = run(case, contestant, seed)
            trials.setdefault(case.path.stem, {})[contestant] = trial
            levels = checked_levels(case, trial)
            best = BEST_KNOWN.get(case.path.stem)
            gap = levels[0] / best - 1 if levels and best else None
            if best:
                gaps.setdefault(f"{case.kind}, {case.seconds:g} s, {contestant}", []).append(gap)
            print(_result(case, contestant, trial, levels, gap, peak), flush=True)

    for title, found in gaps.items():
        print(f"\n{title}: {_summary(found)}", end="")
    return trials


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _result(case: Case, name: str, trial: Trial, levels: list[float] | None, gap: float | None, peak: float) -> str:
    cost, bound = (", ".join(f"{figure:g}" for figure in figures or ()) for figures in (levels, trial.bounds))
    first = f"{trial.trace[0][0]:.1f} s" if trial.trace else ""
    status = trial.status
    if case.is_lived_in and trial.roster:
        values = figures_of(load_ward(case.path), trial.roster)
        missed = [figure.title for figure, value in zip(FIGURES, values, strict=True) if value > figure.most]
        status += f"; misses {', '.join(missed)}" if missed else "; one to live with"
    return _row(
        *(case.path.stem, f"{case.seconds:g} s", name, status, cost or "none"),
        *("" if gap is None else f"{gap:.2%}", bound, first, f"{trial.seconds:.1f} s", f"{peak:.0f} MB"),
    )


def _summary(gaps: list[float | None]) -> str:
    found = [gap for gap in gaps if gap is not None]
    spread = f"; mean gap {statistics.mean(found):.2%}, worst {max(found):.2%}" if found else ""
    return f"a roster on {len(found)} of {len(gaps)}, the best known on {sum(gap <= 0 for gap in found)}{spread}"


if __name__ == "__main__":
    main()
