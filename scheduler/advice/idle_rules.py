"""Rules that do nothing, for want of something that they need."""

from collections.abc import Iterator

from scheduler import words
from scheduler.rules import covers
from scheduler.rules.count import Count
from scheduler.rules.weekends import Weekends
from scheduler.ward import Ward
from scheduler.words import Words, say


def idle_rules(ward: Ward) -> list[Words]:
    return [*_futile(ward), *_lacking_contracts(ward), *_out_of_step(ward), *_lacking_patients(ward)]


def _futile(ward: Ward) -> Iterator[Words]:
    for rule in ward.rules:
        if rule.enabled and (reason := rule.futility(ward, ward.period.days)):
            yield say("“{rule}” can do nothing: {reason}.", rule=rule.name, reason=reason)


def _lacking_contracts(ward: Ward) -> Iterator[Words]:
    counts = [rule for rule in ward.rules if isinstance(rule, Count) and rule.enabled]
    relative = [rule for rule in counts if rule.relative_to == "contract"]
    names = [n.name for n in ward.nurses if not n.contract and any(rule.who.covers(n) for rule in relative)]
    if names:
        yield say(
            "“{relative}” does not apply to those with no contract: {names}.",
            relative=relative[0].name,
            names=words.listed(names, most=4),
        )


def _out_of_step(ward: Ward) -> Iterator[Words]:
    if not ward.period.repeats:
        return
    for rule in ward.rules:
        if isinstance(rule, Weekends) and rule.enabled and rule.off and ward.period.days % (7 * rule.every):
            yield say(
                "“{rule}” comes round every {every} weeks, which does not fit this repeating period.",
                rule=rule.name,
                every=rule.every,
            )


def _lacking_patients(ward: Ward) -> Iterator[Words]:
    ratios = [need for rule in covers(ward.rules) for need in rule.needs if need.patients_per_nurse]
    counted = {code for need in ratios for codes in need.counted_shifts(ward).values() for code in codes}
    titles = [shift.title for shift in ward.shifts if shift.code in counted and shift.patients is None]
    if titles:
        yield say(
            "The ratio of patients asks for nobody on {titles} until Cover has its expected patients.",
            titles=words.listed(titles),
        )
