"""The few plain figures above a roster's grid."""

from typing import NamedTuple

from scheduler import words
from scheduler.asking import Quality, Spread
from scheduler.words import Words, say, say_n

FAIR_GAP = 1.5  # from anyone's share of nights or weekends
GOOD_SHARE_OF_WISHES = 0.75


class Headline(NamedTuple):
    title: Words
    figure: Words
    detail: Words
    state: str  # "met", "missed" or "broken"


def headlines(quality: Quality) -> list[Headline]:
    """A ward with no nights, say, gets no figure for them."""
    found = []
    if quality.has_cover:
        found.append(_cover(quality))
    if quality.wishes:
        found.append(_wishes(quality))
    if quality.nights:
        found.append(_spread(say("Nights"), quality.nights))
    if quality.weekends:
        found.append(_spread(say("Weekends"), quality.weekends))
    found.append(_tiring(quality))
    return found


def _cover(quality: Quality) -> Headline:
    title = say("Cover")
    short = say_n("{count} place short", "{count} places short")
    if quality.short_of_minimum:
        return Headline(title, short.having(count=quality.short_of_minimum), say("of the minimum"), "broken")
    if quality.short_of_desired:
        return Headline(title, short.having(count=quality.short_of_desired), say("of what is desired"), "missed")
    return Headline(title, say("Full"), say("on every day"), "met")


def _wishes(quality: Quality) -> Headline:
    share = quality.wishes_granted / quality.wishes
    detail = say("{granted} of {asked}", granted=quality.wishes_granted, asked=quality.wishes)
    percent = words.percent(100 * quality.wishes_granted // quality.wishes / 100)  # so that 100% means all
    return Headline(say("Wishes granted"), percent, detail, "met" if share >= GOOD_SHARE_OF_WISHES else "missed")


def _spread(title: Words, spread: Spread) -> Headline:
    figure = say("{fewest} to {most} each", fewest=spread.fewest, most=spread.most)
    if spread.fewest == spread.most:
        figure = say("{amount} each", amount=spread.most)

    gap = round(spread.widest_gap, 1)
    if spread.widest_gap > FAIR_GAP:
        return Headline(title, figure, say("someone is {gap} from a fair share", gap=gap), "missed")
    detail = say("all within {gap} of a fair share", gap=gap) if gap else say("a fair share")
    return Headline(title, figure, detail, "met")


def _tiring(quality: Quality) -> Headline:
    title = say("Tiring patterns")
    if not quality.tiring:
        return Headline(title, say("None"), say("in rest or runs"), "met")
    counts = words.joined(pattern.counted(count) for pattern, count in quality.tiring.items())
    return Headline(title, say("{amount} in all", amount=sum(quality.tiring.values())), counts, "missed")
