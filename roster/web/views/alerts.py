"""Her choice of alerts, and the devices that get them."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from roster.actions import alerts as actions
from roster.base.push import site_public_key
from roster.models.accounts import User
from roster.store.access import units_of
from roster.web import devices, flash
from roster.web.access import signed_in
from roster.web.forms.alerts import AlertsForm, Subscription
from roster.web.pages import id_posted, posted, read_json
from scheduler.words import say

LARGEST_SUBSCRIPTION = 8 * 2**10


def alerts(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = AlertsForm(posted(request), user=user)
    if form.is_valid():
        actions.choose_alerts(user=user, **form.chosen)
        flash.success(request, say("Your choices are saved."))
        return redirect("alerts")

    context = {"form": form, "site_key": site_public_key(), **_listing(user, devices.token_of(request))}
    return render(request, "accounts/alerts.html", context)


@require_POST
def device(request: HttpRequest) -> HttpResponse:
    """The page's script adds this one, and a form removes any."""
    user = signed_in(request)
    if request.content_type != "application/json":
        if number := id_posted(request, "remove"):
            actions.remove_device(user=user, device_id=number)
            flash.success(request, say("That device gets no more alerts."))
        return redirect("alerts")

    subscription = read_json(request, Subscription, LARGEST_SUBSCRIPTION)
    added = actions.add_device(
        user=user,
        name=devices.system_of(request),
        endpoint=subscription.endpoint,
        public_key=subscription.keys.p256dh,
        auth_secret=subscription.keys.auth,
        old_token=devices.token_of(request),
    )
    listing = render_to_string("accounts/devices.html", _listing(user, added.token), request)
    response = JsonResponse({"devices": listing})
    devices.mark_browser(response, added)
    return response


def _listing(user: User, token: str) -> dict[str, Any]:
    return {
        "devices": user.devices.all(),
        "this_device": user.devices.filter(token=token).first(),
        "unit": next((access.unit for access in units_of(user)), None),  # for its clock
    }
