from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management import BaseCommand, CommandError

from roster.base.refusal import Refusal
from roster.models.publishing import Version
from roster.models.units import Unit
from roster.serving.readiness import require_database
from roster.worker.rerunning import gives_the_same_roster, search_behind


class Command(BaseCommand):
    help = "Runs a published roster's search again, and says whether it gives the same roster. It changes nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("unit", help="the unit's name, or its number in its pages' address")
        parser.add_argument("start", type=date.fromisoformat, metavar="FIRST-DAY", help="of the period, as 2027-01-18")
        parser.add_argument("--number", type=int, metavar="N", help="of the published version (default: the latest)")

    def handle(self, *args: Any, unit: str, start: date, number: int | None, **options: Any) -> None:
        require_database()
        units = Unit.objects.filter(name=unit)
        if not units and unit.isdecimal():
            units = Unit.objects.filter(pk=int(unit))
        if len(units) > 1:
            raise CommandError(f"{len(units)} units are called {unit!r}. Give the number in its pages' address.")
        versions = Version.objects.filter(period__unit__in=units, period__start=start)
        if (version := (versions if number is None else versions.filter(number=number)).last()) is None:
            which = "no published version" if number is None else f"no version {number}"
            raise CommandError(f"A unit called {unit!r} has {which} of a period that starts on {start}.")
        try:
            job = search_behind(version)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None

        how = ", ".join(f"{name} {value}" for name, value in (job.result["rerun"] or {}).items())
        self.stdout.write(
            f"Version {version.number} came from the search of {job.created_at:%Y-%m-%d %H:%M %Z}: {how}."
        )
        if not gives_the_same_roster(job):
            raise CommandError(
                "It now gives another roster. Wardroster has been upgraded since, or someone in it has been anonymised."
            )
        self.stdout.write("Run again, it gives the same roster. Changes by hand since then are in the audit trail.")
