"""A unit's published hours, day by day.

Duties, contracts and holidays are those of each period's latest version. Leave, rates and work in other units need no
publishing here to be true, and are taken as they are now.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from roster.bridge.catalogue import Catalogue
from roster.bridge.costs import personal_rates
from roster.bridge.elsewhere import work_elsewhere
from roster.bridge.pay import pay_rules_of
from roster.models.history import A_DAY
from roster.models.publishing import Version
from roster.models.units import Unit
from roster.store.balances import Balances
from roster.store.bookings import duties_elsewhere
from roster.store.duties import Published, latest_versions
from roster.store.leave import leave_of
from scheduler import Roster, Ward
from scheduler.hours import Day, Hours, Movement, Timesheet, days_around, settle, timesheets
from scheduler.parts.costs import Costs, Rate
from scheduler.parts.pay import PayRules, Span, week_of


class BookedDay(NamedTuple):
    day: Day
    hours: Hours  # once its overtime is settled


class Books:
    def __init__(self, unit: Unit, pay_periods: Sequence[Span], members: Collection[int] | None = None) -> None:
        """For some pay periods that follow each other, and for those people or else everyone."""
        self.unit = unit
        self.pay_periods = pay_periods
        everyone = Catalogue(unit).members
        self.members = {pk: member for pk, member in everyone.items() if members is None or pk in members}
        self.balances = Balances(unit, pay_periods[0].first)
        self._dates = days_around(pay_periods, unit.week_starts)
        self.versions = list(latest_versions(self._dates[0], self._dates[-1]).filter(period__unit=unit))

    @cached_property
    def days(self) -> dict[int, dict[date, BookedDay]]:
        """By member, each day of hers that a published roster has."""
        sheets: dict[int, list[Timesheet]] = defaultdict(list)
        for version in self.versions:
            for member, timesheet in self._timesheets(version).items():
                sheets[member].append(timesheet)

        found = {}
        for member, hers in sheets.items():
            days = self._days_of(hers)
            opening = self.balances.of(member) or 0
            settled = settle(days, self.pay_periods, opening, self.movements(member), self._other_rules[member])
            found[member] = {when: BookedDay(days[when], hours) for when, hours in settled.hours.items()}
        return found

    def movements(self, member: int) -> list[Movement]:
        """Her entries from the first pay period on. Before a unit kept balances, each pay period began even."""
        entries = self.balances.entries(member, after=self.pay_periods[0].first - A_DAY)
        begins = self.unit.hours_from
        if begins is None or begins < self.pay_periods[0].first:
            return entries
        firsts = [span.first for span in self.pay_periods if span.first < begins]
        return [*(Movement(first, 0, is_opening=True) for first in (*firsts, begins)), *entries]

    def _days_of(self, sheets: list[Timesheet]) -> dict[date, Day]:
        rostered = {when: day for sheet in sheets for when, day in sheet.days.items()}
        days = {}
        for when in self._dates:
            if when in rostered:
                days[when] = rostered[when]
                continue
            nearest = next((sheet for sheet in reversed(sheets) if sheet.starts < when), sheets[0])
            days[when] = nearest.unrostered(when)
            if when in self._published_days:  # by a roster that does not have her
                days[when] = days[when]._replace(hours=Hours())
        return days

    @cached_property
    def _published_days(self) -> set[date]:
        return {when for version in self.versions for when in version.period.dates}

    def _timesheets(self, version: Version) -> dict[int, Timesheet]:
        published = Published(version)
        nurses = []
        for nurse in version.snapshot.facts["nurses"]:
            if (pk := int(nurse["id"])) in self.members:
                work = [*own_work(version, pk), *self._elsewhere[pk]]
                nurses.append(nurse | self._leave[pk] | {"other_work": work, "is_agency": self.members[pk].is_agency})
        if not nurses:
            return {}

        keys = {nurse["id"] for nurse in nurses}
        facts = {
            "pay": pay_rules_of(self.unit, version.period.start, version.pay),
            "week_starts": self.unit.week_starts,
            "costs": Costs(**dict(self.unit.costs), rates=tuple(rate for rate in self._rates if rate.nurse in keys)),
        }
        return {int(key): sheet for key, sheet in timesheets(*bare_ward(published, nurses, facts)).items()}

    @cached_property
    def _rates(self) -> list[Rate]:
        return personal_rates(self.unit, self.members.values(), self._dates)

    @cached_property
    def _leave(self) -> dict[int, Any]:
        return leave_of(self.unit, list(self.members.values()), self._dates[0], self._dates[-1])

    @cached_property
    def _elsewhere(self) -> dict[int, list[dict[str, Any]]]:
        return work_elsewhere(self.unit, list(self.members.values()), self._dates[0], self._dates[-1])

    @cached_property
    def _other_rules(self) -> dict[int, dict[date, list[PayRules]]]:
        """For each, by the first day of a week, those of the other units' rosters in which she works that week."""
        found: dict[int, dict[date, list[PayRules]]] = defaultdict(lambda: defaultdict(list))
        shared = {member.person_id: pk for pk, member in self.members.items() if self._elsewhere[pk]}
        if not shared:
            return found

        duties = duties_elsewhere(self.unit, list(shared), self._dates[0], self._dates[-1])
        versions = latest_versions(self._dates[0], self._dates[-1]).filter(period__in=duties.values("period"))
        rules = {
            each.period_id: pay_rules_of(each.period.unit, each.period.start, each.pay)
            for each in versions.defer(*Version.LARGE)
        }
        for person, when, period in duties.values_list("member__person", "date", "period"):
            found[shared[person]][week_of(when, self.unit.week_starts).first].append(rules[period])
        return found


def own_work(version: Version, member: int) -> list[dict[str, Any]]:
    """The other work that a version itself has for her, as against what its ward knew of other units."""
    entries = ((when, entry) for pk, when, entry in version.entries if pk == member)
    return [{"date": when, **work._asdict()} for when, entry in entries for work in entry.work]


def bare_ward(published: Published, nurses: list[dict[str, Any]], facts: dict[str, Any]) -> tuple[Ward, Roster]:
    """A version's ward and roster with only those nurses, and with nothing that hours do not depend on."""
    nurses = list(map(_bare, nurses))
    ward = Ward.model_validate(
        published.version.snapshot.facts | {"rules": [], "costs": {}, "placements": [], "nurses": nurses} | facts
    )
    blank = [None] * published.period.days
    return ward, {key: list(map(published.speller.text, published.cells.get(key, blank))) for key in ward.names}


def with_other_terms(old: Version, new: Version) -> set[int]:
    """The members whose hours may differ between the two, even for the same duties."""
    sides = [version.snapshot.facts for version in (old, new)]
    nurses = [{int(each["id"]): _bare(each) for each in facts["nurses"]} for facts in sides]
    everyone = {*nurses[0], *nurses[1]}
    if old.pay != new.pay or sides[0] | {"nurses": []} != sides[1] | {"nurses": []}:
        return everyone
    return {member for member in everyone if nurses[0].get(member) != nurses[1].get(member)}


def _bare(nurse: dict[str, Any]) -> dict[str, Any]:
    unneeded = ("wishes", "pins", "known_days")
    return {key: value for key, value in nurse.items() if key not in unneeded} | {"name": nurse["id"]}
