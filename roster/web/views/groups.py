from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from roster.actions import groups as group_actions
from roster.bridge.catalogue import Catalogue
from roster.models.rules import Group
from roster.store.capabilities import Can
from roster.web.access import authorise
from roster.web.forms.rules.groups import GroupForm
from roster.web.pages import confirm_page, form_page, posted
from roster.web.refusals import explained
from roster.web.transactions import saves_in_turn
from scheduler import words
from scheduler.words import say


@saves_in_turn
def edit_group(request: HttpRequest, unit_id: int, group_id: int | None = None, kind: str = "") -> HttpResponse:
    """Adds one of a kind, or changes one."""
    access = authorise(request, unit_id, Can.KEEP_RULE_BOOK)
    catalogue = Catalogue(access.unit)
    row = None if group_id is None else get_object_or_404(access.unit.groups, pk=group_id)
    form = GroupForm(posted(request), catalogue=catalogue, kind=row.kind if row else kind, row=row)
    back = _back(unit_id)
    if form.is_valid() and form.group:
        with explained(request):
            group_actions.save_group(access=access, group=form.group, row=row)
            return redirect(back)

    if row is None:
        title = say("A new group of shifts") if kind == Group.Kind.SHIFTS else say("A new group of dates")
        return form_page(request, form, title, access=access, tab="rules", back=back)
    users = words.listed(map(words.quoted, catalogue.rules_naming(row.kind, row.key)), most=5)
    lead = say("A change here changes {rules}.", rules=users) if users else say("No rule names it yet.")
    remove = reverse("delete-group", args=[unit_id, row.pk])
    return form_page(request, form, row.name, lead=lead, access=access, tab="rules", back=back, remove=remove)


def delete_group(request: HttpRequest, unit_id: int, group_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.KEEP_RULE_BOOK)
    row = get_object_or_404(access.unit.groups, pk=group_id)
    if request.method == "POST":
        with explained(request):
            group_actions.delete_group(access=access, row=row)
            return redirect(_back(unit_id))
        return redirect("edit-group", unit_id, group_id)
    lead = say("Only a group that no rule names can be deleted.")
    return confirm_page(
        request,
        say("Delete “{name}”?", name=row),
        lead,
        say("Delete it"),
        access=access,
        tab="rules",
        back=_back(unit_id),
    )


def _back(unit_id: int) -> str:
    return f"{reverse('rules', args=[unit_id])}#groups"
