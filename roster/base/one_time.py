"""Secrets that are shown once, and of which only a hash is stored."""

import hashlib
import secrets

from django.utils.crypto import salted_hmac


def secret_for(purpose: str, owner: object, click: str = "") -> str:
    """64 hex digits. `click` is a random text that stands for one press of a button: a second gets the same secret."""
    return salted_hmac(purpose, f"{owner} {click or secrets.token_hex()}", algorithm="sha256").hexdigest()


def hashed(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
