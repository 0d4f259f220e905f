from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from roster.actions.accounts import needs_first_admin, setup_advice
from roster.serving.readiness import require_database


class Command(BaseCommand):
    help = "Prints the link with which the site's first admin is made."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        if not needs_first_admin():
            raise CommandError("The site has its admin. For another, use `createsuperuser`.")
        self.stdout.write(setup_advice(settings.SITE_URL))
