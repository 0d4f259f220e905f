"""Rows whose facts change from a day. The columns hold the latest values, and `history` those that came before."""

import copy
from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from django.db import models
from pydantic import TypeAdapter

from roster.models.shaped import BY_NAME, shaped

A_DAY = timedelta(days=1)
Steps = dict[date, Any]  # one fact's values, each by its first day and in order. The first is by date.min.


class Timing(NamedTuple):
    """When a change holds, and why it is made."""

    since: date = date.min
    shown: date = date.max  # the day whose facts she was looking at. A change that is due after it stays.
    reason: str = ""
    is_chosen: bool = False  # whether she picked the day herself

    @property
    def first_day(self) -> date | None:
        return None if self.since == date.min else self.since


class Former(NamedTuple):
    fact: str
    until: date
    value: Any  # as JSON


class Dated(models.Model):
    DATED: ClassVar[dict[str, Any]]  # the type of each attribute that has a history

    history = shaped(list[Annotated[Former, BY_NAME]], default=list, blank=True)

    objects = models.Manager()  # left implicit, it sends mypy's Django plugin round in circles

    class Meta:
        abstract = True

    @property
    def days_of_change(self) -> list[date]:
        return sorted({former.until + A_DAY for former in self.history})

    def on(self, day: date) -> Self:
        """As it is on that day. That may be a copy, which is never to be saved."""
        earlier = {former.fact: former for former in reversed(self.history) if day <= former.until}
        if not earlier:
            return self
        row = copy.copy(self)
        for name, former in earlier.items():
            setattr(row, name, self._read(former))
        return row

    def steps(self, name: str) -> Steps:
        formers = [former for former in self.history if former.fact == name]
        firsts = [date.min, *(former.until + A_DAY for former in formers)]
        return dict(zip(firsts, [*map(self._read, formers), getattr(self, name)], strict=True))

    def ever(self, name: str) -> list[Any]:
        return list(self.steps(name).values())

    def change(self, facts: Mapping[str, Any], timing: Timing) -> None:
        """Sets its attributes, the dated ones from a day. A new row has no past.

        If she picks an earlier day and changes nothing, the last change moves to that day.
        """
        shown = self.on(max(timing.since, timing.shown))
        dated = {name: value for name, value in facts.items() if name in self.DATED and self.pk}
        for name in facts.keys() - dated.keys():
            setattr(self, name, facts[name])

        changed = {name: getattr(shown, name) for name in dated if not _is_same(dated[name], getattr(shown, name))}
        days = [day for day in self.days_of_change if timing.since < day <= timing.shown]
        if timing.is_chosen and days and not changed:
            eve = self.on(days[-1] - A_DAY)
            moved = (former.fact for former in self.history if former.until == days[-1] - A_DAY)
            changed = {name: getattr(eve, name) for name in moved if name in dated}

        for name, old in changed.items():
            self.rewrite(name, _changed_steps(self.steps(name), old, dated[name], timing))

    def rewrite(self, name: str, steps: Steps) -> None:
        history = [former for former in self.history if former.fact != name]
        value = steps[date.min]
        for day, following in sorted(steps.items()):
            if not _is_same(value, following):
                stored = _adapter(type(self), name).dump_python(value, mode="json")
                history.append(Former(name, day - A_DAY, stored))
                value = following
        setattr(self, name, value)
        self.history = sorted(history, key=lambda former: (former.until, former.fact))

    def _read(self, former: Former) -> Any:
        return _adapter(type(self), former.fact).validate_python(former.value)


def _changed_steps(steps: Steps, old: Any, new: Any, timing: Timing) -> Steps:
    steps = steps | {timing.since: steps[max(day for day in steps if day <= timing.since)]}
    for day, value in steps.items():
        if not timing.since <= day <= max(timing.since, timing.shown):
            continue
        if isinstance(new, list):  # such as her skills, each of which comes and goes by itself
            kept = [item for item in value if item in new or item not in old]
            steps[day] = kept + [item for item in new if item not in old and item not in value]
        else:
            steps[day] = new
    return steps


def _is_same(one: Any, other: Any) -> bool:
    return set(one) == set(other) if isinstance(one, list) else one == other


@cache
def _adapter(model: type[Dated], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(model.DATED[name])


class Unarchived(models.Manager):
    def get_queryset(self) -> Any:
        return super().get_queryset().filter(archived=False)


class Archivable(models.Model):
    """One that earlier days need is archived in place of being deleted. Only `with_archived` then finds it.

    It comes first among a model's bases, so that its manager is the default one.
    """

    archived = models.BooleanField(default=False)

    objects = Unarchived()
    with_archived = models.Manager()  # noqa: DJ012 - it is no field

    class Meta:
        abstract = True


UNARCHIVED = models.Q(archived=False)
