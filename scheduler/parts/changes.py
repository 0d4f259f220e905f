"""Facts that change on a day."""

from datetime import date
from typing import TYPE_CHECKING, Any, Self

from pydantic import MISSING, ConfigDict, Field, model_validator

from scheduler.parts.fields import Date, Fault, Part
from scheduler.words import say

MOST_CHANGES = 1000  # of one nurse, shift or contract
UNCHANGED: Any = MISSING  # the default of a change's key, for which null is a value like any other


class Change(Part):
    """From a day on, or until a day, the keys that it gives replace the part's own."""

    model_config = ConfigDict(serialize_by_alias=True)

    since: Date | None = Field(None, alias="from", description="The first day on which it holds.")
    until: Date | None = Field(None, description="In place of 'from': the last day on which it held.")

    @property
    def facts(self) -> dict[str, Any]:
        return {key: value for key, value in self if key not in ("since", "until") and value is not UNCHANGED}

    @model_validator(mode="after")
    def _has_one_day(self) -> Self:
        if (self.since is None) == (self.until is None):
            raise ValueError(say("a change needs either 'from' or 'until'"))
        return self


class Changing(Part):
    """Its own keys hold on the days that none of its changes reaches."""

    if TYPE_CHECKING:  # each kind declares its own, as its last key

        @property
        def changes(self) -> tuple[Change, ...]: ...

    def on(self, when: date) -> Self:
        """As it is on that day."""
        facts: dict[str, Any] = {}
        for change in self.changes:
            if change.since and change.since <= when:
                facts |= change.facts
        for change in reversed(self.changes):
            if change.until and when <= change.until:
                facts |= change.facts
        return self.model_copy(update=facts) if facts else self

    @property
    def days_of_change(self) -> list[date]:
        """Those on which it may differ from the day before."""
        return [date.fromordinal(_first_new_day(change)) for change in self.changes]

    def between(self, first: date, last: date) -> list[Self]:
        """Each state that it is in, from one day to another."""
        return [self.on(when) for when in (first, *self.days_of_change) if first <= when <= last]

    @model_validator(mode="after")
    def _changes_in_order(self) -> Self:
        places = [(change.since is not None, _first_new_day(change)) for change in self.changes]
        days = [day for _, day in places]
        if places != sorted(set(places)) or days != sorted(days):
            raise Fault("changes", say("list them in order of date, one to a day, and any with 'until' first"))

        for change in self.changes:
            when = change.since or change.until
            assert when is not None
            try:
                self.on(when).check_state()
            except ValueError as error:
                raise Fault("changes", say("on {day}, {fault}", day=str(when), fault=error.args[0])) from None
        return self

    def check_state(self) -> None:
        """Raises ValueError if its keys do not go together."""


def _first_new_day(change: Change) -> int:
    if change.until:
        return change.until.toordinal() + 1
    assert change.since is not None
    return change.since.toordinal()
