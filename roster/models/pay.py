"""A unit's pay rules, with those that they replaced."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field, SerializerFunctionWrapHandler, WrapSerializer

from roster.models.history import A_DAY
from scheduler.parts.fields import Part
from scheduler.parts.pay import PayRules


class FormerPay(Part):
    until: date
    rules: PayRules  # with nothing set, they followed the unit's rules


class ChangedPay(PayRules):
    """The latest rules. Only the unit's column writes the earlier ones out, so no ward carries them on."""

    earlier: tuple[FormerPay, ...] = Field(exclude=True)


def _with_earlier(rules: PayRules, write: SerializerFunctionWrapHandler) -> Any:
    stored = write(rules)
    if isinstance(rules, ChangedPay):
        stored["earlier"] = [each.model_dump(mode="json", exclude_unset=True) for each in rules.earlier]
    return stored


StoredPay = Annotated[ChangedPay | PayRules, WrapSerializer(_with_earlier)]


def pay_steps(stored: PayRules) -> dict[date, PayRules]:
    """Each set of rules by its first day, in order. The first is by date.min."""
    if not isinstance(stored, ChangedPay):
        return {date.min: stored}
    firsts = [date.min, *(each.until + A_DAY for each in stored.earlier)]
    latest = PayRules(**stored.model_dump(exclude_unset=True))
    return dict(zip(firsts, [*(each.rules for each in stored.earlier), latest], strict=True))


def with_pay_from(stored: PayRules, since: date, rules: PayRules) -> PayRules:
    """The column's value once `rules` hold from that day on."""
    kept = {day: each for day, each in pay_steps(stored).items() if day < since}
    if kept and kept[max(kept)].model_fields_set and kept[max(kept)] == rules:
        since = max(kept)
        del kept[since]
    if not kept:
        return rules

    lasts = [day - A_DAY for day in [*kept, since][1:]]
    earlier = tuple(FormerPay(until=last, rules=each) for last, each in zip(lasts, kept.values(), strict=True))
    return ChangedPay(**rules.model_dump(), earlier=earlier)
