import statistics
from dataclasses import dataclass
from datetime import timedelta

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from roster.actions.units import change_unit
from roster.models.publishing import Version
from roster.models.units import Membership
from roster.reports.charts import Chart, bar_chart
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.ledger import counted_versions, ledger_before
from roster.web.access import authorise
from roster.web.forms.fields import Crispy
from roster.web.forms.merging import Merging
from roster.web.pages import form_page, posted
from roster.web.transactions import saves_in_turn
from scheduler.ledger import SUBJECTS, Account, Portion
from scheduler.words import Words, say

TITLES = dict(
    zip(
        SUBJECTS,
        (say("Nights"), say("Weekends"), say("Holidays"), say("Overtime hours"), say("Wishes granted")),
        strict=True,
    )
)
LEVEL = Portion(0, 0, 0)


@dataclass(frozen=True)
class Section:
    title: Words
    rows: list[tuple[Membership, Portion, bool]]  # each with whether she wished for nights past her share
    mean: float
    chart: Chart

    @property
    def is_level(self) -> bool:
        return all(abs(line.owed) < 0.05 for _, line, _ in self.rows)


class LookBackForm(Merging, Crispy, forms.Form):
    weeks = forms.IntegerField(
        label=_("Weeks to look back"), min_value=0, max_value=260, help_text=_("With 0, each roster starts even.")
    )


def ledger(request: HttpRequest, unit_id: int) -> HttpResponse:
    """As the next roster after the last published one will see it."""
    access = authorise(request, unit_id, Can.TAKE_PART)
    unit = access.unit
    last = access.unit.periods.filter(versions__isnull=False).last()
    before = last.end + timedelta(days=1) if last else getattr(unit.periods.first(), "start", unit.today())
    members = unit.memberships.ever_rostered().exclude(ends__lt=before).select_related("person")
    accounts = ledger_before(unit, before)
    theirs = {member: accounts.get(str(member.pk), {}) for member in members}
    periods = [version.period for version in counted_versions(unit, before).defer(*Version.LARGE)]
    context = {"access": access, "tab": "ledger", "periods": periods}
    if access.is_head:
        return render(request, "ledger/ward.html", {"sections": _sections(theirs), **context})
    return render(request, "ledger/own.html", {**_own(access, theirs), **context})


@saves_in_turn
def look_back(request: HttpRequest, unit_id: int) -> HttpResponse:
    access = authorise(request, unit_id, Can.KEEP_RULE_BOOK)
    form = LookBackForm(posted(request), initial={"weeks": access.unit.ledger_weeks})
    back = redirect("ledger", unit_id)
    if form.is_valid():
        change_unit(user=access.user, unit=access.unit, facts={"ledger_weeks": form.cleaned_data["weeks"]})
        return back
    lead = say("A published roster counts until so many weeks after its last day.")
    return form_page(
        request, form, say("How far the ledger looks back"), lead=lead, access=access, tab="ledger", back=back.url
    )


def _sections(accounts: dict[Membership, Account]) -> list[Section]:
    sections = []
    for subject, title in TITLES.items():
        if had := [account[subject].had for account in accounts.values() if subject in account]:
            rows = sorted(((m, each.get(subject, LEVEL)) for m, each in accounts.items()), key=lambda row: -row[1].owed)
            axis = say("Owed; below 0, ahead")
            chart = bar_chart(
                title, say("Nurse"), axis, [str(m) for m, _ in rows], {say("Owed"): [line.owed for _, line in rows]}
            )
            marked = [(member, line, subject == "nights" and line.is_partly_chosen) for member, line in rows]
            sections.append(Section(title, marked, statistics.fmean(had), chart))
    return sections


def _own(access: Access, accounts: dict[Membership, Account]) -> dict[str, object]:
    """It says nothing of any other person."""
    if access.member not in accounts:
        return {}
    rows = [
        (section.title, line, is_partly_chosen, section.mean)
        for section in _sections(accounts)
        for member, line, is_partly_chosen in section.rows
        if member == access.member
    ]
    series: dict[Words, list[float]] = {
        say("You"): [line.had for _, line, _, _ in rows],
        say("The ward's average"): [mean for *_, mean in rows],
    }
    return {
        "rows": rows,
        "chart": bar_chart(say("You and the ward"), say("What"), say("How many"), [row[0] for row in rows], series),
    }
