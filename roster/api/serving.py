"""What is done around every endpoint: the token, the limits, the transaction, the ETag and the errors."""

import logging
from collections.abc import Callable
from functools import partial

from django.core.exceptions import DisallowedHost, SuspiciousOperation
from django.core.signals import got_request_exception
from django.db import InterfaceError, OperationalError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import resolve
from django.utils.cache import add_never_cache_headers, get_conditional_response, set_response_etag
from ninja.errors import HttpError, ValidationError

from roster.actions.tokens import use_token
from roster.api.errors import ApiError, Code
from roster.base.disk import disk_fault
from roster.base.rate_limits import WAIT_SECONDS, excess_of
from roster.base.refusal import Refusal
from roster.store.locks import LOST_RACE, at_one_moment, is_lost_race

DESCRIPTION_ROUTE = "api-description"  # it needs no token
LARGEST_BODY = 256 * 2**10

log = logging.getLogger(__name__)


class ServeApi:
    """It answers by itself, so no session, cookie or page has any part in the API."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._pages = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not request.path_info.startswith("/api/"):
            return self._pages(request)
        try:
            response = _answer(request)
        except Exception as exception:
            response = _as_error(request, exception).response
        add_never_cache_headers(response)
        return response


def _answer(request: HttpRequest) -> HttpResponse:
    request.get_host()  # refuses a host that is not ours
    route = request.resolver_match = resolve(request.path_info)
    if route.url_name != DESCRIPTION_ROUTE:
        _admit(request)

    call = partial(route.func, request, *route.args, **route.kwargs)
    with at_one_moment() if request.method == "GET" else transaction.atomic():
        response = call()
    if response.status_code == 405:
        message = f"This address takes {response['Allow']}."
        raise ApiError(Code.METHOD_NOT_ALLOWED, message, headers={"Allow": response["Allow"]})
    if request.method != "GET":
        return response

    if "ETag" not in response:
        set_response_etag(response)
    check_revision(request, response["ETag"], is_read=True)
    return get_conditional_response(request, response["ETag"], response=response)  # type: ignore[return-value]


def _admit(request: HttpRequest) -> None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    token = use_token(secret.strip()) if scheme.lower() == "bearer" else None
    if token is None:
        message = "Send “Authorization: Bearer TOKEN”, with a token that has not expired or been revoked."
        raise ApiError(Code.UNAUTHORIZED, message, headers={"WWW-Authenticate": "Bearer"})
    request.user = token.user

    if excess := excess_of(token.user_id, "requests"):
        raise ApiError(Code.RATE_LIMITED, excess, headers={"Retry-After": str(WAIT_SECONDS)})
    if token.is_read_only and request.method not in ("GET", "HEAD", "OPTIONS"):
        raise ApiError(Code.READ_ONLY, "This token can only read.")
    length = request.headers.get("Content-Length", "")
    if length.isdecimal() and int(length) > LARGEST_BODY:
        raise ApiError(Code.TOO_LARGE, f"A request can have {LARGEST_BODY // 2**10} kB at most.")


def check_revision(request: HttpRequest, etag: str | None, *, is_read: bool = False) -> None:
    """Keeps If-Match, and If-None-Match on a write. With no `etag`, there is no such thing yet."""
    verdict = get_conditional_response(request, etag)
    if verdict and not (is_read and verdict.status_code == 304):
        raise ApiError(Code.STALE, "It is not at that revision. Read it again.")


def _as_error(request: HttpRequest, exception: Exception) -> ApiError:
    if isinstance(exception, ApiError):
        return exception
    if isinstance(exception, Refusal):
        return ApiError(Code.REFUSED, exception, field=exception.field)
    if isinstance(exception, ValidationError):
        return _invalid(exception)
    if isinstance(exception, Http404):
        return ApiError(Code.NOT_FOUND, "There is no such thing, or this token does not reach it.")
    if isinstance(exception, DisallowedHost):
        return ApiError(Code.MALFORMED, "The site does not answer to that host name.")
    if isinstance(exception, HttpError | SuspiciousOperation):
        return ApiError(Code.MALFORMED, "The request cannot be read. A body must be JSON.")
    if is_lost_race(exception):
        return ApiError(Code.LOST_RACE, LOST_RACE)

    got_request_exception.send(sender=None, request=request)
    log.error("%s failed", request.path, exc_info=exception)
    if disk_fault(exception) or isinstance(exception, OperationalError | InterfaceError):
        return ApiError(Code.UNAVAILABLE, "The site cannot use its database just now. Try again later.")
    return ApiError(Code.SERVER_ERROR, "The site failed on that, and has saved nothing. Its log has the cause.")


def _invalid(exception: ValidationError) -> ApiError:
    first = exception.errors[0]
    source, *place = first["loc"]
    if source == "body":
        place = place[1:]  # that is the name of the endpoint's argument
    field = ".".join(map(str, place))
    cause = first["msg"].removeprefix("Value error, ")
    return ApiError(Code.INVALID, f"{field or source}: {cause}", field=field)
