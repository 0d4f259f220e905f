import os
import warnings
from argparse import ArgumentParser
from typing import Any

from celery.exceptions import SecurityWarning
from django.core.management import BaseCommand

from roster.base import broker
from roster.serving.crew import end_with_serve
from roster.serving.readiness import require_broker, require_database
from roster.worker.presence import present

WORKER_OPTIONS = ("--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat")


class Command(BaseCommand):
    help = "Runs one Celery worker, which does one job at a time from one queue."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("queue", choices=broker.QUEUES)

    def handle(self, *args: Any, queue: str, **options: Any) -> None:
        end_with_serve()
        require_database()
        require_broker()
        # Celery's warning to root is about pickled messages, and these workers accept only JSON.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        os.environ["CELERY_SKIP_CHECKS"] = "1"
        name = f"--hostname={queue}-{os.getpid()}@%h"
        with present(queue):
            broker.app.worker_main(["--quiet", "worker", f"--queues={queue}", name, *WORKER_OPTIONS])
