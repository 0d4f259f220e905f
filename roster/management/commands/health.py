from argparse import ArgumentParser
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from roster.base import broker
from roster.models.status import TICKER, Process
from roster.worker.presence import host_name


class Command(BaseCommand):
    help = "Exits with 0 if this machine's web server, worker or ticker is well, and else with 1."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("role", choices=["web", *broker.QUEUES, TICKER])

    def handle(self, *args: Any, role: str, **options: Any) -> None:
        here = Process.objects.alive().filter(role=role, name__startswith=f"{host_name()}:")
        if not (_web_answers() if role == "web" else here.exists()):
            raise CommandError(f"No '{role}' process on this machine is well.")


def _web_answers() -> bool:
    server = HTTPConnection(settings.BIND.replace("0.0.0.0", "127.0.0.1"), timeout=8)
    try:
        server.request("GET", "/healthz", headers={"Host": "localhost"})
        return server.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        server.close()
