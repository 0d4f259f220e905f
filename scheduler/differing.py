"""How one ward differs from another, where that is only in what single people wish, take or have worked."""

from typing import Any, NamedTuple

from scheduler.parts.staff import Nurse
from scheduler.ward import Ward

# Nobody else's own tallies depend on these. Her terms are not among them, since they move the ward's average rate.
PERSONAL = ("name", "wishes", "leave", "part_leave", "other_work", "known_days", "hours_balance", "owed")


class Difference(NamedTuple):
    nurses: frozenset[int]
    is_only_wishes: bool


def difference_between(old: Ward, new: Ward) -> Difference | None:
    """None if it is in anything else."""
    others = [name for name in Ward.model_fields if name not in ("nurses", "name", "notes")]
    if len(old.nurses) != len(new.nurses) or any(getattr(old, name) != getattr(new, name) for name in others):
        return None

    nurses = set()
    fields = set()
    for number, (before, after) in enumerate(zip(old.nurses, new.nurses, strict=True)):
        if before.key != after.key:
            return None
        if hers := {name for name in Nurse.model_fields if _differ(before, after, name)}:
            nurses.add(number)
            fields |= hers
    return Difference(frozenset(nurses), fields <= {"wishes"}) if fields <= set(PERSONAL) else None


def _differ(before: Nurse, after: Nurse, name: str) -> bool:
    return getattr(before, name) != getattr(after, name) and _as_lowered(before, name) != _as_lowered(after, name)


def _as_lowered(nurse: Nurse, name: str) -> Any:
    """No rule reads a note or a type of leave, and a snapshot has neither."""
    if name in ("leave", "part_leave"):
        return [each.model_dump(exclude={"kind"}) for each in getattr(nurse, name)]
    if name == "wishes" and nurse.wishes:
        return nurse.wishes.model_dump(exclude={"note"})
    return getattr(nurse, name)
