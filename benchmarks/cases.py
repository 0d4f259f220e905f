"""What the solvers are run on: files in some folders, or the project's own wards."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.instances import BEST_KNOWN
from benchmarks.untidy_wards import KINDS, untidy_ward
from benchmarks.wards import realistic_ward
from benchmarks.years import year_instance
from scheduler import load_ward, save_ward
from scheduler.formats.files import competition_files
from scheduler.presets import EVERYDAY
from scheduler.presets.adding import with_presets

SHORT_SECONDS = 10
USUAL_SECONDS = 60
YEAR_SECONDS = 120
YEARS = ((50, 10), (100, 16), (150, 32))  # nurses and shifts


@dataclass(frozen=True)
class Case:
    path: Path
    seconds: float
    kind: str  # cases of one kind are summed up together
    is_lived_in: bool = False  # whether its roster is also measured as one to live with


def cases_in(folder: Path) -> Iterator[Case]:
    """Curtois and Qu's instances, the competition's that have a best known cost, and ward files."""
    for path in sorted(folder.glob("Instance*.txt"), key=lambda path: int(re.sub(r"\D", "", path.stem) or 0)):
        ward = load_ward(path)
        is_month = len(ward.nurses) <= 60 and ward.period.days <= 28
        yield Case(path, SHORT_SECONDS if is_month else USUAL_SECONDS, "Curtois and Qu")
    for name in BEST_KNOWN:
        if (files := competition_files(folder / name)) and all(file.exists() for file in files):
            yield Case(folder / name, USUAL_SECONDS, f"the competition, {len(files) - 2} weeks")
    for path in sorted(folder.glob("*.json")):
        yield from (Case(path, seconds, "ward files") for seconds in (SHORT_SECONDS, USUAL_SECONDS))


def own_cases(folder: Path, seed: int) -> Iterator[Case]:
    """Their files are written in that folder."""
    for name, kind in KINDS.items():
        save_ward(with_presets(untidy_ward(name, seed), [EVERYDAY, kind.law]), path := folder / f"{name}.json")
        yield Case(path, SHORT_SECONDS, "untidy wards", is_lived_in=True)
    for nurses in (30, 120, 300):
        save_ward(realistic_ward(nurses, "eu", seed), path := folder / f"tidy-{nurses}.json")
        yield Case(path, SHORT_SECONDS if nurses < 300 else USUAL_SECONDS, "tidy wards")
    for nurses, shifts in YEARS:
        (path := folder / f"year-{nurses}.txt").write_text(year_instance(nurses, shifts, seed))
        yield Case(path, YEAR_SECONDS, "years")
