"""WebAuthn: what a browser is asked, and the check of its answer."""

import json
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

import webauthn
from django.http import HttpRequest
from webauthn.helpers import base64url_to_bytes, bytes_to_base64url, parse_authentication_credential_json
from webauthn.helpers.exceptions import WebAuthnException
from webauthn.helpers.structs import PublicKeyCredentialDescriptor

from roster.actions.factors import count_use
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.signing_in import Factor
from roster.web import devices
from roster.web.pages import site_url
from scheduler.words import say

NOT_ACCEPTED = say("That passkey was not accepted. Try again, or use another way.")
_UNSOUND = (WebAuthnException, ValueError, TypeError, LookupError, RecursionError)


def are_possible(request: HttpRequest) -> bool:
    """A browser makes none for an address that is a number."""
    try:
        ip_address(_host(request))
    except ValueError:
        return True
    return False


def how_to_make(request: HttpRequest, user: User, challenge: bytes) -> dict[str, Any]:
    options = webauthn.generate_registration_options(
        rp_id=_host(request),
        rp_name="Wardroster",
        user_id=str(user.pk).encode(),
        user_name=user.username,
        challenge=challenge,
        exclude_credentials=_hers(user),
    )
    return json.loads(webauthn.options_to_json(options))


def made(request: HttpRequest, answer: str, challenge: bytes) -> Factor:
    """It is not saved."""
    try:
        checked = webauthn.verify_registration_response(credential=answer, **_expected(request, challenge))
    except _UNSOUND:
        raise Refusal(NOT_ACCEPTED) from None
    return Factor(
        kind=Factor.Kind.PASSKEY,
        system=devices.system_of(request),
        passkey_id=bytes_to_base64url(checked.credential_id),
        secret=bytes_to_base64url(checked.credential_public_key),
        counter=checked.sign_count,
    )


def how_to_use(request: HttpRequest, user: User, challenge: bytes) -> dict[str, Any] | None:
    """None if she has none."""
    if not (hers := _hers(user)):
        return None
    options = webauthn.generate_authentication_options(
        rp_id=_host(request), challenge=challenge, allow_credentials=hers
    )
    return json.loads(webauthn.options_to_json(options))


def check_use(request: HttpRequest, user: User, answer: str, challenge: bytes) -> None:
    try:
        credential = parse_authentication_credential_json(answer)
        passkey = user.factors.filter(kind=Factor.Kind.PASSKEY, passkey_id=bytes_to_base64url(credential.raw_id))[0]
        checked = webauthn.verify_authentication_response(
            credential=credential,
            credential_public_key=base64url_to_bytes(passkey.secret),
            credential_current_sign_count=passkey.counter,
            **_expected(request, challenge),
        )
    except _UNSOUND:
        raise Refusal(NOT_ACCEPTED) from None
    count_use(passkey=passkey, counter=checked.new_sign_count)


def _expected(request: HttpRequest, challenge: bytes) -> dict[str, Any]:
    return {"expected_challenge": challenge, "expected_rp_id": _host(request), "expected_origin": site_url(request)}


def _host(request: HttpRequest) -> str:
    return urlsplit(site_url(request)).hostname or ""


def _hers(user: User) -> list[PublicKeyCredentialDescriptor]:
    ids = user.factors.filter(kind=Factor.Kind.PASSKEY).values_list("passkey_id", flat=True)
    return [PublicKeyCredentialDescriptor(id=base64url_to_bytes(each)) for each in ids]
