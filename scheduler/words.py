"""Numbers, dates and lists, spelled the way a ward says them."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from difflib import get_close_matches
from fractions import Fraction

# Not strftime: messages must not depend on the machine's locale.
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTHS = tuple(name[:3] for name in MONTH_NAMES)


def number(value: float | Fraction, places: int = 2) -> str:
    text = f"{float(value):z,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def counted(value: float | Fraction, one: str, many: str | None = None) -> str:
    return f"{number(value)} {one if value == 1 else many or one + 's'}"


def listed(items: Iterable[str], joiner: str = "and", most: int | None = None) -> str:
    """'A, B and C'. Past `most` items, the rest are counted and not named."""
    names = list(items)
    if most is not None and len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    if len(names) <= 1:
        return "".join(names)
    return f"{', '.join(names[:-1])} {joiner} {names[-1]}"


def length(days: int) -> str:
    """'a week', '2 weeks' or '30 days'."""
    return counted(days, "day") if days % 7 else "a week" if days == 7 else counted(days // 7, "week")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def day(when: date) -> str:
    return f"{WEEKDAY_NAMES[when.weekday()][:3]} {when.day} {MONTHS[when.month - 1]}"


def full_date(when: date) -> str:
    return f"{when.day} {MONTHS[when.month - 1]} {when.year}"


def span(first: date, last: date) -> str:
    if first == last:
        return day(first)
    if (first.year, first.month) == (last.year, last.month):
        return f"{day(first).rsplit(' ', 1)[0]} – {day(last)}"
    return f"{day(first)} – {day(last)}"


def stretches(dates: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last date of each run of consecutive dates."""
    runs: list[tuple[date, date]] = []
    for when in sorted(set(dates)):
        if runs and when - runs[-1][1] == timedelta(days=1):
            runs[-1] = (runs[-1][0], when)
        else:
            runs.append((when, when))
    return runs


def days(dates: Iterable[date]) -> str:
    return listed((span(first, last) for first, last in stretches(dates)), most=6)


def hint(wrong: str, known: Sequence[str], most: int = 12) -> str:
    """What to write instead of a name that is not among the known ones."""
    folded = {name.casefold(): name for name in known}
    if close := get_close_matches(wrong.casefold().strip(), folded, n=1, cutoff=0.75):
        return f"did you mean {folded[close[0]]!r}?"
    return f"choose from {listed(known, 'or', most)}" if known else "none is defined"
