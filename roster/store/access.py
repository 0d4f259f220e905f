"""Who may do what in a unit."""

from dataclasses import dataclass
from typing import Any

from django.db.models import FilteredRelation, Q, QuerySet, Subquery

from roster.models.accounts import SiteRole, User
from roster.models.rosters import Period
from roster.models.units import Membership, Person, Role, Unit
from roster.store.capabilities import BY_SITE_ROLE, IN_SCENARIOS, Can
from roster.store.prepared import Given, Prepared

NO_ROLE = 0  # in the unit itself, for someone who has a role in the site


@dataclass(frozen=True)
class Access:
    user: User
    unit: Unit
    role: int  # a Role, or NO_ROLE
    member: Membership | None  # a site admin, a coordinator and a director need none

    def may(self, capability: Can) -> bool:
        return self.has_role_for(capability) and self.offers(capability)

    def has_role_for(self, capability: Can) -> bool:
        if not self.is_scenario and capability in BY_SITE_ROLE.get(self.user.site_role, ()):
            return True
        return self.role >= self.role_for(capability)

    def role_for(self, capability: Can) -> Role:
        """A scenario is no nurse's business."""
        return max(capability.least_role, Role.HEAD) if self.is_scenario else capability.least_role

    def offers(self, capability: Can) -> bool:
        """Whether anyone at all can do that in this unit."""
        return not self.is_scenario or capability in IN_SCENARIOS

    @property
    def is_head(self) -> bool:
        return self.role >= Role.HEAD

    @property
    def is_admin(self) -> bool:
        return self.role >= Role.ADMIN

    @property
    def sees_money(self) -> bool:
        """Rates, costs and the budget. The unit's admins choose whether its head nurses do."""
        real = self.unit.scenario_of.unit if self.unit.scenario_of else self.unit
        is_director = self.user.site_role == SiteRole.DIRECTOR
        return self.is_admin or is_director or (self.is_head and real.heads_see_money)

    @property
    def is_scenario(self) -> bool:
        return self.unit.scenario_of_id is not None

    @property
    def nurse(self) -> Membership | None:
        """Her membership, if she is on the roster herself."""
        return self.member if self.member and self.member.is_ever_rostered else None

    def may_manage(self, member: Membership) -> bool:
        """A head nurse looks after the nurses and herself, and so can never gain a larger role."""
        return self.is_admin or (self.is_head and (member.role == Role.NURSE or member == self.member))

    def may_rename(self, person: Person) -> bool:
        """A name and an address are the same in all of that person's units."""
        is_only_here = not person.memberships.exclude(unit=self.unit).exists()
        return is_only_here or person.user == self.user or self.may_speak_for(person)

    def may_speak_for(self, person: Person) -> bool:
        """Whether she may hand out a link to that person's account, which opens every one of its units."""
        if self.user.is_superuser and self.user.only_units is None:
            return True
        if person.user and (person.user.is_superuser or person.user.site_role):
            return False
        mine = {each.unit.pk: each for each in units_of(self.user)}
        return all(m.unit_id in mine and mine[m.unit_id].may_manage(m) for m in person.memberships.all())


def access_to(user: User, unit_id: int) -> Access | None:
    """None for an outsider, or if there is no such unit. In a scenario she has her role in the real unit."""
    member = Membership.objects.select_related("unit").filter(unit=unit_id, person__user=user).first()
    unit = member.unit if member else Unit.objects.filter(pk=unit_id).first()
    if unit is None:
        return None
    if unit.scenario_of is None:
        return _access(user, unit, member)
    real = access_to(user, unit.scenario_of.unit_id)
    return real and Access(user, unit, real.role, None)


@Prepared
def _period_and_member() -> QuerySet[Period]:
    her = Person.objects.filter(user=Given("user")).values("pk")
    hers = FilteredRelation("unit__memberships", condition=Q(unit__memberships__person=Subquery(her)))
    periods: Any = Period.objects.filter(pk=Given("period"), unit=Given("unit")).order_by()
    return periods.annotate(hers=hers).select_related("unit", "hers")


def access_with_period(user: User, unit_id: int, period_id: int) -> tuple[Access | None, Period | None]:
    """The same, with that period if the unit has it. It mostly takes one query."""
    period = next(iter(_period_and_member(user=user.pk, unit=unit_id, period=period_id)), None)
    if period is None or period.unit.scenario_of_id:
        access = access_to(user, unit_id)
        return access, access.unit.periods.filter(pk=period_id).first() if access else None

    member = vars(period).pop("hers", None)
    if member:
        member.unit = period.unit
    return _access(user, period.unit, member), period


def units_of(user: User) -> list[Access]:
    members = {m.unit_id: m for m in Membership.objects.select_related("unit").filter(person__user=user)}
    units = Unit.objects.filter(scenario_of=None)
    if not (user.is_superuser or user.is_service or user.site_role):
        units = units.filter(pk__in=members)
    return [access for unit in units if (access := _access(user, unit, members.get(unit.pk)))]


def is_manager(user: User) -> bool:
    """Whether she has a role in the site, or leads a unit."""
    return user.is_superuser or bool(user.site_role) or any(access.is_head for access in units_of(user))


def _access(user: User, unit: Unit, member: Membership | None) -> Access | None:
    if user.only_units is not None and unit.pk not in user.only_units:
        return None
    if member and member.is_away:
        member = None
    if user.is_superuser or user.is_service:
        return Access(user, unit, Role.ADMIN, member)

    role = member.role if member else NO_ROLE
    if user.site_role == SiteRole.COORDINATOR and unit.serves_wards:
        role = max(role, Role.HEAD)
    return Access(user, unit, role, member) if role or user.site_role else None
