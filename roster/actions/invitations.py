"""Giving a member of staff her account."""

from datetime import date, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from roster.actions.audit import Subject, audit
from roster.actions.books import restate
from roster.actions.mail import post_letter
from roster.actions.units import forget_people
from roster.base.one_time import hashed, secret_for
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.staff import Invitation
from roster.models.units import Membership, Person
from roster.store.access import is_manager
from roster.store.locks import lock_persons
from scheduler.words import Words, say

LIFE = timedelta(days=14)


@transaction.atomic
def invite(*, user: User, member: Membership, site_url: str, by_mail: bool, click: str = "") -> str:
    """Returns the link, which is not stored. Any earlier one stops working.

    `click` is a random text that stands for one press of the button. Given it again, it returns the same link.
    """
    if member.person.user_id:
        raise Refusal(say("{member} has an account already.", member=member))

    token = secret_for("invitation", member.pk, click)[:40]
    link = site_url + reverse("invitation", args=[token])
    if Invitation.objects.filter(member=member, token_hash=hashed(token)).exists():
        return link

    fields = {"token_hash": hashed(token), "expires_at": timezone.now() + LIFE}
    invitation, _ = Invitation.objects.update_or_create(member=member, defaults=fields)
    invitation.letters.all().delete()  # they were for the earlier link
    told = say("Sent an invitation.") if by_mail else say("Made an invitation link.")
    audit(user, member.unit, Subject.ROLES, member, after=told)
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
    found = unused.select_related("member__unit", "member__person").filter(token_hash=hashed(token)).first()
    return None if found is None or found.member.has_left else found


@transaction.atomic
def join_with_new_account(*, invitation: Invitation, username: str, password: str) -> User:
    user = User.objects.create_user(username, invitation.member.person.email, password)
    join(invitation=invitation, user=user)
    return user


@transaction.atomic
def join(*, invitation: Invitation, user: User) -> None:
    """Someone who works in another unit stays one person, with one more membership."""
    if refusal := obstacle(invitation, user):
        raise Refusal(refusal)
    deleted, _ = Invitation.objects.filter(pk=invitation.pk, token_hash=invitation.token_hash).delete()
    if not deleted:
        raise Refusal(say("This link has been used already."))
    give_account(invitation.member.person, user)


def give_account(invited: Person, user: User) -> None:
    for member in invited.memberships.all():
        audit(user, member.unit, Subject.ROLES, member, before=say("No account."), after=say("An account."))

    person = Person.objects.filter(user=user).first()
    if person is None:
        invited.user = user
        invited.save(update_fields=["user"])
    else:
        lock_persons([person.pk, invited.pk])
        hers = set(person.entitlements.values_list("kind", "year"))
        for entitlement in invited.entitlements.all():  # where both have one, her account's stays
            if (entitlement.kind, entitlement.year) not in hers:
                invited.entitlements.filter(pk=entitlement.pk).update(person=person)
        invited.memberships.update(person=person)
        forget_people([invited.pk])
        restate([person.pk], date.min)


def is_plainly_for(invitation: Invitation, user: User) -> bool:
    invited = invitation.member.person
    has_address = bool(invited.email) and invited.email.casefold() == user.email.casefold()
    return has_address or invited.name.casefold() == user.display_name.casefold()


def obstacle(invitation: Invitation, user: User) -> Words:
    """Why she cannot take it with the account that she has; blank if she can."""
    invited = invitation.member.person
    if Membership.objects.filter(person__user=user, unit__memberships__person=invited).exists():
        return say(
            "You are in {unit} already. This link is for {invited}: sign out, and open it again.",
            unit=invitation.member.unit,
            invited=invited,
        )

    # Those who hand out links often open one to try it.
    if is_manager(user) and not is_plainly_for(invitation, user):
        return say(
            "Pass this link on to {invited}: your account has another name and e-mail address. If it is meant for you,"
            " have the name or the address in the unit's staff list changed to yours, and ask for a new link.",
            invited=invited,
        )
    return ""
