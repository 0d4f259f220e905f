"""What the commands that need no database share."""

import json
import os
import signal
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event, Thread
from typing import Any

import psutil
from django.core.management import BaseCommand

from roster.base.memory import kill_descendants, megabytes_of_family
from roster.base.paths import EXAMPLES
from scheduler import InputError, Ward, load_ward, words
from scheduler.formats.files import competition_files
from scheduler.presets import presets
from scheduler.presets.adding import with_presets

NO_ANSWER = 1
BAD_INPUT = 2


class EngineCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color", "--version",
    }  # fmt: skip

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", dest="as_json", help="print only one JSON object")

    def execute(self, *args: Any, **options: Any) -> None:
        try:
            super().execute(*args, **options)
        except InputError as error:
            self.stderr.write(str(error))
            sys.exit(BAD_INPUT)

    def print_note(self, note: str) -> None:
        self.stderr.write(note, style_func=str)

    def print_json(self, answer: dict[str, Any]) -> None:
        self.stdout.write(json.dumps(answer))


class WardCommand(EngineCommand):
    """One that works on a ward, to which presets can be added."""

    def add_ward_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("ward", help="a ward file, a benchmark instance, or the name of an example")
        parser.add_argument(
            "--preset",
            action="append",
            default=[],
            metavar="KEY",
            help=f"add a preset's rules to the ward's own; repeatable. One of: {', '.join(presets())}",
        )
        parser.add_argument(
            "--licensed",
            action="append",
            default=[],
            metavar="SKILL",
            help="a skill that a preset's ratio of patients counts; repeatable",
        )

    def read_ward(self, options: dict[str, Any]) -> Ward:
        ward = load_ward(find_file(options["ward"]))
        for rule in ward.rules:
            if rule.enabled and (reason := rule.futility(ward, ward.period.days)):
                self.print_note(f"The rule {rule.name!r} does nothing: {reason!s}.")
        return with_presets(ward, options["preset"], licensed=options["licensed"], on_note=self.print_note)


def find_file(name: str) -> Path:
    """A path; or, where there is no such file, the name of one of the examples."""
    path = Path(name)
    examples = {example.stem: example for example in sorted(EXAMPLES.glob("*.json"))}
    if path.exists() or competition_files(path):
        return path
    if path.parent.name in ("", "examples") and path.suffix in ("", ".json") and path.stem in examples:
        return examples[path.stem]
    raise InputError(f"{name}: there is no such file. The built-in examples are {words.listed(examples)!s}.")


def check_writable(path: Path) -> None:
    """Refuses a bad place before the search, and not after it."""
    existed = path.exists()
    try:
        path.open("a").close()
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    if not existed:
        path.unlink()


@contextmanager
def stop_on_signal() -> Iterator[Event]:
    stop = Event()
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def memory_limited(megabytes: float | None, stop: Event) -> Iterator[None]:
    """Near the limit it stops the search, which keeps its best roster. At the limit it ends the program."""
    limit = megabytes or 0.8 * psutil.virtual_memory().available / 2**20
    done = Event()

    def watch() -> None:
        while not done.wait(0.25):
            if (used := megabytes_of_family(os.getpid())) > limit:
                kill_descendants(os.getpid())
                print(f"The search needs more than {limit:,.0f} MB. See --memory-limit.", file=sys.stderr, flush=True)
                os._exit(NO_ANSWER)
            if used > 0.9 * limit and not stop.is_set():
                print(f"The search is stopping, as it is near its {limit:,.0f} MB of memory.", file=sys.stderr)
                stop.set()

    Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
