"""The engine's ways to spell things, for templates."""

from datetime import datetime

from django import template

from roster.models.units import Unit
from scheduler import words

register = template.Library()
register.filter("number", words.number)
register.filter("listed", words.listed)
register.filter("day", words.day)
register.filter("length_of_time", words.length)
register.filter("full_date", words.full_date)


@register.filter
def counted(value: float, nouns: str) -> str:
    """An irregular plural goes after a comma."""
    return words.counted(value, *nouns.split(","))


@register.filter
def size(value: float) -> str:
    return words.number(abs(value), 1)


@register.filter
def moment(when: datetime, unit: Unit) -> str:
    return unit.spell(when)


@register.filter
def hours(minutes: int) -> str:
    return words.number(minutes / 60)


@register.filter
def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    parts = [words.counted(amount, unit) for amount, unit in ((minutes, "minute"), (rest, "second")) if amount]
    return " ".join(parts) or "0 seconds"
