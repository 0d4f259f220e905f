"""Rules that do nothing, for want of something that they need."""

from collections.abc import Iterator

from scheduler import words
from scheduler.rules import covers
from scheduler.rules.count import Count
from scheduler.rules.weekends import Weekends
from scheduler.ward import Ward


def idle_rules(ward: Ward) -> list[str]:
    return [*_futile(ward), *_lacking_contracts(ward), *_out_of_step(ward), *_lacking_patients(ward)]


def _futile(ward: Ward) -> Iterator[str]:
    for rule in ward.rules:
        if rule.enabled and (reason := rule.futility(ward, ward.period.days)):
            yield f"“{rule.name}” can do nothing: {reason}."


def _lacking_contracts(ward: Ward) -> Iterator[str]:
    counts = [rule for rule in ward.rules if isinstance(rule, Count) and rule.enabled]
    relative = [rule for rule in counts if rule.relative_to == "contract"]
    names = [n.name for n in ward.nurses if not n.contract and any(rule.who.covers(n) for rule in relative)]
    if names:
        yield f"“{relative[0].name}” does not apply to those with no contract: {words.listed(names, most=4)}."


def _out_of_step(ward: Ward) -> Iterator[str]:
    if not ward.period.repeats:
        return
    for rule in ward.rules:
        if isinstance(rule, Weekends) and rule.enabled and rule.off and ward.period.days % (7 * rule.every):
            yield f"“{rule.name}” comes round every {rule.every} weeks, which does not fit this repeating period."


def _lacking_patients(ward: Ward) -> Iterator[str]:
    ratios = [need for rule in covers(ward.rules) for need in rule.needs if need.patients_per_nurse]
    counted = {code for need in ratios for codes in need.counted_shifts(ward).values() for code in codes}
    titles = [shift.title for shift in ward.shifts if shift.code in counted and shift.patients is None]
    if titles:
        yield f"The ratio of patients asks for nobody on {words.listed(titles)} until Cover has its expected patients."
