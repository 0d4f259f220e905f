"""Coordinators and directors. The site's own audit trail tells of each change."""

from django.db import transaction

from roster.actions.accounts import hand_out_password_path
from roster.actions.audit import Subject, audit_account, audit_facts, known_as
from roster.base.refusal import Refusal
from roster.models.accounts import SiteRole, User
from roster.reports.facts import NONE, Facts
from roster.store.locks import locked_users
from scheduler.words import Words, say

TITLES: dict[str, Words] = {"": NONE, SiteRole.COORDINATOR: say("coordinator"), SiteRole.DIRECTOR: say("director")}


@transaction.atomic
def set_site_role(*, user: User | None, owner: User, role: str) -> None:
    """A blank role takes hers away."""
    accounts = User.objects.filter(pk=owner.pk)
    for account in locked_users(accounts):
        accounts.update(site_role=role)
        title = say("role in the site")
        before: Facts = {title: TITLES[account.site_role]}
        audit_facts(user, None, Subject.ROLES, known_as(account), before, {title: TITLES[role]})


@transaction.atomic
def create_account(*, user: User, username: str, email: str, role: str) -> User:
    """For someone who is in no unit. It has no password until she follows a link."""
    if User.objects.filter(username__iexact=username).exists():
        raise Refusal(say("Another account has this username."), field="username")
    owner = User.objects.create_user(username, email)
    audit_account(user, owner, before=say("No account."), after=say("An account."))
    set_site_role(user=user, owner=owner, role=role)
    return owner


@transaction.atomic
def make_password_path(*, user: User, owner: User) -> str:
    audit_account(user, owner, after=say("Made a password link."))
    return hand_out_password_path(user=user, owner=owner)
