from collections.abc import Iterable

from django.conf import settings
from django.urls import reverse

from roster.actions.mail import post_letter
from roster.models.accounts import User
from roster.models.notices import Notice
from roster.models.swaps import Swap
from roster.models.units import Membership, Role, Unit
from scheduler import words
from scheduler.words import Words


def notify(members: Iterable[Membership], title: Words, path: str, detail: Words = "") -> None:
    """Tells those who have an account. Call it in the transaction of what it tells of."""
    current = {member.pk: member for member in members if not member.has_left}
    accounts = User.objects.filter(person__memberships__in=current, is_active=True)
    for user_id, email, language, member_id in accounts.values_list("pk", "email", "language", "person__memberships"):
        unit = current[member_id].unit
        notice = Notice.objects.create(user_id=user_id, unit=unit, title=title, detail=detail, path=path)
        post_letter(
            to=email,
            language=language or unit.language,
            subject=words.at(unit, title),
            template="notice",
            context={"notice": notice, "link": settings.SITE_URL + path},
            unit=unit,
        )


def tell_of_swap(members: Iterable[Membership | None], swap: Swap, news: Words) -> None:
    path = reverse("swaps", args=[swap.period.unit_id])
    for member in filter(None, members):
        notify([member], words.at(news, swap.told_to(member)), path)


def heads_of(unit: Unit) -> list[Membership]:
    """Its head nurses, or its admins if it has none."""
    return list(unit.memberships.filter(role=Role.HEAD) or unit.memberships.filter(role=Role.ADMIN))


def mark_read(*, notices: Iterable[Notice]) -> None:
    """The objects are left as they were, so that a page can still show which were new."""
    Notice.objects.filter(pk__in=[notice.pk for notice in notices if not notice.is_read]).update(is_read=True)
