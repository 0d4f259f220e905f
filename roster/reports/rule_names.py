"""What a rule is called, when nobody has named it."""

import re

from roster.bridge.catalogue import Catalogue
from roster.models.rules import Rule
from scheduler import words
from scheduler.asking import REMEDIES
from scheduler.presets import presets
from scheduler.rules import AnyRule
from scheduler.rules.fixed import BUILT_IN_RULES
from scheduler.ward import MOST_RULES

LONGEST_MADE_NAME = 60
KIND_TITLES = {
    "count": "Shifts, hours or days off",
    "run": "Days in a row",
    "rest": "Rest",
    "weekends": "Weekends",
    "sequence": "A pattern to avoid",
    "rotation": "Forward rotation",
    "availability": "Who works which shifts",
    "pairing": "Two people",
    "cover": "Cover or skill mix",
    "wishes": "Wishes",
    "balance": "An even share",
}
_FIGURE = re.compile(r"\d+(?:\.\d+)?|\b(?:two|three|four|five|six|seven|eight)\b", re.IGNORECASE)


def is_name_taken(catalogue: Catalogue, name: str, row: Rule | None = None) -> bool:
    taken = [*(rule.name for rule in BUILT_IN_RULES), *(other.name for other in catalogue.rules if other != row)]
    return name.casefold() in map(str.casefold, taken)


def free_name(catalogue: Catalogue, wanted: str, row: Rule | None = None) -> str:
    wanted = wanted[:110]
    names = [wanted, *(f"{wanted} ({number})" for number in range(2, MOST_RULES + 10))]
    return next(name for name in names if not is_name_taken(catalogue, name, row))


def made_name(rule: AnyRule, catalogue: Catalogue) -> str:
    said = words.capitalised(rule.statement(catalogue).removeprefix("nurses "))
    return said if len(said) <= LONGEST_MADE_NAME else KIND_TITLES[rule.kind]


def has_made_name(rule: AnyRule, catalogue: Catalogue) -> bool:
    return _unnumbered(rule.name) == made_name(rule, catalogue)


def name_after_change(old: AnyRule, new: AnyRule, catalogue: Catalogue, row: Rule) -> str:
    """A name that the site gave follows the rule's figures. One that a person typed stays."""
    if new.name != old.name:
        return new.name
    if has_made_name(old, catalogue):
        is_stale = not has_made_name(new, catalogue)
    else:
        figures_differ = _FIGURE.findall(old.statement(catalogue)) != _FIGURE.findall(new.statement(catalogue))
        is_stale = figures_differ and _is_stock_name_with_a_figure(old.name)
    return free_name(catalogue, made_name(new, catalogue), row) if is_stale else new.name


def _is_stock_name_with_a_figure(name: str) -> bool:
    stock = {rule["name"] for preset in presets().values() for rule in preset.rules}
    stock |= {remedy.name for remedy in REMEDIES.values()}
    name = _unnumbered(name)
    return name in stock and _FIGURE.search(name) is not None


def _unnumbered(name: str) -> str:
    return re.sub(r" \(\d+\)$", "", name)
