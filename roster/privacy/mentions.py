"""Taking someone's name out of what the units have written."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import QuerySet

from roster.jobs.models import Job
from roster.leave.models import Leave
from roster.mail.models import Letter
from roster.notices.models import Notice
from roster.publishing.models import Version
from roster.rosters.models import Cell, Edit, OtherWork, Proposal
from roster.rules.models import Rule, RuleChange
from roster.scenarios.models import Scenario
from roster.units.models import Unit
from roster.wishes.models import Sheet
from scheduler.parts.fields import LONGEST_NAME

Rewrite = Callable[[str], str]

# Each model that holds free text: the way to its unit, and those fields.
TEXTS: list[tuple[Any, str, str]] = [
    (Unit, "pk", "notes"),
    (Rule, "unit", "name parameters"),
    (RuleChange, "unit", "rule_name before after"),
    (Notice, "unit", "title detail"),
    (Letter, "unit", "subject body"),
    (Leave, "member__unit", "reason answer"),
    (OtherWork, "member__unit", "name"),
    (Sheet, "period__unit", "note"),
    (Cell, "period__unit", "note"),
    (Edit, "period__unit", "label"),
    (Proposal, "period__unit", "title"),
    (Version, "period__unit", "override_reason snapshot"),
    (Job, "period__unit", "snapshot progress result error"),
    (Scenario, "unit", "copied"),
]


def renamer(texts: Iterable[str], instead: str, *, but_not: Iterable[str]) -> Rewrite:
    """Replaces whole words. It spares a longer name that holds one, and a date such as 3 May."""
    hers = {text.casefold() for text in texts if text}
    known = sorted({*filter(None, texts), *but_not}, key=len, reverse=True)
    pattern = re.compile(rf"(?<!\w)(?<!\d )(?:{'|'.join(map(re.escape, known))})(?!\w)", re.IGNORECASE)

    def replace(found: re.Match[str]) -> str:
        is_common_word = found[0].isalpha() and found[0].islower() and found[0] not in known  # such as "may"
        return instead if found[0].casefold() in hers and not is_common_word else found[0]

    return lambda text: pattern.sub(replace, text)


def rewrite_texts(units: list[int], rewrite: Rewrite) -> None:
    for model, to_unit, fields in TEXTS:
        for field in fields.split():
            _rewrite(model.objects.filter(**{f"{to_unit}__in": units}), field, rewrite)


def _rewrite(rows: QuerySet[Any], field: str, rewrite: Rewrite) -> None:
    longest = rows.model._meta.get_field(field).max_length
    for pk, value in rows.values_list("pk", field).iterator(100):
        new = rewrite(value)[:longest] if isinstance(value, str) else _rewritten(value, rewrite)
        if new != value:
            rows.filter(pk=pk).update(**{field: new})


def _rewritten(value: Any, rewrite: Rewrite, path: tuple[str, ...] = ()) -> Any:
    """Only the prose in some JSON. A shift or a skill may well be spelt like her name, and must stay."""
    if isinstance(value, dict):
        return {key: _rewritten(item, rewrite, (*path, key)) for key, item in value.items()}
    if isinstance(value, list):
        return [_rewritten(item, rewrite, path) for item in value]
    if not isinstance(value, str) or not path:
        return value
    if path[-1] == "rule" or (path[-1] == "name" and {"rules", "rule", "nurse", "other_work"} & set(path)):
        return rewrite(value)[:LONGEST_NAME]
    is_prose = path[-1] in ("message", "reached", "activity", "notes", "source")
    return rewrite(value) if is_prose or path[-2:] in (("violations", "nurses"), ("conflict", "nurses")) else value
