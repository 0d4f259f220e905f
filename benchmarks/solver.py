"""Runs the product beside stock solvers on a folder of public instances, or on the studies and generated wards."""

import argparse
import json
import re
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.contestants import ENGINES, PEERS, Trial
from benchmarks.instances import BEST_KNOWN
from benchmarks.plots import plot_costs
from benchmarks.studies import OPTIMA, ROOT
from benchmarks.wards import realistic_ward
from scheduler import judge, load_ward, save_ward
from scheduler.solver.lines.warming import warm_up

OVERRUN_SECONDS = 30  # after which a contestant is killed
COLUMNS = ("case", "limit", "solver", "status", "cost", "gap", "bound", "first roster", "time", "peak memory")


@dataclass(frozen=True)
class Case:
    path: Path
    seconds: float
    contestants: tuple[str, ...]


def instances(folder: Path) -> list[Case]:
    """A month of up to 60 nurses gets 30 s, and a larger ward 60 s."""
    paths = sorted(folder.glob("*.txt"), key=lambda path: [int(digits) for digits in re.findall(r"\d+", path.stem)])
    wards = {path: load_ward(path) for path in paths}
    is_month = {path: len(ward.nurses) <= 60 and ward.period.days <= 28 for path, ward in wards.items()}
    return [Case(path, 30 if is_month[path] else 60, ("Wardroster", *PEERS)) for path in paths]


def own_wards(folder: Path, seed: int) -> list[Case]:
    cases = [Case(ROOT / "examples" / f"{study}.json", 10, tuple(ENGINES)) for study in OPTIMA]
    for nurses in (30, 60, 120, 300):
        for preset in ("us-12-hour", "eu"):
            save_ward(realistic_ward(nurses, preset, seed), path := folder / f"{preset}-{nurses}.json")
            cases.append(Case(path, 120 if nurses > 120 else 30, tuple(ENGINES)))
    return cases


def run(case: Case, contestant: str, seed: int) -> tuple[Trial, int]:
    """Also returns the peak of the resident memory of all its processes together."""
    command = [sys.executable, "-m", "benchmarks.contestants", contestant, str(case.path), str(case.seconds), str(seed)]
    peak = 0
    deadline = time.monotonic() + case.seconds + OVERRUN_SECONDS
    with tempfile.TemporaryFile() as output, psutil.Popen(command, cwd=ROOT, stdout=output) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                if time.monotonic() > deadline:
                    for member in family:
                        member.kill()
            time.sleep(0.2)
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
    parser.add_argument("folder", nargs="?", type=Path, help="of instances, as .txt files")
    parser.add_argument("--only", default="", metavar="PATTERN", help="the cases whose names match")
    parser.add_argument("--alone", action="store_true", help="without the other solvers")
    parser.add_argument("--seed", type=int, default=0, help="of the searches, and of the generated wards")
    parser.add_argument("--plot", type=Path, default=Path("bench-solver.png"), help="default: %(default)s")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        cases = instances(options.folder.resolve()) if options.folder else own_wards(Path(scratch), options.seed)
        if not (cases := [case for case in cases if re.search(options.only, case.path.stem)]):
            parser.error("there is no such case")
        warm_up()
        print(_row(*COLUMNS), _row(*["---"] * len(COLUMNS)), sep="\n")
        trials: dict[str, dict[str, Trial]] = {}
        gaps: dict[tuple[float, str], list[float | None]] = {}
        for case in cases:
            for contestant in case.contestants[: 1 if options.alone else None]:
                trial, peak = run(case, contestant, options.seed)
                trials.setdefault(case.path.stem, {})[contestant] = trial
                levels = checked_levels(case, trial)
                best = BEST_KNOWN.get(case.path.stem)
                gap = levels[0] / best - 1 if levels and best else None
                if best:
                    gaps.setdefault((case.seconds, contestant), []).append(gap)
                print(_result(case, contestant, trial, levels, gap, peak), flush=True)

    for (seconds, contestant), found in gaps.items():
        print(f"\n{contestant}, {seconds:g} s: {_summary(found)}", end="")
    plot_costs(trials, options.plot)
    print(f"\nCost against time: {options.plot}")


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _result(case: Case, name: str, trial: Trial, levels: list[float] | None, gap: float | None, peak: int) -> str:
    cost, bound = (", ".join(f"{figure:g}" for figure in figures or ()) for figures in (levels, trial.bounds))
    first = f"{trial.trace[0][0]:.1f} s" if trial.trace else ""
    return _row(
        *(case.path.stem, f"{case.seconds:g} s", name, trial.status, cost or "none"),
        *("" if gap is None else f"{gap:.2%}", bound, first, f"{trial.seconds:.1f} s", f"{peak / 1e6:.0f} MB"),
    )


def _summary(gaps: list[float | None]) -> str:
    found = [gap for gap in gaps if gap is not None]
    spread = f"; mean gap {statistics.mean(found):.2%}, worst {max(found):.2%}" if found else ""
    return f"a roster on {len(found)} of {len(gaps)}, the best known on {sum(gap <= 0 for gap in found)}{spread}"


if __name__ == "__main__":
    main()
