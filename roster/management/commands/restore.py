from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from roster.actions.backups.restoring import restore_backup
from roster.base.refusal import Refusal


class Command(BaseCommand):
    help = "Fills the database from a backup, which may be of an older version or of the other kind of database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="the backup, or - for standard input")
        parser.add_argument("--replace", action="store_true", help="delete what the database holds now")

    def handle(self, *args: Any, path: Path, replace: bool, **options: Any) -> None:
        try:
            rows = restore_backup(path, replace=replace)
        except OSError as error:
            raise CommandError(f"{path}: cannot be read: {error.strerror}", returncode=2) from None
        except Refusal as refusal:
            raise CommandError(refusal, returncode=2) from None
        self.stdout.write(f"Restored {rows:,} rows from {path}")
