import sys
from argparse import ArgumentParser
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from roster.terminal import display
from roster.terminal.command import NO_ANSWER, WardCommand, check_writable, find_file, memory_limited, stop_on_signal
from scheduler import InputError, load_roster, save_roster, solve, write_lp
from scheduler.solver.engines import ENGINES
from scheduler.solver.solving import DEFAULT_TIME_LIMIT


class Command(WardCommand):
    help = "Makes the best roster for a ward. Ctrl+C stops the search and keeps the best so far."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_ward_arguments(parser)
        parser.add_argument(
            "--time-limit",
            type=float,
            metavar="S",
            help=f"seconds, for all priorities (default: until it stops gaining, and at most {DEFAULT_TIME_LIMIT:g})",
        )
        parser.add_argument(
            "--work",
            type=float,
            metavar="W",
            help="about W seconds, counted so that it can be repeated",
        )
        parser.add_argument("--cores", type=int, metavar="N", help="searches side by side (default: 2)")
        parser.add_argument("--memory-limit", type=int, metavar="MB", help="default: four fifths of what is free")
        parser.add_argument("--engine", choices=list(ENGINES), default="auto")
        parser.add_argument("--seed", type=int, default=0, metavar="N", help="another seed searches another way")
        parser.add_argument("--start", type=Path, metavar="ROSTER.csv", help="start from this roster, if it is legal")
        parser.add_argument("--out", type=Path, metavar="ROSTER.csv", help="save the roster here")
        parser.add_argument("--lp", type=Path, metavar="MODEL.lp", help="also save the goal programme here")
        super().add_arguments(parser)

    def handle(self, *args: Any, out: Path | None, lp: Path | None, as_json: bool, **options: Any) -> None:
        if (memory := options["memory_limit"]) is not None and memory < 1:
            raise InputError(f"--memory-limit must be 1 or more, not {memory}")

        source = find_file(options["ward"])
        ward = self.read_ward(options)
        for path in filter(None, (out, lp)):
            if path.exists() and source.exists() and path.samefile(source):
                raise InputError(f"{path}: is the ward itself, which would be overwritten")
            check_writable(path)

        start = options["start"] and load_roster(ward, options["start"], on_note=self.print_note)
        if lp:
            write_lp(ward, lp)
        progress = nullcontext() if as_json else display.live_progress()
        with stop_on_signal() as stop, memory_limited(memory, stop), progress as show:
            search = {name: options[name] for name in ("time_limit", "engine", "seed", "work", "cores")}
            result = solve(ward, start=start, stop=stop, on_progress=show, **search)

        if out and result.roster:
            save_roster(ward, result.roster, out)
        if as_json:
            self.print_json(result.as_json())
        else:
            display.show_result(display.console(), ward, result)
        if not result.roster:
            sys.exit(NO_ANSWER)
