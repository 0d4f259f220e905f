"""What one account may send in a minute, to all processes. An address has no limit, since a hospital shares one."""

from roster.base import counters
from scheduler.words import Words, say, say_n

WAIT_SECONDS = 60
RATES = {"requests": 3000, "files": 60, "tries of a password": 10}
_COUNTED = {
    "requests": say_n("{count} request", "{count} requests"),
    "files": say_n("{count} file", "{count} files"),
    "tries of a password": say_n("{count} try of a password", "{count} tries of a password"),
}


def excess_of(account: object, kind: str) -> Words:
    """Counts one more. Says why it is too many, if it is."""
    if counters.count(f"{kind} {account}", WAIT_SECONDS) <= RATES[kind]:
        return ""
    amount = _COUNTED[kind].having(count=RATES[kind])
    return say("That is more than {amount} in a minute. Wait a minute, and try again.", amount=amount)
