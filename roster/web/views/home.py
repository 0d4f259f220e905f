"""The page that everyone starts from."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.store.access import Access, units_of
from roster.store.drafts import coming_period
from roster.store.duties import coming_duties
from roster.store.sheets import open_periods
from roster.web.access import signed_in

NEXT_SHIFTS = 5
UNITS_ON_A_PAGE = 12


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    units = units_of(signed_in(request))
    led = [access for access in units if access.is_head]
    sought = request.GET.get("unit", "").strip()
    found = [access for access in led if sought.casefold() in access.unit.name.casefold()]
    page = Paginator(found, UNITS_ON_A_PAGE).get_page(request.GET.get("page"))
    searching = set(Job.objects.filter(state__in=Job.ACTIVE).values_list("period__unit", flat=True))
    waiting = Leave.objects.filter(state=Leave.State.REQUESTED, member__unit__in=[access.unit for access in page])
    requests = dict(waiting.order_by().values_list("member__unit").annotate(Count("pk")))
    context = {
        "cards": [(a, coming_period(a.unit), a.unit.pk in searching, requests.get(a.unit.pk)) for a in page],
        "page": page,
        "sought": sought,
        "has_many": len(led) > UNITS_ON_A_PAGE,
        "own": [(a, *_her_news(a)) for a in units if a.nurse or not a.is_head],
    }
    return render(request, "home.html", context)


def _her_news(access: Access) -> tuple[Any, ...]:
    """The periods open for wishes, her next shifts, and the rosters with changes that she has not acknowledged."""
    if access.nurse is None:
        return [], [], []
    unseen = access.unit.periods.filter(
        versions__receipts__member=access.nurse, versions__receipts__acknowledged_at=None, end__gte=access.unit.today()
    )
    return open_periods(access.nurse), coming_duties(access.nurse)[:NEXT_SHIFTS], list(unseen.distinct())
