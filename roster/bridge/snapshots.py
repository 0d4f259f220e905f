"""A ward as it stood at one moment. It refers to people by id, so it holds no one's name."""

from typing import Any

from roster.bridge.building import distinct_names
from roster.models.rosters import StoredCells
from roster.models.units import NURSE_FACTS, Membership, Unit
from scheduler import Roster, Ward
from scheduler.formats.json_files import WARD_FILE

Snapshot = dict[str, Any]


def take_snapshot(unit: Unit, ward: Ward) -> Snapshot:
    return {"ward": _anonymous(ward), "shift_ids": dict(unit.shifts.values_list("code", "pk"))}


def snapshot_ward(snapshot: Snapshot) -> Ward:
    """The ward as it stood, with the names that its people have now."""
    data = WARD_FILE.unwrapped(snapshot["ward"], "snapshot")
    ids = [int(nurse["id"]) for nurse in data["nurses"]]
    current = dict(Membership.objects.filter(pk__in=ids).values_list("pk", "person__name"))
    names = distinct_names(current.get(pk, "Former member") for pk in ids)
    nurses = [nurse | {"name": name} for nurse, name in zip(data["nurses"], names, strict=True)]
    return Ward.model_validate(data | {"nurses": nurses})


def stored_cells(snapshot: Snapshot, roster: Roster) -> StoredCells:
    return {key: [snapshot["shift_ids"].get(code) for code in line] for key, line in roster.items()}


def changes_since(snapshot: Snapshot, ward: Ward) -> list[str]:
    """Which parts of the ward differ from the snapshot, in words."""
    then = _parts(snapshot["ward"])
    now = _parts(_anonymous(ward))
    return [part for part in now if then[part] != now[part]]


def _anonymous(ward: Ward) -> dict[str, Any]:
    data = WARD_FILE.data(ward)
    for nurse in data["nurses"]:
        del nurse["name"]
        nurse.get("wishes", {}).pop("note", None)
        for leave in nurse.get("leave", []):
            leave.pop("kind", None)
    return data


def _parts(data: dict[str, Any]) -> dict[str, Any]:
    def of_nurses(*fields: str) -> dict[tuple[str, str], Any]:
        return {(nurse["id"], f): nurse[f] for nurse in data["nurses"] for f in fields if f in nurse}

    def without(items: list[dict[str, Any]], *fields: str) -> list[dict[str, Any]]:
        return [{key: value for key, value in item.items() if key not in fields} for item in items]

    staff = of_nurses("id", "skills", "contract", "other_work", *NURSE_FACTS)
    calendar = ("time_zone", "period", "week_starts", "weekend", "holidays", "leave_credit")
    return {
        "wishes": of_nurses("wishes"),
        "leave": of_nurses("leave"),
        "rules": without(data.get("rules", []), "name", "source", "locked"),
        "groups": (data.get("shift_groups"), data.get("date_groups")),
        "staff": (staff, data.get("skills"), data.get("contracts")),
        "shifts": without(data["shifts"], "name", "colour"),
        "the days before or after it": of_nurses("known_days"),
        "the ledger": of_nurses("owed"),
        "the unit's calendar": [data.get(key) for key in calendar],
    }
