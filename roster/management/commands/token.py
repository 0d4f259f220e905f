from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import transaction

from roster.actions.tokens import MOST_DAYS, USUAL_DAYS, make_token, service_named
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.serving.named import account_named
from roster.serving.readiness import require_database
from scheduler.parts.fields import LONGEST_NAME


class Command(BaseCommand):
    help = "Prints a new token for the API, and nothing else."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", help="of the person or the service whose token it is")
        parser.add_argument("--service", action="store_true", help="make a service of that name, if there is none")
        parser.add_argument("--read-only", action="store_true")
        parser.add_argument("--unit", type=int, action="append", default=[], metavar="ID", help="only this; repeatable")
        parser.add_argument("--days", type=int, default=USUAL_DAYS, help="until it expires (default: %(default)s)")
        parser.add_argument("--name", default="", help="what it is for")

    def handle(self, *args: Any, username: str, days: int, name: str, **options: Any) -> None:
        if not 1 <= days <= MOST_DAYS:
            raise CommandError(f"--days must be from 1 to {MOST_DAYS}, not {days}.", returncode=2)
        if len(name) > LONGEST_NAME or not name.isprintable():
            raise CommandError(f"--name must be one line of {LONGEST_NAME} characters at most.", returncode=2)

        require_database()
        limits = {"days": days, "is_read_only": options["read_only"], "units": options["unit"]}
        try:
            with transaction.atomic():
                owner = _service(username) if options["service"] else account_named(username)
                secret = make_token(user=None, owner=owner, name=name, **limits)
        except Refusal as refusal:
            raise CommandError(refusal, returncode=2) from None
        self.stdout.write(secret)


def _service(username: str) -> User:
    try:
        User._meta.get_field("username").clean(username, None)
    except ValidationError as error:
        raise CommandError(f"“{username}”: {error.messages[0]}", returncode=2) from None
    return service_named(user=None, username=username)
