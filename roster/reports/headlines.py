"""The few plain figures above a roster's grid."""

from typing import NamedTuple

from scheduler import words
from scheduler.asking import Quality, Spread

FAIR_GAP = 1.5  # from anyone's share of nights or weekends
GOOD_SHARE_OF_WISHES = 0.75


class Headline(NamedTuple):
    title: str
    figure: str
    detail: str
    state: str  # "met", "missed" or "broken"


def headlines(quality: Quality) -> list[Headline]:
    """A ward with no nights, say, gets no figure for them."""
    found = []
    if quality.has_cover:
        found.append(_cover(quality))
    if quality.wishes:
        found.append(_wishes(quality))
    if quality.nights:
        found.append(_spread("Nights", quality.nights))
    if quality.weekends:
        found.append(_spread("Weekends", quality.weekends))
    found.append(_tiring(quality))
    return found


def _cover(quality: Quality) -> Headline:
    if quality.short_of_minimum:
        return Headline(
            "Cover", f"{words.counted(quality.short_of_minimum, 'place')} short", "of the minimum", "broken"
        )
    if quality.short_of_desired:
        return Headline(
            "Cover", f"{words.counted(quality.short_of_desired, 'place')} short", "of what is wanted", "missed"
        )
    return Headline("Cover", "Full", "on every day", "met")


def _wishes(quality: Quality) -> Headline:
    share = quality.wishes_granted / quality.wishes
    detail = f"{quality.wishes_granted:,} of {quality.wishes:,}"
    percent = 100 * quality.wishes_granted // quality.wishes  # so that 100% means all
    return Headline("Wishes granted", f"{percent}%", detail, "met" if share >= GOOD_SHARE_OF_WISHES else "missed")


def _spread(title: str, spread: Spread) -> Headline:
    figure = f"{spread.most} each" if spread.fewest == spread.most else f"{spread.fewest} to {spread.most} each"
    gap = words.number(spread.widest_gap, 1)
    if spread.widest_gap <= FAIR_GAP:
        return Headline(title, figure, f"all within {gap} of a fair share" if gap != "0" else "a fair share", "met")
    return Headline(title, figure, f"someone is {gap} from a fair share", "missed")


def _tiring(quality: Quality) -> Headline:
    if not quality.tiring:
        return Headline("Tiring patterns", "None", "in rest or runs", "met")
    counts = [words.counted(count, *pattern.value) for pattern, count in quality.tiring.items()]
    return Headline("Tiring patterns", f"{sum(quality.tiring.values())} in all", ", ".join(counts), "missed")
