from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from roster.actions.accounts import EMERGENCY_LIFE, emergency_path
from roster.serving.named import account_named
from roster.serving.readiness import require_database


class Command(BaseCommand):
    help = "Prints a link that signs someone in once, with no password, second factor or identity provider."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        require_database()
        link = settings.SITE_URL + emergency_path(account_named(username, is_service=False))
        self.stdout.write(f"{link}\nIt works once, for {EMERGENCY_LIFE // timedelta(minutes=1)} minutes.")
