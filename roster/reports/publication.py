"""What publishing a draft would do."""

import hashlib
from collections.abc import Callable
from datetime import date, datetime, time
from functools import cached_property, partial

from django.utils import timezone

from roster.bridge.judged import JudgedDraft
from roster.bridge.pay import pay_rules_of
from roster.bridge.snapshots import snapshot_ward, take_snapshot
from roster.models.entries import BLANK, REASONS, Key
from roster.models.publishing import Approval
from roster.models.units import Unit
from roster.reports.approvals import needs_a_second
from roster.store.bookings import Bookings
from roster.store.drafts import as_roster
from roster.store.duties import URGENT, Published, next_version
from roster.store.record import Record
from scheduler import Finding, Roster, Ward, words
from scheduler.asking import JudgedRoster
from scheduler.parts.staff import Nurse
from scheduler.payroll import planned_hours
from scheduler.rules.fixed import EMPLOYMENT_RULE, LEAVE_RULE
from scheduler.words import Words, say

_LASTING_REASONS = {
    **REASONS,
    "sick": REASONS["part"],
}  # a version's reason outlasts anonymising, so it names no illness


class Publication:
    def __init__(self, draft: JudgedDraft) -> None:
        self.draft = draft
        self.period = draft.period
        latest = self.period.versions.last()
        self.old = Published(latest) if latest else None

    @cached_property
    def new(self) -> Published:
        """Its version is not saved."""
        snapshot = take_snapshot(self.period.unit, self.draft.ward)
        return Published(next_version(self.period, self.draft.entries, snapshot, self.draft.ward.pay))

    @cached_property
    def has_news(self) -> bool:
        if not (self.old and self.old.matches(self.draft.ward, self.draft.entries)):
            return self.period.revision > 0
        # Terms that were corrected back tell nobody anything, but payroll goes by the version.
        version = self.old.version
        ward = self.draft.ward
        pay = pay_rules_of(self.period.unit, self.period.start, version.pay)
        published = snapshot_ward(version.snapshot).model_copy(update={"pay": pay})
        if days_with_other_terms(published, ward, self.period.dates):
            return True
        return _hours(published, self.old.roster, ward) != _hours(ward, self.draft.roster, ward)

    @cached_property
    def record(self) -> Record | None:
        return Record(self.old) if self.old else None

    @cached_property
    def corrections(self) -> list[tuple[Words, list[Words]]]:
        """For each nurse, how it would change the record. She is not told of these."""
        if not (self.old and self.record and self.has_news):
            return []
        unit = self.period.unit
        found = changes_by_nurse(unit, self.old, self.new, partial(self.record.is_corrected_in, self.new))
        names = self.draft.ward.names
        return found + [(names[str(member)], [text]) for member, text in self.corrected_terms.items()]

    @cached_property
    def corrected_terms(self) -> dict[int, Words]:
        """For each nurse whose pay for days that have passed would go by other terms than it was published with."""
        passed = [when for when in self.period.dates if when < self.period.unit.today()]
        if not (self.old and passed):
            return {}

        differing = days_with_other_terms(snapshot_ward(self.old.version.snapshot), self.draft.ward, passed)
        text = say("Their contract or their dates of employment differ on {days}")
        return {member: text.having(days=words.days(days)) for member, days in differing.items()}

    @property
    def corrects_payroll(self) -> bool:
        """Whether it may change days that are signed off."""
        signed = self.period.unit.sign_offs.filter(last__gte=self.period.start, first__lte=self.period.end)
        spans = signed.values_list("first", "last")
        if self.corrected_terms:
            return bool(spans)
        return any(first <= when <= last for _, when in self.corrected_cells for first, last in spans)

    @cached_property
    def corrected_cells(self) -> list[Key]:
        """A correction of a shift's times has none."""
        return self.record.corrections(self.draft.entries) if self.record else []

    @property
    def only_clears_leave(self) -> bool:
        """Whether each of its corrections takes a shift from someone who was on leave."""
        keys = self.corrected_cells
        return bool(keys) and all(key in self.new.leave_days and key not in self.draft.entries for key in keys)

    @property
    def reasons_given(self) -> Words:
        """Why its corrections were made, if each is of someone's own times or call-outs."""
        old = self.old.entries if self.old else {}
        reasons: list[Words] = []
        for key in self.corrected_cells:
            before = old.get(key, BLANK).shifts
            for each in (each for each in self.draft.entries.get(key, BLANK).shifts if each not in before):
                reasons.append(say("called out") if each.call_outs else _LASTING_REASONS.get(each.reason, ""))
        is_whole = all(reasons) and len(reasons) >= len(self.corrected_cells)
        return words.sentence(words.listed(dict.fromkeys(reasons))) if reasons and is_whole else ""

    @cached_property
    def locked_breaches(self) -> list[Finding]:
        """The breaches of the union's rules that it would bring, or make worse."""
        draft = self.draft
        if not any(map(self._is_locked, draft.score.violations)):
            return []
        broken = list(draft.score.violations)
        if self.old:
            # A study day is part of the ward, so the published roster is judged with the draft's.
            by_study_days = [each for each in broken if self._causes(each, self._new_study_days)]
            broken = list(dict.fromkeys([*self._published.what_if(self._new_shifts).broken, *by_study_days]))
        return list(filter(self._is_locked, broken))

    def _is_locked(self, breach: Finding) -> bool:
        """No rule looks at a day on which she is away, so a shift on such a day could hide a breach of any."""
        ward = self.draft.ward
        locked = [rule for rule in ward.rules if rule.locked and rule.enabled]
        if breach.rule not in (LEAVE_RULE.name, EMPLOYMENT_RULE.name):
            return any(rule.name == breach.rule for rule in locked)
        hers = [nurse.on(when) for nurse in ward.nurses if nurse.name in breach.nurses for when in breach.dates]
        return any(rule.who.covers(her) for rule in locked if not rule.goal for her in hers)

    @cached_property
    def needing_approval(self) -> list[Finding]:
        """Those of them that cannot go out first, as what causes them is more than two days away."""
        return [each for each in self.locked_breaches if not self._is_urgent(each)]

    def _is_urgent(self, breach: Finding) -> bool:
        causes = self._causes(breach, [*self._new_shifts, *self._new_study_days])
        if self.old is None or not causes:
            return self._begins(None, max(breach.dates)) <= timezone.now() + URGENT
        return all(self._begins(int(key), when) <= timezone.now() + URGENT for key, when in causes)

    def _causes(self, breach: Finding, changed: list[tuple[str, date]]) -> list[tuple[str, date]]:
        names = self.draft.ward.names
        hers = (cell for cell in changed if not breach.nurses or names.get(cell[0]) in breach.nurses)
        return [(key, when) for key, when in hers if when in breach.dates]

    @cached_property
    def _new_study_days(self) -> list[tuple[str, date]]:
        published = self.old.entries if self.old else {}
        drafted = ((key, entry.work) for key, entry in self.draft.entries.items() if entry.work)
        return [(str(key[0]), key[1]) for key, work in drafted if work != published.get(key, BLANK).work]

    def _begins(self, member: int | None, when: date) -> datetime:
        """Her new duty that day, or the one that she loses, or else the day."""
        sides = (side.duties_on(member, when) for side in (self.new, self.old) if side and member)
        return next((duties[0].start for duties in sides if duties), datetime.combine(when, time(), self.new.zone))

    @cached_property
    def _published_roster(self) -> Roster:
        return as_roster(self.period, self.draft.ward, self.old.cells if self.old else {})

    @cached_property
    def _published(self) -> JudgedRoster:
        return self.draft.judge.read(self._published_roster)

    @cached_property
    def _new_shifts(self) -> dict[tuple[str, date], str | None]:
        found = {}
        for key, line in self.draft.roster.items():
            for when, old, new in zip(self.period.dates, self._published_roster[key], line, strict=True):
                if old != new:
                    found[key, when] = new
        return found

    @property
    def changes(self) -> list[tuple[Words, list[Words]]]:
        record = self.record
        if not (self.old and record):
            return []
        return changes_by_nurse(self.period.unit, self.old, self.new, partial(record.is_news_in, self.new))

    @cached_property
    def double_bookings(self) -> list[Words]:
        """No override lets these through."""
        judged: list[Words] = [each.text for each in self.draft.score.violations if each.is_double_booking]
        return judged or Bookings(self.period).clashes(self.new, self.old)

    @property
    def fingerprint(self) -> str:
        """Of its breaches and corrections, so that a reason covers only those that she saw."""
        texts = [words.spelt(each.text, words.ENGLISH) for each in self.draft.breaches_ahead]
        texts += map(str, [*self.corrected_cells, *self.corrected_terms])
        return hashlib.sha256(repr(sorted(texts)).encode()).hexdigest()[:32]

    @cached_property
    def needs_a_second(self) -> bool:
        return needs_a_second(self.period)

    def is_as_asked(self, approval: Approval) -> bool:
        """Whether it is still the draft that the request was for. New leave can break a must with no edit."""
        if approval.revision != self.period.revision:
            return False
        return not self.draft.breaches_ahead or approval.fingerprint == self.fingerprint


def days_with_other_terms(old: Ward, new: Ward, dates: list[date]) -> dict[int, list[date]]:
    """By nurse, those of the dates on which her terms differ between the two."""
    nurses = {nurse.key: nurse for nurse in old.nurses}
    found = {}
    for nurse in (each for each in new.nurses if each.key in nurses):
        if days := [when for when in dates if _terms(old, nurses[nurse.key], when) != _terms(new, nurse, when)]:
            found[int(nurse.key)] = days
    return found


def _terms(ward: Ward, nurse: Nurse, when: date) -> object:
    contract = ward.contract_of(nurse, when)
    if not nurse.employed(when):
        return None
    return (contract.hours, contract.shifts, contract.days) if contract else ()


def _hours(ward: Ward, roster: Roster, now: Ward) -> dict[object, object]:
    """By what a version settles. Payroll takes balances, leave and other units' duties as they are `now`."""
    current = {nurse.key: nurse for nurse in now.nurses}
    nurses = []
    for nurse in ward.nurses:
        live = {name: getattr(current.get(nurse.key, nurse), name) for name in ("hours_balance", "leave", "part_leave")}
        own_work = tuple(work for work in nurse.other_work if not work.elsewhere)
        nurses.append(nurse.model_copy(update=live | {"other_work": own_work}))
    found = planned_hours(ward.model_copy(update={"nurses": tuple(nurses)}), roster)
    return {(each.nurse, each.first): each.minutes for each in found if any(each.minutes.values())}


def changes_by_nurse(
    unit: Unit, old: Published, new: Published, counts: Callable[[int, date], bool] = lambda member, when: True
) -> list[tuple[Words, list[Words]]]:
    """Each one's, in the cells that count."""
    names = dict(unit.memberships.values_list("pk", "person__name"))
    found: list[tuple[Words, list[Words]]] = []
    for member in dict.fromkeys([*new.members, *old.members]):
        days = [when for when in new.period.dates if counts(member, when)]
        if days and (changes := new.changes_since(old, member, days)):
            found.append((names.get(member, say("Someone")), changes))
    return found


def standing_approval(draft: JudgedDraft) -> Approval | None:
    """A request lapses while the draft needs none."""
    approval = Approval.objects.filter(period=draft.period).first()
    if approval is None or needs_a_second(draft.period):
        return approval
    return approval if approval.breach_keys and Publication(draft).locked_breaches else None
