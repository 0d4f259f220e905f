from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from roster.bridge.building import ward_for_file
from roster.bridge.loading import create_unit_from_ward
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise_period, require_site_admin
from roster.web.downloads import download
from roster.web.forms.wards import WardFileForm
from roster.web.pages import form_page
from roster.web.refusals import explained
from scheduler.formats.json_files import WARD_FILE
from scheduler.words import say


def upload_ward(request: HttpRequest) -> HttpResponse:
    require_site_admin(request)
    form = WardFileForm(request.POST, request.FILES) if request.method == "POST" else WardFileForm()
    if form.is_valid():
        period = create_unit_from_ward(ward=form.cleaned_data["file"])
        flash.success(request, say("{unit} is loaded.", unit=period.unit))
        return redirect(period.unit)
    return form_page(request, form, say("Load a unit from a ward file"), submit=say("Load"), back="/")


@require_safe
def download_ward(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    with explained(request):
        return download(
            WARD_FILE.format(ward_for_file(period)),
            "application/json",
            f"{access.unit} {period.start}.json",
        )
    return redirect(period)
