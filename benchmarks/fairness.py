"""Six periods in a row, with the same sheets each time, with and without the ledger."""

import argparse
from collections import Counter
from dataclasses import dataclass, field

from benchmarks.wards import realistic_ward
from roster.base.paths import EXAMPLES
from scheduler import Roster, Ward, load_ward, solve
from scheduler.grid import to_lines
from scheduler.ledger import Ledger, added_up, owed_of, roster_ledger
from scheduler.lowering import lower
from scheduler.parts.references import OFF
from scheduler.parts.staff import Owed
from scheduler.rules.wish_verdicts import wish_verdicts

PERIODS = 6
COLUMNS = (
    "seed",
    "ledger",
    "gap in shortfall",
    "shortfall in all",
    "wishes granted",
    "wishes owed",
    "nights owed",
    "weekends owed",
    "proven",
)


@dataclass
class Run:
    ledgers: list[Ledger] = field(default_factory=list)
    shortfalls: Counter[str] = field(default_factory=Counter)  # from her wish targets, or else her wishes not granted
    granted: int = 0
    proven: int = 0

    def count(self, ward: Ward, roster: Roster) -> None:
        """`ward` carries no balances, so that both runs are judged alike."""
        problem = lower(ward)
        lines = to_lines(problem.timeline, roster)
        targets = [tally for tally in problem.tallies if tally.rule.kind == "wishes" and tally.low]
        for nurse, key in enumerate(ward.names):
            verdicts = list(wish_verdicts(problem.timeline, nurse, lines[nurse]).values())
            short = sum(tally.shortfall(tally.total(lines)) for tally in targets if tally.nurses == (nurse,))
            self.shortfalls[key] += short if targets else verdicts.count(False)
            self.granted += sum(verdicts)
        self.ledgers.append(roster_ledger(ward, roster))

    def row(self) -> list[str]:
        low = min(self.shortfalls.values())
        high = max(self.shortfalls.values())
        cells = [f"{high - low} ({low} to {high})", str(self.shortfalls.total()), str(self.granted)]
        for subject in ("wishes", "nights", "weekends"):
            lines = [account[subject] for account in added_up(self.ledgers).values() if subject in account]
            had = [line.had for line in lines]
            owed = [line.owed for line in lines]
            worked = "" if subject == "wishes" else f" (worked {min(had):g} to {max(had):g})"
            cells.append(f"{min(owed):+.1f} to {max(owed):+.1f}{worked}")
        return [*cells, f"{self.proven} of {PERIODS}"]


def run(first: Ward, *, with_ledger: bool, seed: int, seconds: float) -> Run:
    """Each period follows the roster before it, as in the site."""
    outcome = Run()
    worked = {nurse.key: dict(nurse.known_days) for nurse in first.nurses}
    for number in range(PERIODS):
        moved = first.moved(number * first.period.days)
        ledger = added_up(outcome.ledgers)
        nurses = [nurse.model_copy(update={"known_days": dict(worked[nurse.key])}) for nurse in moved.nurses]
        owing = [nurse.model_copy(update={"owed": Owed(**owed_of(ledger.get(nurse.key, {})))}) for nurse in nurses]
        ward = moved.model_copy(update={"nurses": tuple(nurses)})
        result = solve(
            ward.model_copy(update={"nurses": tuple(owing)}) if with_ledger else ward, time_limit=seconds, seed=seed
        )
        assert result.roster, f"period {number + 1} has no roster"
        outcome.proven += result.status == "optimal"
        outcome.count(ward, result.roster)
        for key, line in result.roster.items():
            worked[key] |= {when: code or OFF for when, code in zip(ward.period.dates, line, strict=True)}
    return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=20)
    parser.add_argument("--invented", type=int, metavar="NURSES", help="use an invented ward with balance goals")
    options = parser.parse_args()
    ward = realistic_ward(options.invented, "eu") if options.invented else load_ward(EXAMPLES / "theatre-normal.json")
    print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    for seed in range(options.seeds):
        for with_ledger in (False, True):
            outcome = run(ward, with_ledger=with_ledger, seed=seed, seconds=options.time_limit)
            print(f"| {seed} | {'with' if with_ledger else 'without'} | {' | '.join(outcome.row())} |", flush=True)


if __name__ == "__main__":
    main()
