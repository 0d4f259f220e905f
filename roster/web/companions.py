from django.http import HttpRequest

from roster.actions.companions import add_companions
from roster.models.history import Timing
from roster.store.access import Access
from roster.web import flash
from scheduler.words import say


def keep_it_fair(request: HttpRequest, access: Access, timing: Timing | None = None) -> None:
    """After a change that may be the unit's first on-call shift, double or position."""
    for name in add_companions(access=access, timing=timing):
        flash.info(request, say("The goal “{rule}” is added to the rule book, where you can change it.", rule=name))
