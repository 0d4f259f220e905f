"""The identity provider, as the environment describes it."""

from dataclasses import dataclass

SITE_ADMIN = "admin"  # a key of `groups`, beside the site's roles


@dataclass(frozen=True)
class Provider:
    issuer: str
    client_id: str
    client_secret: str
    name: str  # as its button has it
    staff_claim: str  # blank if it vouches for no staff number
    groups_claim: str
    groups: dict[str, str]  # by a role, the group that gives it
