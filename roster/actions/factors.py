"""The second step of signing in: an app's codes, passkeys, and recovery codes for when those are lost."""

import re

import pyotp
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from roster.actions.audit import audit_account
from roster.base import counters
from roster.base.one_time import hashed, secret_for
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.signing_in import Factor
from roster.models.site import Site
from roster.store.access import is_manager
from roster.store.locks import locked_users
from scheduler.words import Words, say

Kind = Factor.Kind

MOST_FACTORS = 10
RECOVERY_CODES = 10
TRIES = {5 * 60: 5, 24 * 60 * 60: 30}  # in so many seconds, the wrong codes that an account is allowed
WRONG_CODE = say("That is not the right code, or it has been used. Wait for the next one, and try again.")
TITLES: dict[str, Words] = {Kind.APP: say("An authenticator app."), Kind.PASSKEY: say("A passkey.")}


def factors_of(user: User) -> QuerySet[Factor]:
    """Her apps and passkeys."""
    return user.factors.exclude(kind=Kind.RECOVERY)


def must_have_factor(user: User) -> bool:
    return Site.objects.get().managers_need_factor and is_manager(user)


@transaction.atomic
def add_app(*, user: User, seed: str, code: str, session_key: str) -> None:
    """The code shows that her app has the seed."""
    if (step := _time_step_of(seed, code)) is None:
        raise Refusal(WRONG_CODE, field="code")
    _add(Factor(user=user, kind=Kind.APP, secret=seed, counter=step), session_key)


@transaction.atomic
def add_passkey(*, user: User, passkey: Factor, session_key: str) -> None:
    passkey.user = user
    _add(passkey, session_key)


def _add(factor: Factor, session_key: str) -> None:
    """Her first one ends her other sessions, which did without it."""
    user = factor.user
    locked_users(User.objects.filter(pk=user.pk))
    hers = factors_of(user)
    if hers.filter(secret=factor.secret).exists():
        return
    if hers.count() >= MOST_FACTORS:
        raise Refusal(say("You have {limit} second factors already. Remove one first.", limit=MOST_FACTORS))
    if not hers.exists():
        user.sessions.exclude(pk=session_key).delete()
    factor.save()
    audit_account(user, user, after=say("Added a second factor: {factor}", factor=TITLES[factor.kind]))


@transaction.atomic
def remove_factor(*, user: User, factor_id: int) -> None:
    locked_users(User.objects.filter(pk=user.pk))
    if (factor := factors_of(user).filter(pk=factor_id).first()) is None:
        return
    if factors_of(user).count() > 1:
        factor.delete()
    elif must_have_factor(user):
        raise Refusal(say("This site asks managers for a second factor. Add another before you remove this one."))
    else:
        user.factors.all().delete()
    audit_account(user, user, after=say("Removed a second factor: {factor}", factor=TITLES[factor.kind]))


@transaction.atomic
def reset_factors(*, user: User, owner: User) -> None:
    """For someone who has lost them all. Whoever has her phone is signed out."""
    if owner.factors.all().delete()[0]:
        owner.sessions.all().delete()
        audit_account(user, owner, before=say("A second factor."), after=say("No second factor."))
    _forget_tries(owner)


def recovery_codes(user: User, click: str) -> list[str]:
    secrets = (secret_for(f"recovery code {number}", user.pk, click) for number in range(RECOVERY_CODES))
    return [f"{secret[:4]}-{secret[4:8]}-{secret[8:12]}" for secret in secrets]


@transaction.atomic
def renew_recovery_codes(*, user: User, click: str) -> None:
    """Those that follow from that click take the place of any that she had."""
    locked_users(User.objects.filter(pk=user.pk))
    if not factors_of(user).exists():
        raise Refusal(say("Add an authenticator app or a passkey first."))
    user.factors.filter(kind=Kind.RECOVERY).delete()
    codes = recovery_codes(user, click)
    Factor.objects.bulk_create(Factor(user=user, kind=Kind.RECOVERY, secret=hashed(_bare(code))) for code in codes)
    audit_account(user, user, after=say("Made new recovery codes."))


def use_code(*, user: User, code: str) -> str:
    """An app's or a recovery code, each of which works once. Returns its kind."""
    for seconds, most in TRIES.items():
        if counters.count(_tries_of(user, seconds), seconds) > most:
            raise Refusal(say("There have been too many wrong codes. Try again later, or ask the site's admin."))

    kind = _use_up(user, code)
    if kind is None:
        raise Refusal(WRONG_CODE, field="code")
    _forget_tries(user)
    return kind


def _use_up(user: User, code: str) -> str | None:
    if user.factors.filter(kind=Kind.RECOVERY, secret=hashed(_bare(code))).delete()[0]:
        audit_account(user, user, after=say("Signed in with a recovery code."))
        return Kind.RECOVERY
    for app in user.factors.filter(kind=Kind.APP):
        step = _time_step_of(app.secret, code)
        if step and user.factors.filter(pk=app.pk, counter__lt=step).update(counter=step):
            return Kind.APP
    return None


def count_use(*, passkey: Factor, counter: int) -> None:
    Factor.objects.filter(pk=passkey.pk).update(counter=counter)


def _time_step_of(seed: str, code: str) -> int | None:
    """Her phone's clock may be a step ahead or behind."""
    app = pyotp.TOTP(seed)
    now = app.timecode(timezone.now())
    steps = (now - 1, now, now + 1)
    return next((step for step in steps if constant_time_compare(app.generate_otp(step), _bare(code))), None)


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _tries_of(user: User, seconds: int) -> str:
    return f"codes {user.pk} {seconds}"


def _forget_tries(user: User) -> None:
    for seconds in TRIES:
        counters.forget(_tries_of(user, seconds))
