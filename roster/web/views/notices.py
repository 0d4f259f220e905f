from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from roster.actions.notices import mark_read
from roster.web.access import signed_in
from roster.web.transactions import makes_own_transactions


@makes_own_transactions
@require_safe
def notices(request: HttpRequest) -> HttpResponse:
    hers = signed_in(request).notices
    page = Paginator(hers.select_related("unit"), 30).get_page(request.GET.get("page"))
    mark_read(notices=page)
    return render(request, "notices/list.html", {"page": page})
