from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from roster.actions.presets import answer_offer, apply_preset
from roster.bridge.catalogue import Catalogue
from roster.reports.preset_offers import Offer, may_take
from roster.store.capabilities import Can
from roster.web import flash
from roster.web.access import authorise
from roster.web.forms.rules.licensed import LicensedForm
from roster.web.forms.rules.sources import PresetForm
from roster.web.pages import posted, report_timing
from roster.web.refusals import explained
from roster.web.views.rules import report_added
from scheduler.presets import EVERYDAY, presets
from scheduler.words import say, say_n


def add_preset(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.CHANGE_LOCKED_RULES)
    form = PresetForm(posted(request), catalogue=Catalogue(access.unit))
    back = reverse("rules", args=[unit_id])
    if form.is_valid():
        data = form.cleaned_data
        anchor = data["anchor"] or access.unit.today()
        with explained(request), transaction.atomic():
            for key in filter(None, (data["preset"], data["everyday"] and EVERYDAY)):
                lock = data["lock"] and key != EVERYDAY
                outcome = apply_preset(
                    access=access, preset=presets()[key], lock=lock, anchor=anchor, licensed=form.who
                )
                report_added(request, access, presets()[key].in_words, *outcome)
            return redirect(back)

    lead = say("A preset is a starting point to edit, and no legal advice. Check it against your own law and contract.")
    context = {"form": form, "title": say("Add a preset"), "lead": lead, "submit": say("Add the rules"), "back": back}
    return render(request, "rules/add_preset.html", {"access": access, "tab": "rules", **context})


def preset_offer(request: HttpRequest, unit_id: int, key: str) -> HttpResponse:
    access = authorise(request, unit_id, Can.KEEP_RULE_BOOK)
    catalogue = Catalogue(access.unit)
    preset = presets().get(key)
    if preset is None or not preset.earlier:
        raise Http404
    if not may_take(access, preset, catalogue):
        raise PermissionDenied(say("Only the unit's admin can do this, since it bears on the union's rules."))

    taken = [] if "decline" in request.POST else request.POST.getlist("take")
    form = LicensedForm(posted(request), catalogue=catalogue)
    is_answered = not (taken and preset.needs_licensed) or form.is_valid()
    if request.method == "POST" and is_answered:
        seen = request.POST.get("seen", "")
        with explained(request):
            if count := answer_offer(access=access, preset=preset, seen=seen, taken=taken, licensed=form.who):
                flash.success(
                    request,
                    say_n(
                        "Took {count} rule from {preset}.", "Took {count} rules from {preset}.", count, preset=preset
                    ),
                )
                report_timing(request, access)
            return redirect("rules", unit_id)
        return redirect("preset-offer", unit_id, key)

    offer = Offer(preset, catalogue)
    rows = [(each, each.old and offer.told(each.old), offer.told(each.new)) for each in offer.differences]
    context = {"offer": offer, "rows": rows, "form": form}
    return render(request, "rules/offer.html", {"access": access, "tab": "rules", **context})
