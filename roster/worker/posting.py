"""One POST over HTTP, to a push service, the gateway for texts or a webhook."""

from collections.abc import Container
from http.client import HTTPException, responses
from typing import Any
from urllib.error import HTTPError
from urllib.request import HTTPRedirectHandler, Request, build_opener

from roster.models.mail import LONGEST_ERROR
from roster.worker.failure import Failure

ANSWER_SECONDS = 10


class _NoRedirects(HTTPRedirectHandler):
    """A redirect could lead to an address that nobody has checked."""

    def redirect_request(self, *details: Any, **more: Any) -> None:
        return None


def post(
    url: str, body: bytes, headers: dict[str, str], *, final: Container[int], gone: Container[int] = ()
) -> Failure | None:
    """None if the server took it. `final` and `gone` are statuses. Its words may quote a secret, and are dropped."""
    request = Request(url, body, {"User-Agent": "Wardroster", **headers}, method="POST")
    try:
        build_opener(_NoRedirects).open(request, timeout=ANSWER_SECONDS).close()
    except HTTPError as answer:
        answer.close()
        status = f"{answer.code} {responses.get(answer.code, '')}".strip()
        pause = answer.headers.get("Retry-After", "")
        seconds = int(pause) if pause.isdecimal() and len(pause) < 6 else 0
        return Failure(status, status, answer.code in final, is_device_gone=answer.code in gone, wait_seconds=seconds)
    except OSError as error:
        kind = type(error).__name__
        return Failure(kind, f"{kind}: {error}"[:LONGEST_ERROR], is_final=False)
    except (HTTPException, ValueError) as error:
        kind = type(error).__name__
        return Failure(kind, kind, is_final=False)
    return None
