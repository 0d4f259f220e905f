"""A unit's pages in their groups, and who is offered which."""

from collections.abc import Callable
from dataclasses import dataclass

from django.urls import reverse

from roster.store.access import Access
from roster.store.capabilities import Can
from scheduler.words import Words, say, say_as


def _always(access: Access) -> bool:
    return True


def _in_a_ward(access: Access) -> bool:
    return not access.unit.serves_wards


def _in_a_pool_or_bank(access: Access) -> bool:
    return access.unit.serves_wards


def _in_a_bank(access: Access) -> bool:
    return access.unit.is_bank


def _outside_a_bank(access: Access) -> bool:
    return not access.unit.is_bank


def _is_rostered(access: Access) -> bool:
    return access.nurse is not None


@dataclass(frozen=True)
class Page:
    tab: str  # what its views pass as `tab`, which is the name of a route
    title: Words
    needs: Can
    is_shown: Callable[[Access], bool] = _always
    route: str = ""  # if its link leads to another
    query: str = ""

    def url(self, access: Access) -> str:
        return reverse(self.route or self.tab, args=[access.unit.pk]) + self.query


@dataclass(frozen=True)
class Link:
    title: Words
    url: str
    is_current: bool


@dataclass(frozen=True)
class Tabs:
    groups: list[Link]
    pages: list[Link]  # of the current group, if it has several


Layout = dict[Words, list[Page]]

_TODAY = [Page("unit-today", say("On duty"), Can.SEE_TODAY), Page("vacancies", say("Vacancies"), Can.SEE_TODAY)]

FOR_A_PLANNER: Layout = {
    say("Today"): _TODAY,
    say("Roster"): [
        Page("unit", say("Roster"), Can.DRAFT, _outside_a_bank),
        Page("unit", say("Roster"), Can.DRAFT, _in_a_bank, query="?roster"),  # a bank's own address opens on today
        Page("wishes", say("Wishes"), Can.COLLECT_WISHES, _outside_a_bank),
        Page("what-if", say("What if"), Can.TRY_SCENARIOS, _outside_a_bank),
        Page("periods", say("Periods"), Can.MANAGE_PERIODS, _outside_a_bank),
    ],
    say("Requests"): [
        Page("leave", say("Leave"), Can.CHANGE_STAFF),
        Page("swaps", say("Swaps"), Can.PUBLISH),
        Page("extra-shifts", say("Extra shifts"), Can.TAKE_PART, _is_rostered),
    ],
    say("Staff"): [
        Page("staff", say("Staff"), Can.CHANGE_STAFF),
        Page("hours", say("Hours"), Can.KEEP_HOURS),
        Page("ledger", say("Fairness"), Can.TAKE_PART),
    ],
    say("Set-up"): [
        Page("setup", say("Set-up"), Can.SEE_SETUP),
        Page("cover", say("Cover"), Can.CHANGE_RULES, _in_a_ward),
        Page("wards-served", say("Wards served"), Can.SEE_SETUP, _in_a_pool_or_bank),
        Page("rules", say("Rules"), Can.OPEN_UNIT),
        Page("shifts", say("Shifts"), Can.SEE_SETUP),
    ],
}

FOR_ANYONE_ELSE: Layout = {
    say("Today"): _TODAY,
    say("Roster"): [Page("unit", say("Roster"), Can.SEE_PUBLISHED, route="my-roster")],
    say("Wishes"): [Page("wishes", say("Wishes"), Can.TAKE_PART, _outside_a_bank)],
    say("Swaps"): [
        Page("swaps", say("Swaps"), Can.TAKE_PART),
        Page("extra-shifts", say("Extra shifts"), Can.TAKE_PART, _is_rostered),
    ],
    say_as("a nurse's tab", "Leave"): [Page("leave", say("Leave"), Can.OPEN_UNIT)],
    say("More"): [
        Page("hours", say("Hours"), Can.TAKE_PART),
        Page("ledger", say_as("her fair share", "Share"), Can.TAKE_PART),
        Page("rules", say("Rules"), Can.OPEN_UNIT),
    ],
}

IN_A_SCENARIO: Layout = {
    say("Roster"): [Page("unit", say("Roster"), Can.DRAFT)],
    say("Cover"): [Page("cover", say("Cover"), Can.CHANGE_RULES)],
    say("Staff"): [Page("staff", say("Staff"), Can.CHANGE_STAFF)],
    say("Leave"): [Page("leave", say("Leave"), Can.CHANGE_STAFF)],
    say("Rules"): [Page("rules", say("Rules"), Can.CHANGE_RULES)],
}


def tabs_for(access: Access, current: str) -> Tabs:
    """A group's link leads to its first page."""
    groups = []
    second_row = []
    for title, pages in _layout(access).items():
        offered = [page for page in pages if access.may(page.needs) and page.is_shown(access)]
        if not offered:
            continue

        is_current = any(page.tab == current for page in offered)
        groups.append(Link(title, offered[0].url(access), is_current))
        if is_current and len(offered) > 1:
            second_row = [Link(page.title, page.url(access), page.tab == current) for page in offered]
    return Tabs(groups, second_row)


def _layout(access: Access) -> Layout:
    if access.is_scenario:
        return IN_A_SCENARIO
    return FOR_A_PLANNER if access.may(Can.DRAFT) else FOR_ANYONE_ELSE
