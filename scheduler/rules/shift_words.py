"""How a rule's sentence names its shifts."""

from collections.abc import Iterable, Sequence

from scheduler import words
from scheduler.parts.groups import spelt_out
from scheduler.parts.references import (
    BUILT_IN_GROUPS,
    DOUBLES,
    GROUP_SIGN,
    LEAVE,
    LONG,
    NIGHTS,
    OFF,
    ON_CALL,
    PAST_MIDNIGHT,
    WORK,
)
from scheduler.wording import Vocabulary
from scheduler.words import Noun, Words, nouns, say, say_n

_TITLES = {OFF: say("a day off"), WORK: say("work"), LEAVE: say("leave")}
_EMPTY_GROUP_TITLES = {
    NIGHTS: say("night"),
    LONG: say("long"),
    PAST_MIDNIGHT: say("overnight"),
    ON_CALL: say("on-call"),
    DOUBLES: say("double"),
}


def shift_titles(ward: Vocabulary, codes: Iterable[str]) -> Words:
    """'Day or Night'."""
    return words.listed(each_title(ward, codes), "or", most=8)


def each_title(ward: Vocabulary, codes: Iterable[str]) -> list[Words]:
    """A ward's own group goes by its name, and a built-in one by the shifts that it holds."""
    titles: dict[str, Words] = {**_TITLES, **{shift.code: shift.title for shift in ward.shifts}}
    named: list[Words] = []
    for code in codes:
        if code in BUILT_IN_GROUPS:
            named += [titles[member] for member in ward.grouped_codes[code]] or [_EMPTY_GROUP_TITLES[code]]
        elif code.startswith(GROUP_SIGN):
            named.append(code.removeprefix(GROUP_SIGN))
        else:
            named.append(titles[code])
    return list(dict.fromkeys(named))


def holds_no_shift(ward: Vocabulary, codes: Sequence[str]) -> bool:
    """Whether they are groups, and all empty."""
    return bool(codes) and DOUBLES not in codes and not spelt_out(codes, ward.grouped_codes)


def shift_noun(ward: Vocabulary, codes: Sequence[str]) -> Noun:
    """'3 Night shifts', or the plain noun when no shift is singled out."""
    if not codes:
        return nouns.SHIFTS
    kind = shift_titles(ward, codes)
    return Noun(say_n("{count} {kind} shift", "{count} {kind} shifts", kind=kind), say("{kind} shifts", kind=kind))
