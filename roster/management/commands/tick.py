from typing import Any

from django.core.management import BaseCommand

from roster.models.status import TICKER
from roster.serving.crew import end_with_serve
from roster.serving.readiness import require_database
from roster.serving.signals import leave_on_signal
from roster.worker.presence import present
from roster.worker.ticker import keep_ticking


class Command(BaseCommand):
    help = "Does the periodic work, such as rescuing jobs that lost their worker."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        end_with_serve()
        leave_on_signal()
        require_database()
        with present(TICKER):
            keep_ticking()
