"""Taking someone's name out of what the units have written."""

from typing import Any

from django.db.models import QuerySet

from roster.actions.privacy.names import Renamer
from roster.bridge.catalogue import distinct_names
from roster.models.audit import AuditEntry
from roster.models.hours import BalanceEntry, Claim
from roster.models.jobs import Job
from roster.models.leave import Leave
from roster.models.mail import Letter
from roster.models.notices import Notice
from roster.models.publishing import Approval, PublishedDuty, SharedSnapshot, Version
from roster.models.rosters import Cell, Edit, OtherWork, Proposal
from roster.models.rules import Group, Rule
from roster.models.scenarios import Scenario
from roster.models.shaped import ShapedField
from roster.models.texts import StoredText, read_text
from roster.models.units import Contract, Skill, Unit
from roster.models.wishes import Sheet
from scheduler.parts.fields import LONGEST_NAME, LONGEST_TEXT
from scheduler.parts.groups import LONGEST_GROUP_NAME
from scheduler.parts.references import BUILT_IN_GROUPS, GROUP_SIGN
from scheduler.words.storing import to_json, with_own_words

# Each model that holds free text: the way to its unit, and those fields.
TEXTS: list[tuple[Any, str, str]] = [
    (Unit, "pk", "notes"),
    (Unit, "scenario_of__unit", "name"),
    (Skill, "unit", "name"),
    (Contract, "unit", "name"),
    (Group, "unit", "name"),
    (Rule, "unit", "parameters history"),
    (AuditEntry, "unit", "name before after reason"),
    (Approval, "period__unit", "reason breaches answer"),
    (Notice, "unit", "title detail"),
    (Letter, "unit", "subject body error"),
    (Leave, "member__unit", "reason answer"),
    (BalanceEntry, "member__unit", "reason"),
    (Claim, "period__unit", "note answer"),
    (OtherWork, "member__unit", "name"),
    (Sheet, "period__unit", "note"),
    (Cell, "period__unit", "note"),
    (PublishedDuty, "period__unit", "title"),
    (Edit, "period__unit", "label"),
    (Proposal, "period__unit", "title"),
    (Version, "period__unit", "override_reason correction_reason"),
    (SharedSnapshot, "period__unit", "snapshot"),
    (Job, "period__unit", "snapshot progress result error"),
    (Scenario, "unit", "copied"),
]
# A stored sentence has its people by id, so only what was typed into it can name her. One of 0.1.0 is all such.
SENTENCE_KEYS = ("message", "title", "reached", "activity")
NAME_KEYS = (
    *("name", "rule", "source", "contract", "contracts", "excluding_contracts"),
    *("skill", "skills", "excluding_skills", "includes"),
)
GROUP_KEYS = ("shifts", "of", "pattern", "on", "not_on")


def rewrite_texts(units: list[int], rename: Renamer) -> None:
    for model, to_unit, fields in TEXTS:
        for field in fields.split():
            _rewrite(model._base_manager.filter(**{f"{to_unit}__in": units}), field, rename)
    for unit in units:
        rules = dict(Rule.with_archived.filter(unit=unit).values_list("pk", "name"))
        for (pk, old), new in zip(rules.items(), _rule_names(list(rules.values()), rename), strict=True):
            if new != old:
                Rule.with_archived.filter(pk=pk).update(name=new)


def _rule_names(names: list[str], rename: Renamer) -> list[str]:
    """No two may become the same, and those that do not name her stay."""
    kept = [name for name in names if rename(name) == name]
    changed = iter(distinct_names([*kept, *(rename(n, LONGEST_NAME) for n in names if n not in kept)])[len(kept) :])
    return [name if name in kept else next(changed) for name in names]


def _rewrite(rows: QuerySet[Any], field: str, rename: Renamer) -> None:
    column = rows.model._meta.get_field(field)
    for pk, value in rows.values_list("pk", field).iterator(100):
        if isinstance(column, ShapedField) and column.shape is StoredText:
            new = with_own_words(value, rename)
        elif isinstance(column, ShapedField):
            value = column.as_json(value)
            new = _rewritten(value, rename)
        else:
            new = rename(value, column.max_length or LONGEST_TEXT)
        if new != value:
            rows.filter(pk=pk).update(**{field: new})


def _rewritten(value: Any, rename: Renamer, path: tuple[str, ...] = ()) -> Any:
    """Only the prose and the names in some JSON. A shift's code may be spelt like her name, and must stay."""
    if path and path[-1] in SENTENCE_KEYS:
        return to_json(with_own_words(read_text(value), rename))
    if isinstance(value, dict):
        return {key: _rewritten(item, rename, (*path, key)) for key, item in value.items()}
    if path == ("ward", "rules"):
        names = _rule_names([rule["name"] for rule in value], rename)
        return [_rewritten(rule, rename, ("rule",)) | {"name": name} for rule, name in zip(value, names, strict=True)]
    if isinstance(value, list):
        return [_rewritten(item, rename, path) for item in value]
    if not isinstance(value, str) or not path or value.removeprefix(GROUP_SIGN).isdecimal():
        return value
    if path[-1] in GROUP_KEYS and value.startswith(GROUP_SIGN) and value not in BUILT_IN_GROUPS:
        return GROUP_SIGN + rename(value.removeprefix(GROUP_SIGN), LONGEST_GROUP_NAME)
    if path[-2:] in (("shift_groups", "name"), ("date_groups", "name")):
        return rename(value, LONGEST_GROUP_NAME)
    if path[-1] == "notes" or path[-2:] in (("violations", "nurses"), ("conflict", "nurses")):
        return rename(value, LONGEST_TEXT)
    is_spelt_in_rosters = path[-2:] in (("shifts", "name"), ("positions", "name"))
    return rename(value, LONGEST_NAME) if path[-1] in NAME_KEYS and not is_spelt_in_rosters else value
