import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from waitress import create_server

from roster.actions.accounts import needs_first_admin, setup_advice
from roster.base import broker
from roster.base.refusal import Refusal
from roster.serving.crew import Crew
from roster.serving.demo import USERNAMES, load_demo
from roster.serving.home_lock import home_to_itself
from roster.serving.readiness import require_broker, require_database
from roster.serving.signals import leave_on_signal
from roster.web.limits import LARGEST_BODY
from scheduler import words

HOST = "127.0.0.1"
SERVER_OPTIONS: dict[str, Any] = {
    "ident": "Wardroster",
    "threads": 8,
    "connection_limit": 900,
    "max_request_body_size": 4 * LARGEST_BODY,
    "clear_untrusted_proxy_headers": False,  # the settings say which are believed
}


class Command(BaseCommand):
    help = "Migrates the database, then runs the site, on this machine only, with its workers."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load example units and users")
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on (default: 8000)")

    def handle(self, *args: Any, demo: bool, port: int, **options: Any) -> None:
        leave_on_signal()
        if not 0 <= port <= 65535:
            raise CommandError(f"--port must be from 0 to 65535, not {port}.", returncode=2)
        with home_to_itself(settings.HOME):
            self._serve(demo, port)

    def _serve(self, demo: bool, port: int) -> None:
        try:
            server = create_server(get_internal_wsgi_application(), host=HOST, port=port, **SERVER_OPTIONS)
        except OSError as error:
            raise CommandError(f"Cannot listen on port {port}: {error.strerror}. Try another with --port.") from None

        address = f"http://{HOST}:{server.effective_port}"
        if not os.environ.get("WARDROSTER_URL"):
            settings.SITE_URL = os.environ["WARDROSTER_URL"] = address
        call_command("migrate", interactive=False, verbosity=0)
        require_database()
        advice = ""
        if demo:
            advice = self._demo()
        elif needs_first_admin():
            advice = setup_advice(settings.SITE_URL)
        connection.close()
        broker.prepare_queues()
        require_broker()
        with Crew([*(["work", queue] for queue in broker.QUEUES), ["tick"]]):
            self.stdout.write(f"Wardroster is at {address}/\n{advice}Its data is in {settings.HOME}. Ctrl+C stops it.")
            self.stdout.flush()
            server.run()

    def _demo(self) -> str:
        try:
            password = load_demo()
        except Refusal as refusal:
            raise CommandError(refusal) from None
        shown = f"Password: {password}" if password else "The password is the one that you set."
        return f"Sign in as {words.listed(USERNAMES, 'or')!s}.\n{shown}\n"
