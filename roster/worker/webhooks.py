"""One webhook's message, signed as the Standard Webhooks specification has it. It does not touch the database."""

import base64
import hmac

from django.utils import timezone

from roster.actions.webhooks import is_listed
from roster.models.connections import SECRET_PREFIX
from roster.models.mail import Letter
from roster.worker.failure import Failure
from roster.worker.posting import post

FINAL = (410,)  # any other refusal may be mended


def hand_over(letter: Letter) -> Failure | None:
    """None if the receiver took it."""
    assert letter.delivery
    webhook = letter.delivery.webhook
    if not is_listed(webhook.url):
        return Failure("UnlistedHost", "Its host is not in WARDROSTER_WEBHOOK_HOSTS.", is_final=True)

    message_id = f"msg_{letter.delivery.message_id.hex}"
    sent_at = str(int(timezone.now().timestamp()))
    key = base64.b64decode(webhook.secret.removeprefix(SECRET_PREFIX))
    signature = hmac.digest(key, f"{message_id}.{sent_at}.{letter.body}".encode(), "sha256")
    headers = {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": sent_at,
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
    return post(webhook.url, letter.body.encode(), headers, final=FINAL)
