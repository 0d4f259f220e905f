"""Every view of a unit starts with `authorise`."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from roster.models.accounts import User
from roster.models.rosters import Period
from roster.models.units import Membership, Role
from roster.store.access import Access, access_to, access_with_period, units_of
from roster.store.capabilities import Can
from scheduler.words import say


def signed_in(request: HttpRequest) -> User:
    assert isinstance(request.user, User)  # the middleware has turned everyone else away
    return request.user


def authorise(request: HttpRequest, unit_id: int, needs: Can) -> Access:
    """To an outsider the unit does not exist. A member with too small a role is refused."""
    return _checked(access_to(signed_in(request), unit_id), needs)


def _checked(access: Access | None, needs: Can) -> Access:
    if access is None:
        raise Http404
    if not access.has_role_for(needs):
        if access.role_for(needs) == Role.NURSE:
            raise PermissionDenied(say("Only the unit's own staff can do this."))
        if access.role_for(needs) == Role.ADMIN:
            raise PermissionDenied(say("Only the unit's admin can do this."))
        raise PermissionDenied(say("Only the unit's head nurse can do this."))
    if not access.offers(needs):
        raise Http404
    return access


def authorise_period(request: HttpRequest, unit_id: int, period_id: int, needs: Can) -> tuple[Access, Period]:
    found, period = access_with_period(signed_in(request), unit_id, period_id)
    access = _checked(found, needs)
    if period is None:
        raise Http404
    return access, period


def authorise_member(request: HttpRequest, unit_id: int, member_id: int, needs: Can) -> tuple[Access, Membership]:
    """For a page about one person, which she may see herself."""
    access = authorise(request, unit_id, Can.TAKE_PART)
    if access.member and access.member.pk == member_id:
        return access, access.member
    access = authorise(request, unit_id, needs)
    return access, get_object_or_404(access.unit.memberships, pk=member_id)


def authorise_units(request: HttpRequest, needs: Can) -> list[Access]:
    """For a page across units: those in which she may do that."""
    user = signed_in(request)
    found = [access for access in units_of(user) if access.may(needs)]
    if not (found or user.is_superuser or user.site_role):
        raise PermissionDenied(say("Only a head nurse, a coordinator or a director can do this."))
    return found


def require_site_admin(request: HttpRequest) -> User:
    if not (user := signed_in(request)).is_superuser:
        raise PermissionDenied(say("Only the site's admin can do this."))
    return user


def needs_passwords(view: Callable[..., Any]) -> Callable[..., Any]:
    """On a site that has switched them off, there is no such page."""

    @wraps(view)
    def checked(*args: Any, **kwargs: Any) -> Any:
        if not settings.HAS_PASSWORDS:
            raise Http404
        return view(*args, **kwargs)

    return checked
