"""Times `manage.py solve` on each study, as a whole command, and checks its optimum."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
OPTIMA = {
    "oregon-medium": [0, 1, 0, 4, 0],
    "oregon-large": [0, 0, 0, 154, 1],
    "theatre-normal": [148 / 2040],
    "theatre-busy": [444 / 2040],
    "theatre-extended": [340 / 2400],
    "icu": [0],
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--engine", default="auto")
    options = parser.parse_args()
    print("| case | status | levels | whole command, median (slowest) | first roster |\n|---|---|---|---|---|")
    wrong = []
    for case, optimum in OPTIMA.items():
        command = [sys.executable, "manage.py", "solve", f"examples/{case}.json", "--json", "--engine", options.engine]
        seconds = []
        answers = []
        for _ in range(options.runs):
            began = time.perf_counter()
            answers.append(json.loads(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE).stdout))
            seconds.append(time.perf_counter() - began)
        if any((answer["status"], answer["levels"]) != ("optimal", optimum) for answer in answers):
            wrong.append(case)
        last = answers[-1]
        levels = ", ".join(f"{level:g}" for level in last["levels"] or [])
        times = f"{statistics.median(seconds):.1f} s ({max(seconds):.1f} s)"
        first = "none" if last["first_roster_seconds"] is None else f"{last['first_roster_seconds']:.1f} s"
        print(f"| `{case}` | {last['status']} | {levels} | {times} | {first} |", flush=True)

    if wrong:
        print(f"Not the proven optimum: {', '.join(wrong)}")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main())
