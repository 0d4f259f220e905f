from functools import cache
from typing import Any

from django.http import HttpRequest

from roster.models.notices import Notice


def unread_notices(request: HttpRequest) -> dict[str, Any]:
    """Counted only if the page shows it."""
    return {"unread_notices": cache(lambda: Notice.objects.filter(user=request.user.pk, is_read=False).count())}
