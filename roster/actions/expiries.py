"""Warning of skills that are about to expire."""

from django.db import transaction
from django.urls import reverse

from roster.actions.notices import heads_of, notify
from roster.models.units import Membership
from roster.reports.expiries import WARNING_DAYS, Expiry, coming_expiries
from roster.store.locks import lock_unit
from scheduler import words
from scheduler.words import say


def warn_of_expiries() -> None:
    members = Membership.objects.filter(unit__scenario_of=None).exclude(expiries={}).select_related("unit")
    for member in members:
        if _untold(member):
            _warn(member)


def _untold(member: Membership) -> dict[str, Expiry]:
    """By a key for the warning. One that was missed is not sent after a nearer one."""
    found = {}
    for expiry in coming_expiries(member):
        days = min(days for days in WARNING_DAYS if expiry.days_left <= days)
        key = f"{expiry.skill.pk} {expiry.last} {days}"
        if key not in member.expiries_told and expiry.days_left >= 0:
            found[key] = expiry
    return found


@transaction.atomic
def _warn(seen: Membership) -> None:
    lock_unit(seen.unit)
    for member in Membership.objects.filter(pk=seen.pk):
        path = reverse("person", args=[member.unit_id, member.pk])
        heads = [head for head in heads_of(member.unit) if head != member]
        for key, expiry in _untold(member).items():
            facts = {"skill": expiry.skill.name, "day": words.full_date(expiry.last)}
            notify([member], say("Your {skill} is valid only until {day}", **facts), path)
            notify(heads, say("{member}'s {skill} is valid only until {day}", member=member.in_words, **facts), path)
            member.expiries_told.append(key)
        member.save(update_fields=["expiries_told"])
