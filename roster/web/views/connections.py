"""Tokens for the API, and webhooks."""

from typing import Any

from django.conf import settings
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from roster.actions import tokens as token_actions
from roster.actions import webhooks as webhook_actions
from roster.models.accounts import User
from roster.models.connections import Delivery, Event, Token, Webhook
from roster.models.units import Unit
from roster.web import flash, sessions
from roster.web.access import require_site_admin, signed_in
from roster.web.forms.connections import TokenForm, WebhookForm
from roster.web.pages import id_posted, posted, site_url
from roster.web.refusals import explained
from roster.web.transactions import ONCE_FIELD
from scheduler.words import say

DELIVERIES_SHOWN = 30


def tokens(request: HttpRequest) -> HttpResponse:
    """Her own."""
    user = signed_in(request)
    return _tokens_page(request, user, user.tokens.all(), is_for_service=False)


def site_tokens(request: HttpRequest) -> HttpResponse:
    """Everyone's. A new one is a service's."""
    return _tokens_page(request, require_site_admin(request), Token.objects.all(), is_for_service=True)


def _tokens_page(request: HttpRequest, user: User, listed: QuerySet[Token], *, is_for_service: bool) -> HttpResponse:
    if "revoke" in request.POST:
        token_actions.revoke_token(user=user, token=get_object_or_404(listed, pk=id_posted(request, "revoke")))
        flash.success(request, say("The token is revoked."))
        return redirect(request.path)
    if detour := sessions.detour_unless_fresh(request):
        return detour

    form = TokenForm(posted(request), user=user, is_for_service=is_for_service)
    if form.is_valid():
        with explained(request, form):
            secret = _make_token(user, form.cleaned_data, request.POST.get(ONCE_FIELD, ""))
            return render(request, "settings/new_token.html", {"secret": secret, "site": site_url(request)})

    names = dict(Unit.objects.values_list("pk", "name"))
    shown = listed.filter(revoked_at=None).select_related("user__person")
    context = {
        "form": form,
        "is_for_service": is_for_service,
        "tokens": [(token, [names[pk] for pk in token.units or [] if pk in names]) for token in shown],
    }
    return render(request, "settings/tokens.html", context)


@transaction.atomic
def _make_token(user: User, chosen: dict[str, Any], click: str) -> str:
    facts = {name: value for name, value in chosen.items() if name != "service"}
    owner = token_actions.service_named(user=user, username=chosen["service"]) if "service" in chosen else user
    return token_actions.make_token(user=user, owner=owner, click=click, **facts)


def webhooks(request: HttpRequest) -> HttpResponse:
    user = require_site_admin(request)
    if "remove" in request.POST:
        webhook_actions.remove_webhook(user=user, webhook=get_object_or_404(Webhook, pk=id_posted(request, "remove")))
        flash.success(request, say("The webhook is removed."))
        return redirect("webhooks")
    if "try" in request.POST:
        webhook_actions.try_webhook(webhook=get_object_or_404(Webhook, pk=id_posted(request, "try")))
        flash.success(request, say("A test is on its way. Load this page again to see what became of it."))
        return redirect("webhooks")

    form = WebhookForm(posted(request))
    if form.is_valid():
        with explained(request, form):
            webhook_actions.add_webhook(user=user, **form.cleaned_data)
            flash.success(request, say("The webhook is added. Give its secret to the receiver."))
            return redirect("webhooks")

    deliveries = Delivery.objects.select_related("webhook", "letter")
    context = {
        "form": form,
        "origins": settings.WEBHOOK_ORIGINS,
        "webhooks": [(each, [Event(event).label for event in each.events]) for each in Webhook.objects.all()],
        "page": Paginator(deliveries, DELIVERIES_SHOWN).get_page(request.GET.get("page")),
    }
    return render(request, "settings/webhooks.html", context)
