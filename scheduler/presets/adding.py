"""A ward with some presets' rules beside its own."""

from collections.abc import Callable, Sequence

from scheduler import words
from scheduler.errors import InputError
from scheduler.parts.staff import Who
from scheduler.presets import presets
from scheduler.presets.licensed import likely_licensed, with_any_of
from scheduler.rules import AnyRule
from scheduler.ward import MOST_RULES, Ward


def with_presets(
    ward: Ward, keys: Sequence[str], *, licensed: Sequence[str] = (), on_note: Callable[[str], None] = lambda note: None
) -> Ward:
    """A pay period starts with the ward's own, or else with the roster. `licensed` are the skills of a ratio."""
    rules = list(ward.rules)
    who = _licensed(ward, licensed)
    for key in dict.fromkeys(keys):
        if key not in presets():
            raise InputError(f"There is no preset {key!r}; {words.hint(key, list(presets()), most=30)!s}")
        preset = presets()[key]
        if preset.needs_licensed and not licensed:
            on_note(f"{preset.name}: the ratio counts {_counted(who)}. Name the skills that count with --licensed.")

        fitted, _ = preset.fitted(ward.shifts, ward.contracts, ward.pay.anchor or ward.period.start, who)
        for rule in fitted:
            if not any(_says_the_same(rule, other) for other in rules):
                name = _free_name(rule.name, preset.name, {other.name for other in rules})
                rules.append(rule.model_copy(update={"name": name}))

    if len(rules) > MOST_RULES:
        raise InputError(f"With those presets the ward has {len(rules):,} rules, and the limit is {MOST_RULES:,}")
    return ward.model_copy(update={"rules": tuple(rules)})


def _licensed(ward: Ward, chosen: Sequence[str]) -> Who:
    known = [skill.name for skill in ward.skills]
    for name in chosen:
        if name not in known:
            raise InputError(f"The ward has no skill {name!r}; {words.hint(name, known)!s}")
    return with_any_of(chosen, ward.skills) if chosen else likely_licensed(ward.skills)


def _counted(who: Who) -> str:
    return "everyone" if who == Who() else f"only {who.phrase(str)!s}"


def _says_the_same(rule: AnyRule, other: AnyRule) -> bool:
    labels = {"name", "source", "locked"}
    return rule.model_dump(exclude=labels) == other.model_dump(exclude=labels)


def _free_name(name: str, preset: str, taken: set[str]) -> str:
    """The ward's own rule of that name may say less, so the preset's is added all the same."""
    names = [name, f"{name} ({preset})", *(f"{name} ({number})" for number in range(2, len(taken) + 3))]
    return next(each for each in names if each not in taken)
