"""What a command's argument names."""

from django.core.management import CommandError

from roster.models.accounts import User


def account_named(username: str, **kind: bool) -> User:
    """In any letter case, as for signing in."""
    accounts = User.objects.filter(is_active=True, **kind)
    found = list(accounts.filter(username=username) or accounts.filter(username__iexact=username))
    if len(found) != 1:
        raise CommandError(f"There is no account “{username}”.", returncode=2)
    return found[0]
