"""Who may do what in a unit. Every view of a unit starts with `authorise`."""

from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from roster.models.accounts import User
from roster.models.units import Membership, Person, Role, Unit

# Nothing here reaches a real person, or changes the shifts, skills and contracts that adopting relies on.
SCENARIO_ROUTES = {
    *("unit", "period", "generate", "nearest", "job-progress", "stop-job", "cancel-job", "proposal", "hires", "risks"),
    *("draft", "start-draft", "cell-menu", "day-view", "edit-log", "explain-wish", "absence", "repair", "start-repair"),
    *("cover", "staff", "new-member", "add-like", "edit-member", "remove-member", "leave", "decide-leave"),
    *("rules", "choose-kind", "new-rule", "edit-rule", "adjust-rule", "delete-rule", "prevent-hazard", "add-preset"),
    *("download-ward", "ease"),
}


@dataclass(frozen=True)
class Access:
    user: User
    unit: Unit
    role: Role
    member: Membership | None  # a site admin needs none

    @property
    def is_head(self) -> bool:
        return self.role >= Role.HEAD

    @property
    def is_admin(self) -> bool:
        return self.role >= Role.ADMIN

    @property
    def is_scenario(self) -> bool:
        return self.unit.scenario_of_id is not None

    @property
    def nurse(self) -> Membership | None:
        """Her membership, if she is on the roster herself."""
        return self.member if self.member and self.member.rostered else None

    def may_manage(self, member: Membership) -> bool:
        """A head nurse looks after the nurses and herself, and so can never gain a larger role."""
        return self.is_admin or (self.is_head and (member.role == Role.NURSE or member == self.member))

    def may_speak_for(self, person: Person) -> bool:
        """Whether she may hand out a link to that person's account, which opens every one of its units."""
        if self.user.is_superuser or (person.user and person.user.is_superuser):
            return self.user.is_superuser
        mine = {each.unit.pk: each for each in units_of(self.user)}
        return all(m.unit_id in mine and mine[m.unit_id].may_manage(m) for m in person.memberships.all())


def signed_in(request: HttpRequest) -> User:
    assert isinstance(request.user, User)  # the middleware has turned everyone else away
    return request.user


def authorise(request: HttpRequest, unit_id: int, needs: Role) -> Access:
    """To an outsider the unit does not exist. A member with too small a role is refused."""
    user = signed_in(request)
    member = Membership.objects.select_related("unit").filter(unit=unit_id, person__user=user).first()
    unit = member.unit if member else get_object_or_404(Unit, pk=unit_id)
    if unit.scenario_of:
        return _scenario_access(request, unit, unit.scenario_of.unit_id, needs)
    access = _access(user, unit, member)
    if access is None:
        raise Http404
    if access.role < needs:
        raise PermissionDenied(f"Only the unit's {'admin' if needs == Role.ADMIN else 'head nurse'} can do this.")
    return access


def _scenario_access(request: HttpRequest, unit: Unit, real_unit_id: int, needs: Role) -> Access:
    """She has her role in the real unit, on the pages that a scenario has."""
    real = authorise(request, real_unit_id, max(needs, Role.HEAD))
    if not request.resolver_match or request.resolver_match.url_name not in SCENARIO_ROUTES:
        raise Http404
    return Access(real.user, unit, real.role, None)


def require_site_admin(request: HttpRequest) -> User:
    if not (user := signed_in(request)).is_superuser:
        raise PermissionDenied("Only the site's admin can do this.")
    return user


def units_of(user: User) -> list[Access]:
    members = {m.unit_id: m for m in Membership.objects.select_related("unit").filter(person__user=user)}
    units = Unit.objects.filter(scenario_of=None) if user.is_superuser else Unit.objects.filter(pk__in=members)
    return [access for unit in units if (access := _access(user, unit, members.get(unit.pk)))]


def _access(user: User, unit: Unit, member: Membership | None) -> Access | None:
    if member and member.has_left:
        member = None
    if user.is_superuser:
        return Access(user, unit, Role.ADMIN, member)
    return Access(user, unit, Role(member.role), member) if member else None
