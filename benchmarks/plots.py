"""Cost against time, with a panel for each case."""

import math
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.contestants import Trial

PANELS_ACROSS = 4


def plot_costs(trials: dict[str, dict[str, Trial]], path: Path) -> None:
    """Of several priorities, it shows the first at which the solvers end apart, or else the last."""
    trials = {case: by_solver for case, by_solver in trials.items() if any(each.trace for each in by_solver.values())}
    rows = max(1, math.ceil(len(trials) / PANELS_ACROSS))
    figure = Figure(figsize=(3.2 * PANELS_ACROSS, 2.4 * rows + 0.4), layout="constrained")
    lines = {}
    for place, (case, by_solver) in enumerate(trials.items(), 1):
        axes = figure.add_subplot(rows, PANELS_ACROSS, place)
        ends = [set(costs) for costs in zip(*(e.trace[-1][1] for e in by_solver.values() if e.trace), strict=True)]
        level = next((level for level, costs in enumerate(ends) if len(costs) > 1), len(ends) - 1)
        for colour, (solver, trial) in enumerate(by_solver.items()):
            if trial.trace:
                seconds = [when for when, _ in trial.trace]
                costs = [levels[level] for _, levels in trial.trace]
                style = {"color": f"C{colour}", "marker": "o", "markevery": [-1], "where": "post"}
                (lines[solver],) = axes.step([*seconds, trial.seconds], [*costs, costs[-1]], **style)  # type: ignore[arg-type]
        axes.set_title(f"{case}, priority {level + 1}" if len(ends) > 1 else case, fontsize=10)
        axes.set_yscale("log" if ends and min(ends[level]) > 0 else "linear")
        axes.set_xlim(left=0)
        axes.tick_params(which="both", labelsize=7)

    figure.supxlabel("seconds")
    figure.supylabel("cost")
    figure.legend(list(lines.values()), list(lines), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=90)
