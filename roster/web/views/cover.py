from datetime import date

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from roster.actions.cover import save_cover
from roster.bridge.catalogue import Catalogue
from roster.reports.cover_table import CoverTable, stretches_of_cover
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.timing import usual_timing
from roster.web import flash
from roster.web.access import authorise
from roster.web.forms.cover import CoverTableForm
from roster.web.pages import period_that_sent, posted, report_plans, report_timing, way_back
from roster.web.refusals import explained
from roster.web.transactions import saves_in_turn
from scheduler.parts.pay import Span
from scheduler.words import say


@saves_in_turn
def cover(request: HttpRequest, unit_id: int) -> HttpResponse:
    """It shows the cover of one stretch of days at a time. A scenario has a single period, and shows all of its own."""
    access = authorise(request, unit_id, Can.CHANGE_RULES)
    stretches = [Span(access.unit.today(), date.max)]
    shown = date.max
    if not access.is_scenario:
        stretches = stretches_of_cover(Catalogue(access.unit))
        shown = max(_day_asked_for(request, access), stretches[0].first)
    stretch = next(each for each in stretches if shown <= each.last)

    table = CoverTable(Catalogue(access.unit, shown))
    form = CoverTableForm(posted(request), access=access, table=table, stretch=stretch)
    if form.is_valid() and form.cleaned_data["new_date"]:
        form = form.with_new_column()
    elif form.is_valid() and (timing := form.timing):
        rows = {row for line, _ in form.changes if (row := line.rule or line.shift)}
        formers = [type(row)._base_manager.get(pk=row.pk) for row in rows]
        with explained(request, form):
            save_cover(access=access, fingerprint=form.cleaned_data["fingerprint"], changes=form.changes, timing=timing)
            flash.success(request, say("The cover is saved."))
            if form.changes:
                report_timing(request, access, timing)
            for former in formers:
                report_plans(request, access, former)
            here = reverse("cover", args=[unit_id])
            if "on" in request.GET or timing.is_chosen:
                here += f"?on={max(timing.since, stretch.first)}"
            return redirect(way_back(request, access, here))
    context = {"form": form, "stretches": stretches, "shown": stretch}
    return render(request, "cover/table.html", {"access": access, "tab": "cover", **context})


def _day_asked_for(request: HttpRequest, access: Access) -> date:
    try:
        return date.fromisoformat(request.GET.get("on", ""))
    except ValueError:
        period = period_that_sent(request, access)
        return period.start if period else usual_timing(access.unit).since
