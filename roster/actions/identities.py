"""Finding the account of someone for whom the identity provider vouches. An address never finds one."""

import re
from dataclasses import dataclass
from itertools import count

from django.db import transaction

from roster.actions import invitations
from roster.actions.audit import audit_account
from roster.actions.factors import factors_of
from roster.actions.site_roles import set_site_role
from roster.base.provider import SITE_ADMIN
from roster.base.refusal import Refusal
from roster.models.accounts import SiteRole, User
from roster.models.signing_in import Identity
from roster.models.staff import Invitation
from roster.models.units import Membership, Person
from roster.store.locks import lock_persons, locked_site
from scheduler.words import say

LONGEST_STEM = 140  # of a username


@dataclass(frozen=True)
class Vouched:
    """What the provider says of her."""

    issuer: str
    subject: str
    username: str
    email: str  # blank unless it is verified
    staff_number: str
    roles: dict[str, bool]  # for each role that a group gives, whether she is in that group


@transaction.atomic
def account_for(*, vouched: Vouched, invitation: Invitation | None) -> User:
    """Hers from an earlier sign-in; or else one that her staff number, her invitation or her groups give her."""
    locked_site()
    identity = Identity.objects.filter(issuer=vouched.issuer, subject=vouched.subject).first()
    numbered = None if invitation or any(vouched.roles.values()) else _person_numbered(vouched.staff_number)
    if identity:
        user = identity.user
    elif numbered and numbered.user:
        user = numbered.user
        if factors_of(user).exists():
            raise Refusal(say("Your account here has a second factor. Sign in as before, and connect it there."))
        _link(user, vouched)
    elif invitation:
        user = _new_account(vouched, invitation.member.person)
        invitations.join(invitation=invitation, user=user)
    elif numbered or any(vouched.roles.values()):
        user = _new_account(vouched, numbered)
    else:
        raise Refusal(say("You have no account here yet. Ask your head nurse for an invitation."))

    if not user.is_active:
        raise Refusal(say("Your account here is closed."))
    if numbered and not numbered.user_id and not Person.objects.filter(user=user).exists():
        invitations.give_account(numbered, user)
        Invitation.objects.filter(member__person=numbered).delete()
    _follow_groups(user, vouched.roles)
    return User.objects.get(pk=user.pk)


@transaction.atomic
def connect(*, user: User, vouched: Vouched) -> None:
    """For someone who has signed in by other means."""
    locked_site()
    identity = Identity.objects.filter(issuer=vouched.issuer, subject=vouched.subject).first()
    if identity and identity.user != user:
        raise Refusal(say("That sign-in belongs to another account here."))
    if identity is None:
        _link(user, vouched)


@transaction.atomic
def disconnect(*, user: User, owner: User) -> None:
    if owner.identities.all().delete()[0]:
        audit_account(user, owner, before=say("Single sign-on."), after=say("No single sign-on."))


def _person_numbered(number: str) -> Person | None:
    """Each unit numbers its own staff, so a number counts only if it is hers alone, and she has no other.

    A head nurse can change one, so it opens no account that reaches beyond the units that have given it.
    """
    real = Membership.objects.filter(unit__scenario_of=None, is_agency=False).exclude(staff_number="")
    members = real.filter(staff_number=number).select_related("unit")
    people = {member.person_id for member in members if not member.has_left}
    if len(people) != 1 or real.filter(person__in=people).exclude(staff_number=number).exists():
        return None

    lock_persons(people)
    person = Person.objects.select_related("user").get(pk__in=people)
    if person.user is None:
        return person
    unnumbered = person.memberships.filter(staff_number="").select_related("unit")
    reaches_beyond = person.user.is_superuser or person.user.site_role or any(not each.has_left for each in unnumbered)
    return None if reaches_beyond else person


def _link(user: User, vouched: Vouched) -> None:
    if user.identities.filter(issuer=vouched.issuer).exists():
        raise Refusal(say("Your account here is connected to another sign-in. Ask the site's admin."))
    user.identities.create(issuer=vouched.issuer, subject=vouched.subject)
    audit_account(user, user, before=say("No single sign-on."), after=say("Single sign-on."))


def _new_account(vouched: Vouched, person: Person | None) -> User:
    """It has no password."""
    stem = re.sub(r"[^\w.@+-]+", ".", User.normalize_username(vouched.username))[:LONGEST_STEM] or "user"
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    username = next(name for name in names if not User.objects.filter(username__iexact=name).exists())
    user = User.objects.create_user(username, vouched.email or (person.email if person else ""))
    _link(user, vouched)
    return user


def _follow_groups(user: User, roles: dict[str, bool]) -> None:
    """A role that no group gives stays as it was given by hand. The last admin stays one."""
    given = next((role for role in SiteRole.values if roles.get(role)), "")
    if given != user.site_role and (given or user.site_role in roles):
        set_site_role(user=None, owner=user, role=given)

    is_admin = roles.get(SITE_ADMIN, user.is_superuser)
    other_admins = User.objects.filter(is_superuser=True, is_active=True).exclude(pk=user.pk)
    if is_admin != user.is_superuser and (is_admin or other_admins.exists()):
        User.objects.filter(pk=user.pk).update(is_superuser=is_admin)
        told = say("An admin of the site, by their groups.") if is_admin else say("No admin of the site any more.")
        audit_account(None, user, after=told)
