"""What many views need."""

from datetime import date, timedelta
from typing import Any, TypeVar

from django import forms
from django.conf import settings
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html_join
from pydantic import BaseModel, ValidationError

from roster.base.refusal import Refusal
from roster.models.history import A_DAY, Dated, Timing
from roster.models.rosters import Period
from roster.reports.facts import Stage
from roster.store.access import Access, units_of
from roster.store.timing import rosters_touched, usual_timing
from roster.web import flash
from roster.web.limits import LARGEST_MESSAGE, is_too_much_json
from scheduler import words
from scheduler.parts.fields import FIRST_YEAR, LAST_YEAR, read_date
from scheduler.words import Words, say

RECENT = timedelta(days=120)
Message = TypeVar("Message", bound=BaseModel)


def posted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to. Unlike `request.POST or None`, it holds for a form with nothing ticked."""
    return request.POST if request.method == "POST" else None


def read_json(request: HttpRequest, shape: type[Message], largest: int = LARGEST_MESSAGE) -> Message:
    """What one of the site's own scripts sent, in `largest` bytes at most."""
    if request.content_type == "multipart/form-data":  # its body has been read as a form, and is gone
        raise BadRequest
    if is_too_much_json(request, largest):
        raise Refusal(say("That is too much to save at once. Do it in smaller steps."))
    try:
        return shape.model_validate_json(request.body)
    except ValidationError:
        raise BadRequest from None


def revision_posted(request: HttpRequest) -> int:
    """The revision of the draft that her page showed. Without one, it is stale."""
    text = request.POST.get("revision", "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else -1


def id_posted(request: HttpRequest, name: str) -> int:
    """The value of a button in a list. If it is no id, it is one that no row has."""
    text = request.POST.get(name, "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else 0


def day_asked_for(request: HttpRequest, period: Period) -> date:
    """The `date` in the address. Without one, today or the period's nearest day."""
    if "date" not in request.GET:
        return min(max(period.start, period.unit.today()), period.end)
    if (when := next((when for when in period.dates if str(when) == request.GET["date"]), None)) is None:
        raise Http404
    return when


def date_asked_for(request: HttpRequest, usual: date) -> date:
    """The `date` in the address, which may be any."""
    try:
        return read_date(request.GET.get("date") or usual)
    except ValueError:
        raise Http404 from None


def year_asked_for(request: HttpRequest, usual: int) -> int:
    text = request.GET.get("year", str(usual))
    if not (text.isascii() and text.isdecimal() and len(text) == 4 and FIRST_YEAR < int(text) < LAST_YEAR):
        raise Http404
    return int(text)


def period_that_sent(request: HttpRequest, access: Access) -> Period | None:
    """The one from whose page she came, if she did."""
    number = request.GET.get("period", "")
    return access.unit.periods.filter(pk=number[:18]).first() if number.isascii() and number.isdecimal() else None


def way_back(request: HttpRequest, access: Access, usual: str) -> str:
    period = period_that_sent(request, access)
    return period.get_absolute_url() if period else usual


def report_timing(request: HttpRequest, access: Access, timing: Timing | None = None) -> None:
    """Says from when a change holds, unless that is from the beginning."""
    if day := (timing or usual_timing(access.unit)).first_day:
        holds = say("This holds from {day}.", day=words.full_date(day))
        flash.info(request, words.joined([holds, rosters_touched(access.unit, day)], " "))


def report_change(request: HttpRequest, access: Access, former: Dated) -> None:
    """Says from when a row that has just been saved differs from what it was, if anything is published."""
    day = type(former)._base_manager.get(pk=former.pk).first_difference(former)
    if day == date.min and usual_timing(access.unit).first_day:
        flash.info(
            request, words.joined([say("This holds from the beginning."), rosters_touched(access.unit, day)], " ")
        )
    elif day:
        report_timing(request, access, Timing(day))
    else:
        _report_unmoved(request, access, former)
    report_plans(request, access, former)


def _report_unmoved(request: HttpRequest, access: Access, row: Dated) -> None:
    """The form showed a later change beside the usual day, so she may think that it now holds from then."""
    usual = max(usual_timing(access.unit).since, access.unit.today())
    if not access.is_scenario and (later := [day for day in row.days_of_change if day > usual]):
        text = say("The change of {day} keeps its day. To give it another, press “Move or call off” beside it.")
        flash.info(request, text.having(day=words.full_date(later[-1])))


def report_plans(request: HttpRequest, access: Access, former: Dated) -> None:
    """Says where a change that has just been saved ends, and what it does to those that were planned."""
    row = type(former)._base_manager.filter(pk=former.pk).first()
    first = row.first_difference(former) if row else None
    if row is None or first is None or access.is_scenario:
        return

    lost = row.plans_lost_since(former, access.unit.today())
    if lost:
        days = words.listed(map(words.full_date, lost))
        flash.warning(request, say("It replaces what was planned for {days}.", days=days))

    changed = [name for name in row.DATED if row.steps(name) != former.steps(name)]
    later = {day for each in (row, former) for name in changed for day in each.steps(name) if day > first}
    told: list[Words] = []
    for day in sorted(later.difference(lost)):
        has_ended = row.is_as(former, day)
        if has_ended and day in row.days_of_change:
            told.append(say("It lasts until {day}.", day=words.full_date(day - A_DAY)))
        if day in row.days_of_change and day in former.days_of_change:
            told.append(say("The change of {day} still takes effect.", day=words.full_date(day)))
        elif day in former.days_of_change and day > access.unit.today():
            told.append(say("It brings forward what was planned for {day}.", day=words.full_date(day)))
        if has_ended:
            break
    if told:
        flash.warning(request, words.joined(told, " "))


def recent_changes(access: Access, kind: str, row: Dated, stages: list[Stage]) -> dict[str, Any]:
    """For a form's page: those that are coming, and those that could still turn out to have the wrong day."""
    since = access.unit.today() - RECENT
    return {
        "changes": [stage for stage in stages if stage.since > since],
        "move_url": reverse(f"move-{kind}-change", args=[access.unit.pk, row.pk]),
    }


def site_url(request: HttpRequest) -> str:
    """The start of a link that is to be passed on."""
    return settings.GIVEN_URL or request.build_absolute_uri("/").rstrip("/")


def form_page(request: HttpRequest, form: forms.BaseForm, title: Words, **context: Any) -> HttpResponse:
    return render(request, "form_page.html", {"form": form, "title": title, **context})


def confirm_page(request: HttpRequest, title: Words, lead: Words, submit: Words, **context: Any) -> HttpResponse:
    return render(request, "confirm_page.html", {"title": title, "lead": lead, "submit": submit, **context})


def choose_unit_page(request: HttpRequest, access: Access, title: Words, tab: str) -> HttpResponse:
    """Lists the other units that she leads. Each links to this address with its id added."""
    units = [
        (each.unit.pk, each.unit.name) for each in units_of(access.user) if each.is_head and each.unit != access.unit
    ]
    links = format_html_join("", '<li><a href="{}/">{}</a></li>', units)
    return render(request, "units/choose.html", {"access": access, "tab": tab, "title": title, "links": links})
