"""What the endpoints' messages share: paging, spans of days, and strictness."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, Generic, Self, TypeVar

from django.db.models import Q, QuerySet, TextChoices
from pydantic import BaseModel, ConfigDict, Field, model_validator

from scheduler.parts.fields import Date

T = TypeVar("T")
LONGEST_ID = 10**12  # in a cursor, the rest is the day
IF_MATCH = {"parameters": [{"in": "header", "name": "If-Match", "schema": {"type": "string"}, "required": False}]}


def one_of(choices: type[TextChoices], description: str | None = None) -> Any:
    """A field that lists its values in place. As types, two enumerations of one name would share a description."""
    return Field(description=description, json_schema_extra={"enum": list(choices.values)})


class Sent(BaseModel):
    """A misspelt key is never ignored."""

    model_config = ConfigDict(extra="forbid")


class Page(BaseModel, Generic[T]):
    items: list[T]
    next: str | None = Field(description="The `cursor` for the next page, if there is one.")


class Paging(BaseModel):
    limit: int = Field(100, ge=1, le=1000)
    cursor: str = Field("0", pattern=r"^[0-9]{1,18}$", description="The `next` of the page before.")

    def of_rows(self, rows: QuerySet[Any], shown: Callable[[Any], Any], *, by_day: str = "") -> dict[str, Any]:
        """In order of id, or of that date and then id. A row that comes or goes meanwhile moves no other."""
        day, pk = divmod(int(self.cursor), LONGEST_ID)
        if by_day:
            since = date.fromordinal(max(day, 1))
            rows = rows.filter(Q(**{f"{by_day}__gt": since}) | Q(**{by_day: since}, pk__gt=pk)).order_by(by_day, "pk")
        else:
            rows = rows.filter(pk__gt=pk).order_by("pk")

        found = list(rows[: self.limit + 1])
        following = None
        if len(found) > self.limit:
            last = found[self.limit - 1]
            following = str(last.pk + (getattr(last, by_day).toordinal() * LONGEST_ID if by_day else 0))
        return {"items": list(map(shown, found[: self.limit])), "next": following}

    def of_list(self, items: Sequence[Any], shown: Callable[[Any], Any]) -> dict[str, Any]:
        """For one that never changes."""
        end = int(self.cursor) + self.limit
        following = str(end) if end < len(items) else None
        return {"items": list(map(shown, items[int(self.cursor) : end])), "next": following}


class Days(Paging):
    first: Date | None = Field(None, description="The first day. Without one, it is today in the unit.")
    last: Date | None = Field(None, description="The last day. Without one, there is no end.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first and self.last and self.last < self.first:
            raise ValueError("`last` is before `first`")
        return self

    def span(self, today: date) -> tuple[date, date]:
        return self.first or today, self.last or date.max
