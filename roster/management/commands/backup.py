from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from roster.actions.backups.writing import why_not_written, write_backup
from roster.base.refusal import Refusal


class Command(BaseCommand):
    help = "Saves the whole database in one file. The site can go on running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("place", help="a new file; or a folder, in which it is named by the time")

    def handle(self, *args: Any, place: str, **options: Any) -> None:
        path = Path(place)
        if place.endswith("/") and not path.is_dir():
            raise CommandError(f"{place}: there is no such folder.", returncode=2)

        if path.is_dir():
            path /= f"wardroster-{timezone.now():%Y-%m-%d-%H%M%S}.backup"
        if path.exists():
            raise CommandError(f"{path}: exists already, and is not overwritten.", returncode=2)

        try:
            rows = write_backup(path)
        except OSError as error:
            raise CommandError(why_not_written(path, error), returncode=2) from None
        except Refusal as refusal:
            raise CommandError(refusal, returncode=2) from None
        self.stdout.write(f"Saved {rows:,} rows in {path}")
