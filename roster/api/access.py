"""Every endpoint of a unit starts with `authorise`, and asks for the capability that its page does."""

from typing import Annotated

from django.http import Http404, HttpRequest
from ninja import Path

from roster.api.errors import ApiError, Code
from roster.models.accounts import User
from roster.models.units import Membership, Shift, Unit
from roster.store.access import Access, access_to
from roster.store.capabilities import Can

Id = Annotated[int, Path(ge=0, lt=2**63)]


def caller(request: HttpRequest) -> User:
    assert isinstance(request.user, User)  # the middleware has turned everyone else away
    return request.user


def authorise(request: HttpRequest, unit_id: int, needs: Can) -> Access:
    """To an outsider the unit does not exist, and nor does a scenario to anyone."""
    access = access_to(caller(request), unit_id)
    if access is None or access.is_scenario:
        raise Http404
    if not access.may(needs):
        raise ApiError(Code.FORBIDDEN, "This token's account does not have the role for that in this unit.")
    return access


def member_numbered(unit: Unit, number: str, field: str = "staff_number") -> Membership:
    if (member := unit.memberships.select_related("person").filter(staff_number=number).first()) is None:
        raise ApiError(Code.INVALID, f"Nobody in the unit has the staff number “{number}”.", field=field)
    return member


def shift_coded(unit: Unit, code: str, field: str = "shift") -> Shift:
    if (shift := unit.shifts.filter(code=code).first()) is None:
        raise ApiError(Code.INVALID, f"The unit has no shift with the code “{code}”.", field=field)
    return shift
