"""Taking a snapshot, reading one back, and telling what has changed since."""

from collections.abc import Collection
from typing import Any

from roster.bridge.catalogue import distinct_names
from roster.models.snapshots import Snapshot
from roster.models.texts import FORMER_MEMBER
from roster.models.units import NURSE_FACTS, Membership, Unit
from roster.store.positions import position_names
from scheduler import Ward
from scheduler.formats.json_files import WARD_FILE
from scheduler.words import Words, say

Parts = dict[Words, Any]  # a ward's facts, under the names by which a change is told


def take_snapshot(unit: Unit, ward: Ward) -> Snapshot:
    shift_ids = dict(unit.shifts.values_list("code", "pk"))
    return Snapshot(ward=_anonymous(ward), shift_ids=shift_ids, positions=position_names(unit, ward))


def with_news_of(snapshot: Snapshot, fresh: Snapshot, members: Collection[int]) -> Snapshot:
    """With those people's leave as it is now. An agency nurse among them comes whole, as her days have changed."""
    nurses = {nurse["id"]: nurse for nurse in snapshot.facts["nurses"]}
    skills = {skill["name"] for skill in snapshot.facts.get("skills", [])}
    for nurse in (each for each in fresh.facts["nurses"] if int(each["id"]) in members):
        if nurse.get("is_agency"):
            nurses[nurse["id"]] = _as_far_as_known(nurse, skills)
        elif nurse["id"] in nurses:
            nurses[nurse["id"]] = _with_keys_of(nurses[nurse["id"]], nurse, "leave", "part_leave")
    return snapshot.model_copy(update={"ward": snapshot.ward | {"nurses": list(nurses.values())}})


def with_other_work_of(snapshot: Snapshot, published: Snapshot) -> Snapshot:
    """A ward has the study days of its draft, which are nobody's business until they are published."""
    old = {nurse["id"]: nurse for nurse in published.facts["nurses"]}
    nurses = [_with_keys_of(nurse, old.get(nurse["id"], {}), "other_work") for nurse in snapshot.facts["nurses"]]
    return snapshot.model_copy(update={"ward": snapshot.ward | {"nurses": nurses}})


def _with_keys_of(facts: dict[str, Any], other: dict[str, Any], *keys: str) -> dict[str, Any]:
    kept = {key: value for key, value in facts.items() if key not in keys}
    return kept | {key: other[key] for key in keys if key in other}


def _as_far_as_known(nurse: dict[str, Any], skills: set[str]) -> dict[str, Any]:
    """Without what may name something that is newer than the snapshot."""
    facts = _with_keys_of(nurse, {}, "contract", "known_days", "wishes")
    if "skills" in facts:
        facts["skills"] = [skill for skill in facts["skills"] if skill in skills]
    if "changes" in facts:
        facts["changes"] = [_as_far_as_known(change, skills) for change in facts["changes"]]
    return facts


def snapshot_ward(snapshot: Snapshot) -> Ward:
    """The ward as it stood, with the names that its people have now."""
    return snapshot.with_names(names_now(snapshot))


def names_now(snapshot: Snapshot) -> list[str]:
    members = snapshot.members
    current = dict(Membership.objects.filter(pk__in=members).values_list("pk", "person__name"))
    return list(distinct_names(current.get(pk, str(FORMER_MEMBER)) for pk in members))


def changes_since(snapshot: Snapshot, ward: Ward) -> list[Words]:
    """Which parts of the ward differ from the snapshot, in words."""
    return changed_parts(snapshot, parts_of(ward))


def changed_parts(snapshot: Snapshot, now: Parts) -> list[Words]:
    then = _parts(snapshot.facts)
    return [part for part in now if then[part] != now[part]]


def parts_of(ward: Ward) -> Parts:
    return _parts(_anonymous(ward))


def _anonymous(ward: Ward) -> dict[str, Any]:
    data = WARD_FILE.data(ward)
    for nurse in data["nurses"]:
        del nurse["name"]
        nurse.get("wishes", {}).pop("note", None)
        for leave in (*nurse.get("leave", []), *nurse.get("part_leave", [])):
            leave.pop("kind", None)
    return data


def _parts(data: dict[str, Any]) -> Parts:
    def of_nurses(*fields: str) -> dict[tuple[str, str], Any]:
        return {(nurse["id"], f): nurse[f] for nurse in data["nurses"] for f in fields if f in nurse}

    def without(items: list[dict[str, Any]], *fields: str) -> list[dict[str, Any]]:
        return [{key: value for key, value in item.items() if key not in fields} for item in items]

    staff = of_nurses("id", "skills", "contract", "other_work", "changes", "is_agency", *NURSE_FACTS)
    calendar = ("time_zone", "week_starts", "weekend", "holidays", "leave_credit")
    return {
        say("wishes"): of_nurses("wishes"),
        say("leave"): of_nurses("leave", "part_leave"),
        say("rules"): without(data.get("rules", []), "name", "source", "locked"),
        say("groups"): (data.get("shift_groups"), data.get("date_groups")),
        say("staff"): (staff, data.get("skills"), data.get("contracts")),
        say("shifts"): (without(data["shifts"], "name", "colour"), data.get("combinations")),
        say("who works in another unit"): data.get("placements"),
        say("positions"): data.get("positions"),
        say("the days before or after it"): of_nurses("known_days"),
        say("the ledger"): of_nurses("owed"),
        say("the hours balances"): of_nurses("hours_balance"),
        say("the rates of pay"): data.get("costs"),
        say("the unit's calendar"): [data.get(key) for key in calendar],
    }
