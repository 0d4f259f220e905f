"""The one shape of an error. A program can rely on its code, and the message is for a person."""

from enum import StrEnum

from django.http import JsonResponse
from pydantic import BaseModel, Field


class Code(StrEnum):
    MALFORMED = "malformed"
    UNAUTHORIZED = "unauthorized"
    FORBIDDEN = "forbidden"
    READ_ONLY = "read_only"
    NOT_FOUND = "not_found"
    METHOD_NOT_ALLOWED = "method_not_allowed"
    REFUSED = "refused"
    LOST_RACE = "lost_race"
    STALE = "stale"
    TOO_LARGE = "too_large"
    INVALID = "invalid"
    RATE_LIMITED = "rate_limited"
    SERVER_ERROR = "server_error"
    UNAVAILABLE = "unavailable"


STATUSES = {
    Code.MALFORMED: 400,
    Code.UNAUTHORIZED: 401,
    Code.FORBIDDEN: 403,
    Code.READ_ONLY: 403,
    Code.NOT_FOUND: 404,
    Code.METHOD_NOT_ALLOWED: 405,
    Code.REFUSED: 409,
    Code.LOST_RACE: 409,
    Code.STALE: 412,
    Code.TOO_LARGE: 413,
    Code.INVALID: 422,
    Code.RATE_LIMITED: 429,
    Code.SERVER_ERROR: 500,
    Code.UNAVAILABLE: 503,
}


class Fault(BaseModel):
    code: Code
    message: str
    field: str | None = Field(description="What is at fault, if one thing is, as in `times.3.end`.")


class ApiError(Exception):
    def __init__(self, code: Code, message: object, *, field: str = "", headers: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.fault = Fault(code=code, message=str(message), field=field or None)
        self.headers = headers

    @property
    def response(self) -> JsonResponse:
        body = {"error": self.fault.model_dump()}
        return JsonResponse(body, status=STATUSES[self.fault.code], headers=self.headers)
