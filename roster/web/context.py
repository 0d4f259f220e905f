from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest

from roster.models.notices import Notice
from scheduler.words import say


def unread_notices(request: HttpRequest) -> dict[str, Any]:
    """Counted only if the page shows it."""
    return {"unread_notices": cache(lambda: Notice.objects.filter(user=request.user.pk, is_read=False).count())}


def ways_in(request: HttpRequest) -> dict[str, Any]:
    """Of the provider, a template gets only the name."""
    provider = settings.PROVIDER
    name = provider and (provider.name or say("your hospital account"))
    return {"has_passwords": settings.HAS_PASSWORDS, "provider_name": name}
