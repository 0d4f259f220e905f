"""Rows whose facts change from a day. The columns hold the latest values, and `history` those that came before."""

import copy
from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from django.db import models
from pydantic import TypeAdapter

from roster.base.refusal import Refusal
from roster.models.shaped import BY_NAME, shaped
from scheduler import words
from scheduler.words import say

A_DAY = timedelta(days=1)
Steps = dict[date, Any]  # one fact's values, each by its first day and in order. The first is by date.min.


class Timing(NamedTuple):
    """When a change holds, and why it is made."""

    since: date = date.min
    shown: date = date.max  # the day whose facts she was looking at. The days after its stretch stay as they are.
    reason: str = ""
    is_chosen: bool = False  # whether she picked the day herself
    is_correction: bool = False
    until: date = date.max  # the last day of a change that is only for a time
    overrules: date = date.min  # changes that are due up to this day give way. At any later one, this one ends.
    is_by_hand: bool = False  # then she can be told that it would do nothing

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

    @property
    def dated_values(self) -> list[Any]:
        return [getattr(self, name) for name in self.DATED]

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
        """Sets its attributes, the dated ones from a day until their next change. A new row has no past."""
        shown = self.on(max(timing.since, timing.shown))
        dated = {name: value for name, value in facts.items() if name in self.DATED and self.pk}
        for name in facts.keys() - dated.keys():
            setattr(self, name, facts[name])

        olds = {name: getattr(shown, name) for name in dated}
        changed = [name for name in dated if not _is_same(olds[name], dated[name])]
        if dated and not changed:
            self.check_no_move_is_meant(timing)
        for name in changed:
            self._change_fact(name, olds[name], dated[name], timing)

    def check_no_move_is_meant(self, timing: Timing) -> None:
        """For a form on which she has changed the day, and nothing that has one."""
        if not (timing.is_by_hand and timing.is_chosen):
            return
        passed = min(timing.since, self.unit.today())  # type: ignore[attr-defined]
        days = {former.until + A_DAY for former in self.history if former.fact != "archived"}
        if days and passed < max(days) != timing.since:
            text = say(
                "You have chosen a day, but changed nothing that holds from one. To give the change of {day} another"
                " day, press “Move or call off” beside it. Otherwise leave this day as it was."
            )
            raise Refusal(text.having(day=words.full_date(max(days))), field="holds_from")

    def plans_lost_since(self, former: Self, after: date) -> list[date]:
        """The days, after that one, of the changes that it had and that no longer happen as they were to."""
        lost = set()
        for name in self.DATED:
            for (_, old), (day, new) in pairwise(former.steps(name).items()):
                now = getattr(self.on(day), name)
                if day > after and not _is_same(now, self._carried_over(now, old, new)):
                    lost.add(day)
        return sorted(lost)

    def room_to_move(self, day: date) -> tuple[date, date]:
        """The first and last day to which that day's change can move, without passing another of the same facts."""
        days = {each for name in self._changing_on(day) for each in self.steps(name)} - {date.min}
        first = max((each + A_DAY for each in days if each < day), default=date.min)
        return first, min((each - A_DAY for each in days if each > day), default=date.max)

    def move(self, day: date, to: date | None) -> None:
        """Moves that day's change. With None, it is called off, and later changes stay."""
        for name in self._changing_on(day):
            steps = self.steps(name)
            old = getattr(self.on(day - A_DAY), name)
            new = steps.pop(day)
            if to:
                steps[to] = new
            elif isinstance(new, list):
                steps |= {later: self._carried_over(value, new, old) for later, value in steps.items() if later > day}
            self.rewrite(name, steps)

    def first_difference(self, other: Self) -> date | None:
        days = sorted({date.min, *self.days_of_change, *other.days_of_change})
        return next((day for day in days if not self.is_as(other, day)), None)

    def is_as(self, other: Self, day: date) -> bool:
        return all(map(_is_same, self.on(day).dated_values, other.on(day).dated_values))

    def _changing_on(self, day: date) -> list[str]:
        return [former.fact for former in self.history if former.until + A_DAY == day]

    def _change_fact(self, name: str, old: Any, new: Any, timing: Timing) -> None:
        days = {timing.since, *self.steps(name)}
        if timing.until < date.max:
            days.add(timing.until + A_DAY)
        stored = {day: getattr(self.on(day), name) for day in sorted(days)}
        last = max(timing.since, min(timing.shown, timing.until))

        steps = dict(stored)
        previous = timing.since
        for day in (day for day in stored if timing.since <= day <= last):
            if day == timing.since or day <= timing.overrules:
                steps[day] = self._carried_over(stored[day], old, new)
            else:  # what was planned for that day still happens, on top of hers
                steps[day] = self._carried_over(steps[previous], stored[previous], stored[day])
            previous = day

        planned = [day for day in self.steps(name) if day > timing.since]
        if timing.is_by_hand and planned and all(_is_same(steps[day], stored[day]) for day in stored):
            text = say(
                "That is already so, until the change of {day}. To undo that, press “Move or call off” beside it."
            )
            raise Refusal(text.having(day=words.full_date(planned[0])), field="holds_from")
        self.rewrite(name, steps)

    def _carried_over(self, value: Any, old: Any, new: Any) -> Any:
        """What some day's value becomes, when she has changed the one that she saw from `old` to `new`."""
        if isinstance(new, list):  # such as her skills, each of which comes and goes by itself
            kept = [item for item in value if item in new or item not in old]
            return kept + [item for item in new if item not in old and item not in value]
        return new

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
