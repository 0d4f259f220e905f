"""Giving a member of staff her account."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.mail import post_letter
from roster.actions.units import forget_people
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.staff import Invitation
from roster.models.units import Membership, Person
from scheduler.words import say

LIFE = timedelta(days=14)


@transaction.atomic
def invite(*, member: Membership, site_url: str, by_mail: bool) -> str:
    """Returns the link, which cannot be shown again. Any earlier one stops working."""
    if member.person.user_id:
        raise Refusal(say("{member} has an account already.", member=member))

    token = secrets.token_urlsafe(24)
    fields = {"token_hash": _hashed(token), "expires_at": timezone.now() + LIFE}
    invitation, _ = Invitation.objects.update_or_create(member=member, defaults=fields)
    invitation.letters.all().delete()  # they were for the earlier link
    link = site_url + reverse("invitation", args=[token])
    if by_mail:
        context = {"member": member, "link": link, "days": LIFE.days}
        post_letter(
            to=member.person.email,
            language=member.unit.language,
            subject=say("Your roster at {unit}", unit=member.unit),
            template="invitation",
            context=context,
            unit=member.unit,
            invitation=invitation,
            expires_at=invitation.expires_at,
        )
    return link


def open_invitation(token: str) -> Invitation | None:
    unused = Invitation.objects.filter(expires_at__gt=timezone.now(), member__person__user=None)
    found = unused.select_related("member__unit", "member__person").filter(token_hash=_hashed(token)).first()
    return None if found is None or found.member.has_left else found


@transaction.atomic
def join_with_new_account(*, invitation: Invitation, username: str, password: str) -> User:
    user = User.objects.create_user(username, invitation.member.person.email, password)
    join(invitation=invitation, user=user)
    return user


@transaction.atomic
def join(*, invitation: Invitation, user: User) -> None:
    """Someone who works in another unit stays one person, with one more membership."""
    deleted, _ = Invitation.objects.filter(pk=invitation.pk, token_hash=invitation.token_hash).delete()
    if not deleted:
        raise Refusal(say("This link has been used already."))

    member = invitation.member
    invited = invitation.member.person
    person = Person.objects.filter(user=user).first()
    if person is None:
        invited.user = user
        invited.save(update_fields=["user"])
    elif person.memberships.filter(unit__memberships__person=invited).exists():
        raise Refusal(
            say(
                "You are in {unit} already. This link is for {invited}: sign out, and open it again.",
                unit=member.unit,
                invited=invited,
            )
        )
    else:
        invited.memberships.update(person=person)
        forget_people([invited.pk])


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
