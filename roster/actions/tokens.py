"""Tokens for the API. One is shown once, and only its hash is stored."""

from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from roster.actions.audit import audit_account
from roster.base.one_time import hashed, secret_for
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.connections import Token
from roster.store.access import units_of
from roster.store.locks import locked_site, locked_users
from scheduler import words
from scheduler.words import say

PREFIX = "wr_"  # by which a scanner for secrets can know one
MOST_TOKENS = 50  # that one account has working
USUAL_DAYS = 90
MOST_DAYS = 730
USE_NOTED_EVERY = timedelta(minutes=10)


@transaction.atomic
def make_token(
    *,
    user: User | None,
    owner: User,
    name: str = "",
    days: int = USUAL_DAYS,
    is_read_only: bool = False,
    units: Collection[int] = (),
    click: str = "",
) -> str:
    """With no `units`, it reaches all that its owner does. Given the same `click` again, it returns the same token."""
    locked_users(User.objects.filter(pk=owner.pk))
    secret = PREFIX + secret_for("token", owner.pk, click)[:48]
    if earlier := owner.tokens.filter(secret_hash=hashed(secret)).first():
        if earlier.revoked_at:
            raise Refusal(say("That token has been revoked. Open the page again to make another."))
        return secret

    hers = {access.unit.pk: access.unit for access in units_of(owner)}
    if foreign := [pk for pk in units if pk not in hers]:
        raise Refusal(say("{who} has no unit {number}.", who=owner.username, number=str(foreign[0])), field="units")
    if owner.tokens.working().count() >= MOST_TOKENS:
        raise Refusal(say("An account can have {limit} tokens at most. Revoke one first.", limit=MOST_TOKENS))

    token = owner.tokens.create(
        name=name,
        secret_hash=hashed(secret),
        is_read_only=is_read_only,
        units=sorted(set(units)) or None,
        expires_at=timezone.now() + timedelta(days=days),
    )
    told = say("Made a token that reads, until {day}.")
    if not is_read_only:
        told = say("Made a token that reads and writes, until {day}.")
    reach = words.listed(hers[pk].name for pk in units)
    audit_account(user, owner, after=words.with_aside(told.having(day=words.full_date(token.expires_at.date())), reach))
    return secret


@transaction.atomic
def service_named(*, user: User | None, username: str) -> User:
    """It is made if there is none."""
    locked_site()
    if (account := User.objects.filter(username__iexact=username).first()) is None:
        account = User.objects.create_user(username, is_service=True)
        audit_account(user, account, before=say("No account."), after=say("A service."))
    if not account.is_service:
        raise Refusal(say("A person's account has this name."), field="service")
    return account


@transaction.atomic
def revoke_token(*, user: User, token: Token) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        told = say("Revoked a token that was made on {day}.", day=words.full_date(token.created_at.date()))
        audit_account(user, token.user, after=told)


def use_token(secret: str) -> Token | None:
    """None unless it works. Its account then reaches only the token's units."""
    token = Token.objects.working().select_related("user").filter(secret_hash=hashed(secret)).first()
    if token is None:
        return None
    if token.units is not None:
        token.user.only_units = frozenset(token.units)

    now = timezone.now()
    if token.used_at is None or now - token.used_at > USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(used_at=now)
    return token
