"""Skills that have expired, or soon will."""

from datetime import date
from typing import NamedTuple

from roster.models.units import Membership, Skill

WARNING_DAYS = (90, 14)  # before the last day: in time for the rosters that are being made, and a last call


class Expiry(NamedTuple):
    skill: Skill
    last: date
    days_left: int  # below 0 once it has expired


def coming_expiries(member: Membership) -> list[Expiry]:
    """Of the skills that she is to keep, and that run out before she leaves."""
    today = member.unit.today()
    near = {pk: last for pk, last in member.expiries.items() if (last - today).days <= max(WARNING_DAYS)}
    if not near or member.has_left:
        return []
    skills = (skill for skill in member.skills.filter(pk__in=near) if near[skill.pk] < (member.ends or date.max))
    return [Expiry(skill, near[skill.pk], (near[skill.pk] - today).days) for skill in skills]
