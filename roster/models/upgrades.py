"""How JSON of an earlier shape becomes today's. It is upgraded as it is read, so that no old row need be rewritten.

To change a column's shape, add a step at the end of its list. A step sees plain JSON, imports nothing of today's
code, and is never changed once released.
"""

from collections.abc import Callable
from typing import Any

Upgrade = Callable[[Any], Any]


def _named(names: str, values: list[Any]) -> dict[str, Any]:
    return dict(zip(names.split(), values, strict=True))


def _name_entry(values: list[Any]) -> dict[str, Any]:
    """Being in charge becomes the position with the number 1."""
    shift, pinned, is_in_charge, note, work = values
    return {
        "shifts": [{"shift": shift, "position": 1 if is_in_charge else None}] if shift else [],
        "pinned": pinned,
        "note": note,
        "work": [_named("name start end paid_hours elsewhere", work)] if work else [],
    }


def _name_changes(changes: Any) -> Any:
    return [
        {"member": member, "date": day, "before": _name_entry(before), "after": _name_entry(after)}
        for member, day, before, after in changes
    ]


def _name_entries(entries: Any) -> Any:
    return [{"member": member, "date": day, "entry": _name_entry(entry)} for member, day, entry in entries]


def _name_portions(ledger: Any) -> Any:
    return {
        member: {subject: _named("had share owed", portion) for subject, portion in account.items()}
        for member, account in ledger.items()
    }


def _name_answers(answers: Any) -> Any:
    return [_named("subject text meaning", answer) for answer in answers]


def _name_plan_and_wish(snapshot: Any) -> Any:
    if snapshot.get("format") == "wardroster-plan":
        return {"plan": snapshot}
    if snapshot.get("wish"):
        return snapshot | {"wish": _named("nurse date", snapshot["wish"])}
    return snapshot


def _list_groups_of_hires(result: Any) -> Any:
    if "at_least" not in result:
        return result
    return result | {"at_least": [{"message": group, "people": people} for group, people in result["at_least"].items()]}


def _add_bank_staff(state: Any) -> Any:
    return state | {"nurse": {key: {"is_bank": False} | nurse for key, nurse in state["nurse"].items()}}


UPGRADES: dict[str, list[Upgrade]] = {
    "Edit.changes": [_name_changes],
    "Job.result": [_list_groups_of_hires],
    "Job.snapshot": [_name_plan_and_wish],
    "Scenario.copied": [_add_bank_staff],
    "Upload.answers": [_name_answers],
    "Version.entries": [_name_entries],
    "Version.ledger": [_name_portions],
}
