from collections.abc import Collection
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as tokens
from django.core import signing
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from roster.actions.audit import Subject, audit, audit_account, audit_facts
from roster.actions.mail import post_letter
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.mail import Letter
from roster.models.units import Membership, Person
from roster.reports.facts import NONE
from roster.store.locks import locked_site, locked_users
from roster.store.sessions import SessionStore
from scheduler import words
from scheduler.words import say

RESET_PAUSE = timedelta(minutes=5)
EMERGENCY_LIFE = timedelta(minutes=15)


def needs_first_admin() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def setup_code() -> str:
    """Shows that whoever makes the first admin can see the server's terminal."""
    return salted_hmac("first admin", "", algorithm="sha256").hexdigest()[:12]


def setup_advice(address: str) -> str:
    code = setup_code()
    return (
        f"The site has no admin yet. Make one at {address}{reverse('first-admin')}?code={code}\nSet-up code: {code}\n"
    )


@transaction.atomic
def create_first_admin(*, username: str, password: str) -> User:
    locked_site()
    if not needs_first_admin():
        raise Refusal(say("This site has its admin already. Sign in instead."))
    return User.objects.create_superuser(username, password=password)


def password_path(user: User) -> str:
    """Where she can set a new password: once, and within a day."""
    return reverse("reset-password", args=[urlsafe_base64_encode(force_bytes(user.pk)), tokens.make_token(user)])


@transaction.atomic
def hand_out_password_path(*, user: User, owner: User) -> str:
    """It opens all of the owner's units, so the trail of each tells of it."""
    for member in Membership.objects.filter(person__user=owner):
        audit(user, member.unit, Subject.ROLES, member, after=say("Made a password link."))
    return password_path(owner)


@transaction.atomic
def mail_password_link(*, name: str) -> None:
    """Does nothing for an unknown name, and does not tell. One letter in a few minutes is enough."""
    now = timezone.now()
    named = User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name), is_active=True).exclude(email="")
    for user in locked_users(named.exclude(reset_mailed_at__gt=now - RESET_PAUSE)):
        User.objects.filter(pk=user.pk).update(reset_mailed_at=now)
        context = {"user": user, "link": settings.SITE_URL + password_path(user)}
        post_letter(
            to=user.email,
            language=user.language or words.current_language(),
            subject=say("Your Wardroster password"),
            template="password",
            context=context,
            expires_at=now + timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT),
        )


@transaction.atomic
def change_email(*, user: User, email: str) -> None:
    """Letters to her old address are dropped, unless it is another's too: anonymising would not find them."""
    account = User.objects.filter(pk=user.pk)
    old_email = account.values_list("email", flat=True).first()
    _audit_email(user, old_email or "", email)
    account.update(email=email)
    Person.objects.filter(user=user).update(email=email)
    if not User.objects.filter(email=old_email).exists():
        Letter.objects.filter(to=old_email, invitation=None).delete()


def _audit_email(user: User, old: str, new: str) -> None:
    title = say("e-mail")
    for member in Membership.objects.filter(person__user=user):
        audit_facts(user, member.unit, Subject.PEOPLE, member, {title: old or NONE}, {title: new or NONE})
    if user.is_superuser and old != new:  # without the addresses: anonymising does not reach the site's own entries
        audit(user, None, Subject.PEOPLE, say("Site admin"), before=say("An address."), after=say("Another address."))


def change_language(*, user: User, language: str) -> None:
    user.language = language
    user.save(update_fields=["language"])


def emergency_path(user: User) -> str:
    """Where she gets in with no password, second factor or provider: once, and for a few minutes."""
    return reverse("emergency", args=[signing.dumps([user.pk, str(user.last_login)], salt="emergency")])


def emergency_owner(token: str) -> User | None:
    """None if that link does not work."""
    try:
        pk, last_login = signing.loads(token, salt="emergency", max_age=EMERGENCY_LIFE)
    except signing.BadSignature:
        return None
    owner = User.objects.filter(pk=pk, is_active=True).first()
    return owner if owner and str(owner.last_login) == last_login else None


@transaction.atomic
def use_emergency_link(*, owner: User) -> None:
    if not User.objects.filter(pk=owner.pk, last_login=owner.last_login).update(last_login=timezone.now()):
        raise Refusal(say("This link has been used already."))
    audit_account(owner, owner, after=say("Signed in by an emergency link."))


def end_sessions(*, user: User, keys: Collection[str]) -> None:
    user.sessions.filter(pk__in=keys).delete()


def forget_old_sessions() -> None:
    SessionStore.clear_expired()
