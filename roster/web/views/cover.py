from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from roster.actions.cover import save_cover
from roster.bridge.catalogue import Catalogue
from roster.reports.cover_table import CoverTable
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.forms.cover import CoverTableForm
from roster.web.pages import posted, way_back
from roster.web.refusals import explained
from roster.web.transactions import saves_in_turn
from scheduler.words import say


@saves_in_turn
def cover(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.CHANGE_RULES)
    form = CoverTableForm(posted(request), access=access, table=CoverTable(Catalogue(access.unit)))
    if form.is_valid() and form.cleaned_data["new_date"]:
        form = form.with_new_column()
    elif form.is_valid():
        with explained(request):
            save_cover(access=access, fingerprint=form.cleaned_data["fingerprint"], changes=form.changes)
            flash.success(request, say("The cover is saved."))
            return redirect(way_back(request, access, reverse("cover", args=[unit_id])))
    return render(request, "cover/table.html", {"access": access, "tab": "cover", "form": form})
