from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from roster.models.accounts import User
from roster.models.rosters import Period
from roster.models.units import Membership, Role, Unit
from roster.store.access import Access, access_of


def authorise_period(
    request: HttpRequest, unit_id: int, period_id: int, needs: Role = Role.HEAD
) -> tuple[Access, Period]:
    access = authorise(request, unit_id, needs)
    return access, get_object_or_404(access.unit.periods, pk=period_id)


# Nothing here reaches a real person, or changes the shifts, skills and contracts that adopting relies on.
SCENARIO_ROUTES = {
    *("unit", "period", "generate", "nearest", "job-progress", "stop-job", "cancel-job", "proposal", "hires", "risks"),
    *("draft", "start-draft", "cell-menu", "day-view", "edit-log", "explain-wish", "absence", "repair", "start-repair"),
    *("cover", "staff", "new-member", "add-like", "edit-member", "remove-member", "leave", "decide-leave"),
    *("rules", "choose-kind", "new-rule", "edit-rule", "adjust-rule", "delete-rule", "prevent-hazard", "add-preset"),
    *("download-ward", "ease"),
}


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
    access = access_of(user, unit, member)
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
