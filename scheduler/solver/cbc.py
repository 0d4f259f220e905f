"""Solves a PuLP model on the CBC program that comes with PuLP.

It is run here and not by PuLP, so that it can be stopped, and works in a folder with a space in its name.
"""

import re
import signal
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pulp

from scheduler.solver.backend import Attempt, Outcome, Values
from scheduler.solver.budget import Budget

GRACE_SECONDS = 1.0  # to write out its best solution, once told to stop


class Cbc:
    precision = 1e-9  # its bounds are read from printed figures

    def __init__(self, model: pulp.LpProblem) -> None:
        self._model = model

    def minimise(self, attempt: Attempt) -> Outcome:
        if attempt.patience:
            # CBC reports nothing as it goes, so it starts again if it comes back with nothing.
            outcome = self.minimise(replace(attempt, budget=attempt.patience, patience=None))
            if outcome.status != "unknown" or attempt.start or not attempt.budget.left:
                return outcome

        model = self._model.copy()
        for number, hold in enumerate(attempt.holds):
            model.addConstraint(hold.copy(), f"hold_{number}")
        # Naming every variable keeps those that no constraint mentions in the file.
        model.objective = pulp.LpAffineExpression(
            {variable: attempt.objective.get(variable, 0) for variable in self._model.variables()}
        )
        with tempfile.TemporaryDirectory(prefix="wardroster-") as name:
            folder = Path(name)
            _, columns, _, _ = model.writeMPS(folder / "model.mps", rename=True)
            options = ["-sec", str(attempt.budget.left), "-timeMode", "elapsed", "-ratio", "0"]
            options += ["-allow", str(attempt.gap), "-randomCbcSeed", str(attempt.seed + 1)]
            if attempt.start:
                rows = (f"{i} {column} {attempt.start[own]} 0" for i, (own, column) in enumerate(columns.items()))
                (folder / "start").write_text("\n".join(["Stopped on time - objective value 0", *rows, ""]))
                options += ["-mips", "start"]
            _run(["model.mps", *options, "-solve", "-solution", "solution"], folder, attempt.budget)
            return _read(folder, columns, attempt)


def _run(arguments: list[str], folder: Path, budget: Budget) -> None:
    with (folder / "log").open("w") as log:
        command = [pulp.PULP_CBC_CMD.pulp_cbc_path, *arguments]
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    try:
        while process.poll() is None and budget.left:
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.05)
        process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(GRACE_SECONDS)
    finally:
        process.kill()
        process.wait()


def _read(folder: Path, columns: dict[str, str], attempt: Attempt) -> Outcome:
    log = (folder / "log").read_text(errors="replace")
    solution = folder / "solution"
    lines = solution.read_text().splitlines() if solution.exists() else []
    out_of_time = not attempt.budget.left
    if not lines:
        if out_of_time:
            return Outcome("unknown")
        raise RuntimeError(f"CBC failed: {log[-500:]}")

    verdict = lines[0]
    if "infeasible" in verdict.lower():
        # CBC gives the same verdict when the clock stops its preprocessing.
        return Outcome("unknown" if out_of_time else "infeasible")

    found = re.search(r"^Lower bound:\s+(\S+)", log, re.MULTILINE)
    bound = float(found[1]) + attempt.objective.constant if found else None
    if "no integer solution" in verdict or not verdict.startswith(("Optimal", "Stopped")):
        return Outcome("unknown", bound=bound)

    written = {fields[-3]: float(fields[-2]) for line in lines[1:] if len(fields := line.split()) >= 4}
    values: Values = {own: written.get(column, 0.0) for own, column in columns.items()}
    return Outcome("optimal" if verdict.startswith("Optimal") else "feasible", values, bound)
