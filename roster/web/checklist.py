"""The steps from an empty unit to its first published roster."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse

from roster.models.rules import COVER
from roster.store.access import Access
from roster.store.capabilities import Can
from scheduler.words import Words, say

NO_COVER = say("No cover is set, so Generate can leave any shift with nobody on it.")
NO_RULES = say("The unit has no rules, so Generate knows nothing of rest, contracts, wishes or fairness.")


@dataclass(frozen=True)
class Step:
    route: str
    title: Words
    advice: Words
    url: str
    is_done: bool
    warning: Words = ""  # for one that Generate can go without
    is_optional: bool = False


def checklist(access: Access) -> list[Step]:
    """Each of its routes is that of a tab, but for publishing."""
    unit = access.unit
    if unit.is_bank:  # its roster fills as its nurses book vacancies
        return setup_steps(access)

    drafted = unit.periods.filter(revision__gt=0).first()
    roster = reverse("unit", args=[unit.pk])
    wishes = Step(
        "wishes",
        say("Wishes"),
        say("Invite the nurses under Staff, and open the period for their wishes. You can skip this."),
        reverse("wishes", args=[unit.pk]),
        is_done=unit.periods.exclude(wishes_deadline=None).exists(),
        is_optional=True,
    )
    generate = Step("unit", say("Generate"), say("Press Generate, or import a roster."), roster, drafted is not None)
    publish = Step(
        "publish",
        say("Publish"),
        say("Change what you like in the grid, and then publish. Until then, no nurse sees it."),
        reverse("publish", args=[unit.pk, drafted.pk]) if drafted else roster,
        is_done=False,
    )
    return [*setup_steps(access), wishes, generate, publish]


def setup_steps(access: Access) -> list[Step]:
    unit = access.unit
    rules = unit.rules.filter(enabled=True)

    def step(route: str, title: Words, advice: Words, rows: QuerySet, warning: Words = "") -> Step:
        is_done = rows.exists()
        starts_with_presets = route == "rules" and access.may(Can.CHANGE_LOCKED_RULES) and not is_done
        url = reverse("add-preset" if starts_with_presets else route, args=[unit.pk])
        return Step(route, title, advice, url, is_done, warning)

    staff = step("staff", say("Staff"), say("Add the people on the roster."), unit.memberships.filter(rostered=True))
    advice = say("Start from a preset, or write your own.")
    rule_book = step("rules", say("Rules"), advice, rules.exclude(kind=COVER), NO_RULES)
    period = step("periods", say("Period"), say("Choose the dates of the first roster."), unit.periods.all())
    if unit.serves_wards:  # its shifts and its cover come from them
        served = unit.positions.exclude(host=None).filter(archived=False)
        wards = step("wards-served", say("Wards served"), say("Choose the wards that it serves."), served)
        return [wards, staff, rule_book] if unit.is_bank else [wards, staff, rule_book, period]

    return [
        step("shifts", say("Shifts"), say("Say when the shifts start and end."), unit.shifts.filter(archived=False)),
        staff,
        step("cover", say("Cover"), say("Say how many people each shift needs."), rules.filter(kind=COVER), NO_COVER),
        rule_book,
        period,
    ]
