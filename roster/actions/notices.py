from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.db.models import F
from django.urls import reverse

from roster.actions.alerts import post_alerts
from roster.actions.mail import written
from roster.models.accounts import User
from roster.models.mail import Letter
from roster.models.notices import Notice, Topic
from roster.models.swaps import Swap
from roster.models.units import Membership, Role, Unit
from scheduler import words
from scheduler.words import Words


class News(NamedTuple):
    title: Words
    path: str
    detail: Words = ""
    topic: Topic | None = None
    until: datetime | None = None


def notify(
    members: Iterable[Membership],
    title: Words,
    path: str,
    detail: Words = "",
    *,
    topic: Topic | None = None,
    until: datetime | None = None,
) -> None:
    """Tells those who have an account. Call it in the transaction of what it tells of.

    With a `topic` it is urgent, and goes to her phone too, unless that could not be before `until`.
    """
    notify_each({member: News(title, path, detail, topic, until) for member in members})


def notify_each(news: Mapping[Membership, News]) -> None:
    """The same, with her own news for each. However many they are, it takes a few queries."""
    current = {member.pk: member for member in news if not member.is_away}
    accounts = User.objects.filter(person__memberships__in=current, is_active=True)
    told = [(each, current[each.member_id]) for each in accounts.annotate(member_id=F("person__memberships"))]
    _post([(account, member.unit, news[member]) for account, member in told])


def notify_heads(
    unit: Unit,
    title: Words,
    path: str,
    detail: Words = "",
    *,
    but: User | None = None,
    topic: Topic | None = None,
    until: datetime | None = None,
) -> None:
    """If none of its head nurses has an account, its admins are told, or else the site's."""
    heads = [member for member in unit.memberships.filter(role=Role.HEAD) if not member.is_away]
    accounts = list(User.objects.filter(person__memberships__in=heads, is_active=True)) or admins_of(unit)
    _post([(each, unit, News(title, path, detail, topic, until)) for each in accounts if each != but])


def notify_admins(unit: Unit, title: Words, path: str, detail: Words = "", *, but: User) -> None:
    _post([(admin, unit, News(title, path, detail)) for admin in admins_of(unit) if admin != but])


def admins_of(unit: Unit) -> list[User]:
    """Its own who have an account, or else the site's."""
    admins = [member for member in unit.memberships.filter(role=Role.ADMIN) if not member.is_away]
    accounts = User.objects.filter(is_active=True).order_by("pk")
    return list(accounts.filter(person__memberships__in=admins) or accounts.filter(is_superuser=True))


def _post(told: Sequence[tuple[User, Unit, News]]) -> None:
    notices = Notice.objects.bulk_create(
        Notice(user=user, unit=unit, title=news.title, detail=news.detail, path=news.path) for user, unit, news in told
    )
    Letter.objects.bulk_create(filter(None, map(_letter_of, notices)))
    post_alerts(
        [(notice, news.topic, news.until) for notice, (*_, news) in zip(notices, told, strict=True) if news.topic]
    )


def _letter_of(notice: Notice) -> Letter | None:
    return written(
        to=notice.user.email,
        language=notice.user.language or notice.unit.language,
        subject=words.at(notice.unit, notice.title),
        template="notice",
        context={"notice": notice, "link": settings.SITE_URL + notice.path},
        unit=notice.unit,
    )


def tell_of_swap(members: Iterable[Membership | None], swap: Swap, news: Words) -> None:
    path = reverse("swaps", args=[swap.period.unit_id])
    for member in filter(None, members):
        notify([member], words.at(news, swap.told_to(member)), path)


def tell_heads_of_swap(swap: Swap, news: Words) -> None:
    unit = swap.period.unit
    notify_heads(unit, words.at(news, swap.told_to(None)), reverse("swaps", args=[unit.pk]))


def heads_of(unit: Unit) -> list[Membership]:
    """Its head nurses, or its admins if it has none."""
    return list(unit.memberships.filter(role=Role.HEAD) or unit.memberships.filter(role=Role.ADMIN))


def mark_read(*, notices: Iterable[Notice]) -> None:
    """The objects are left as they were, so that a page can still show which were new."""
    Notice.objects.filter(pk__in=[notice.pk for notice in notices if not notice.is_read]).update(is_read=True)
