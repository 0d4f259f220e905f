"""Talking OpenID Connect with the identity provider. Authlib checks the state, the nonce and the token."""

import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import MismatchingStateError
from authlib.integrations.django_client import OAuth
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from joserfc.errors import JoseError
from requests import RequestException

from roster.actions.identities import Vouched
from roster.base.provider import Provider
from roster.base.refusal import Refusal
from roster.models.signing_in import LONGEST_SUBJECT
from roster.web.pages import site_url
from scheduler.words import say

ANSWER_SECONDS = 10
JUST_NOW_SECONDS = 300  # with room for a clock that is out
LONGEST_ADDRESS = 254
SEVERAL_FACTORS = "mfa"  # among the methods by which she signed in there (RFC 8176)

log = logging.getLogger(__name__)


def send_to_provider(request: HttpRequest, provider: Provider, *, asks_again: bool) -> HttpResponse:
    more = {"prompt": "login", "max_age": "0"} if asks_again else {}
    with _explained():
        return _client_of(provider).authorize_redirect(request, site_url(request) + reverse("provider-return"), **more)


def claims_from(request: HttpRequest, provider: Provider, *, was_asked_again: bool) -> Mapping[str, Any]:
    """Those of the signed token alone."""
    with _explained():
        claims = _client_of(provider).authorize_access_token(request).get("userinfo", {})
        subject = claims.get("sub")
        if not (isinstance(subject, str) and 0 < len(subject) <= LONGEST_SUBJECT and subject.isprintable()):
            raise ValueError("it gave no ID token with a subject")
        # Whoever is at her screen could have taken the question out of the address.
        if was_asked_again and time.time() - (claims.get("auth_time") or 0) > JUST_NOW_SECONDS:
            raise ValueError("its auth_time does not show that she signed in again")
        return claims


def vouched_in(claims: Mapping[str, Any], provider: Provider) -> Vouched:
    groups = _texts(claims.get(provider.groups_claim))
    numbers = _texts(claims.get(provider.staff_claim)) if provider.staff_claim else []
    names = [name for claim in ("preferred_username", "name") for name in _texts(claims.get(claim))]
    return Vouched(
        issuer=provider.issuer,
        subject=claims["sub"],
        username=names[0] if names else "",
        email=_verified_email(claims),
        staff_number=numbers[0].strip() if len(numbers) == 1 else "",
        roles={role: group in groups for role, group in provider.groups.items()},
    )


def has_second_step(claims: Mapping[str, Any]) -> bool:
    return SEVERAL_FACTORS in _texts(claims.get("amr"))


def _texts(claim: Any) -> list[str]:
    """A provider may give one value or a list, and a number as a number."""
    values = claim if isinstance(claim, list) else [claim]
    return [str(value) for value in values if type(value) in (str, int) and str(value).isprintable()]


def _verified_email(claims: Mapping[str, Any]) -> str:
    email = str(claims.get("email"))
    try:
        validate_email(email)
    except ValidationError:
        return ""
    return email if claims.get("email_verified") is True and len(email) <= LONGEST_ADDRESS else ""


def _client_of(provider: Provider) -> Any:
    return _client(provider.issuer, provider.client_id, provider.client_secret)


@cache  # with it, the provider's description and keys
def _client(issuer: str, client_id: str, client_secret: str) -> Any:
    return OAuth().register(
        "provider",
        issuer=issuer,
        client_id=client_id,
        client_secret=client_secret,
        server_metadata_url=f"{issuer.removesuffix('/')}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid profile email",
            "code_challenge_method": "S256",
            "default_timeout": ANSWER_SECONDS,
        },
    )


@contextmanager
def _explained() -> Iterator[None]:
    """The cause is for the log: anyone can put words into the address that she returns to."""
    try:
        yield
    except MismatchingStateError:
        raise Refusal(say("That sign-in has expired. Start it again.")) from None
    except RequestException as error:
        log.warning("The identity provider cannot be reached: %s", error)
        raise Refusal(say("The service for signing in does not answer. Try again in a moment.")) from None
    except (AuthlibBaseError, JoseError, RuntimeError, ValueError) as error:
        log.warning("A sign-in through the identity provider failed: %.300r", error)
        raise Refusal(say("That sign-in was not completed. Try again, or ask the site's admin.")) from None
