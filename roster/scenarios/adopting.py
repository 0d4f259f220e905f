"""Making a scenario real."""

import hashlib
from datetime import date
from typing import Any

from django.db import transaction

from roster.leave.actions import decide_leave, record_leave
from roster.leave.models import Leave
from roster.refusal import Refusal
from roster.rosters.actions import accept_proposal
from roster.rosters.drafts import draft_cells, locked
from roster.rosters.models import Period
from roster.rules.actions import replace_rules
from roster.rules.models import Rule
from roster.scenarios.changes import Change, Changes
from roster.scenarios.models import Scenario
from roster.staff.actions import store_member
from roster.units.access import Access
from roster.units.actions import delete_unit, lock_unit
from roster.units.models import Membership
from roster.wards.catalogue import Catalogue
from scheduler.parts.fields import LONGEST_NAME
from scheduler.parts.references import renamed
from scheduler.rules import AnyRule, parse_rule

GONE = "The unit has lost a person, shift, skill or contract that this scenario needs. Make a new scenario."


def fingerprint(changes: Changes) -> str:
    """Of all that she is shown before she adopts it."""
    revisions = (changes.period.revision, changes.scenario.unit.periods.get().revision)
    return hashlib.sha256(repr((changes.all, revisions)).encode()).hexdigest()[:32]


@transaction.atomic
def adopt(*, access: Access, scenario: Scenario, seen: str) -> Period:
    """Makes its changes in the real unit, under the same guards as by hand, and its roster the draft."""
    for unit in (access.unit, scenario.unit):
        lock_unit(unit)
    if not Scenario.objects.filter(pk=scenario.pk).exists():
        raise Refusal("That scenario has just been adopted or deleted.")
    changes = Changes(scenario)
    changes.period = period = locked(changes.period)
    if fingerprint(changes) != seen:
        raise Refusal("The scenario or the draft changed while you were looking. Check this again.")
    adoption = _Adoption(access, changes)
    adoption.add_people()
    adoption.change_rules()
    adoption.change_people()
    adoption.change_leave()
    for change in changes.of("shift"):
        access.unit.shifts.filter(pk=adoption.real("shift", change.key)).update(**change.fields)
    if (copied := scenario.unit.periods.get()).revision:
        cells = {
            str(adoption.real("nurse", key)): [shift and adoption.real("shift", shift) for shift in line]
            for key, line in draft_cells(copied).items()
        }
        title = f"Scenario: {scenario}"[:LONGEST_NAME]
        proposal = period.proposals.create(title=title, cells=cells, base_revision=period.revision)
        accept_proposal(proposal=proposal, revision=period.revision, user=access.user)
    delete_unit(unit=scenario.unit)
    return period


class _Adoption:
    def __init__(self, access: Access, changes: Changes) -> None:
        self.access, self.changes, real = access, changes, changes.real
        self.existing = {
            "nurse": real.members,
            "shift": real.shift_rows,
            "skill": real.skills,
            "contract": real.contracts,
        }
        self.added: dict[str, int] = {}

    def real(self, subject: str, key: object) -> int:
        if subject == "nurse" and str(key) in self.added:
            return self.added[str(key)]
        if (pk := self.changes.original(subject, key)) not in self.existing[subject] or pk is None:  # type: ignore[operator]
            raise Refusal(GONE)
        return pk

    def add_people(self) -> None:
        taken = {name.casefold() for name in self.changes.real.names.values()}
        for change in self.changes.of("nurse"):
            if not change.before:
                copy = self.changes.copy.members[int(change.key)]
                if str(copy).casefold() in taken:
                    raise Refusal(f"The unit already has someone called {copy}. Rename them in the scenario.")
                facts = self._facts(change) | {
                    "name": str(copy),
                    "email": copy.person.email,
                    "is_agency": copy.is_agency,
                }
                member = store_member(access=self.access, member=Membership(unit=self.access.unit), facts=facts)
                self.added[change.key] = member.pk

    def change_people(self) -> None:
        for change in self.changes.of("nurse"):
            if change.before:
                member = self.changes.real.members[self.real("nurse", change.key)]
                if not self.access.may_manage(member):
                    raise Refusal(f"It changes {member}, which only an admin can do.")
                facts = self._facts(change) if change.after else {"rostered": False}
                store_member(access=self.access, member=member, facts=facts)

    def _facts(self, change: Change) -> dict[str, Any]:
        facts = change.fields
        if "skills" in facts:
            facts["skills"] = [self.real("skill", pk) for pk in facts["skills"]]
        if facts.get("contract_id"):
            facts["contract_id"] = self.real("contract", facts["contract_id"])
        return facts | {name: date.fromisoformat(facts[name]) for name in ("starts", "ends") if facts.get(name)}

    def change_rules(self) -> None:
        catalogue = Catalogue(self.access.unit)
        rows = {row.pk: row for row in catalogue.rules}
        pairs: list[tuple[Rule | None, AnyRule | None]] = []
        for change in self.changes.of("rule"):
            row = rows.get(self.changes.original("rule", change.key) or 0)
            if change.after is None:
                pairs += [(row, None)] * bool(row)
            elif row or not change.is_only_moved:
                columns = dict(change.after)
                stored = parse_rule(columns.pop("parameters") | columns)
                rule = catalogue.named(renamed(stored, lambda name: str(self.real(name.subject, name))))
                pairs.append((row, rule))
        replace_rules(access=self.access, pairs=pairs, detail=f"From the scenario “{self.changes.scenario}”.")

    def change_leave(self) -> None:
        user, reason = self.access.user, "Changed with the roster"
        for change in sorted(self.changes.of("leave"), key=lambda change: bool(change.after)):
            facts = change.after or change.before or {}
            if str(facts["member"]) not in self.changes.copy.names:
                continue  # it went with her
            member = Membership.objects.get(pk=self.real("nurse", facts["member"]))
            first, last = date.fromisoformat(facts["first"]), date.fromisoformat(facts["last"])
            same = Leave.objects.standing().filter(member=member, first=first, last=last).first()
            if change.after and not same:
                kind = Leave.objects.get(pk=change.key).kind
                record_leave(member=member, first=first, last=last, kind=kind, reason="", user=user)
            elif same and bool(change.after) != (same.state == Leave.State.APPROVED):
                answer = "" if change.after else reason
                decide_leave(leave=same, seen_as=same.state, approve=bool(change.after), answer=answer, user=user)
