"""What the site says of a unit's rules before anyone presses Generate."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.urls import reverse

from roster.base.refusal import Refusal
from roster.bridge.judges import judge_for
from roster.models.results import StoredFinding
from roster.models.rosters import Period
from roster.models.units import Unit
from roster.store.access import Access
from roster.store.capabilities import Can
from roster.store.drafts import coming_period
from scheduler import Finding, Ward
from scheduler.asking import Hazard
from scheduler.rules.fixed import EMPLOYMENT_RULE, LEAVE_RULE, OVERLAP_RULE
from scheduler.words import Words

# Where each of the built-in musts is changed.
_BUILT_IN_PAGES = {
    LEAVE_RULE.name: ("leave", Can.CHANGE_STAFF),
    EMPLOYMENT_RULE.name: ("staff", Can.CHANGE_STAFF),
    OVERLAP_RULE.name: ("shifts", Can.SEE_SETUP),
}


@dataclass(frozen=True)
class Cause:
    """A must that is broken or in a conflict, and where it can be changed."""

    message: Words
    rule: Words
    source: str
    url: str
    is_barred: bool  # locked against this reader
    cell: tuple[str, date] | None = None  # the first that it is about; no key for the cover


def hazards_of(unit: Unit) -> list[Hazard]:
    """Those of its coming period."""
    period = coming_period(unit)
    try:
        return judge_for(period).hazards if period else []
    except Refusal:
        return []


def causes(
    access: Access, findings: Sequence[Finding | StoredFinding], ward: Ward | None = None, period: Period | None = None
) -> list[Cause]:
    """Given a period, a rule's form leads back to it."""
    unit = access.unit
    found = []
    rows = {row.name: row for row in unit.rules.all()} if findings else {}
    for finding in findings:
        facts = _as_stored(finding) if isinstance(finding, Finding) else finding
        row = rows.get(facts["rule"])
        url = ""
        is_barred = bool(row and row.locked and not access.may(Can.CHANGE_LOCKED_RULES))
        if row and not is_barred:
            url = reverse("cover", args=[unit.pk]) if row.is_cover else reverse("edit-rule", args=[unit.pk, row.pk])
            if period:
                url += f"?period={period.pk}"
        elif row:
            url = f"{reverse('rules', args=[unit.pk])}#rule-{row.pk}"
        elif facts["rule"] in _BUILT_IN_PAGES:
            route, needs = _BUILT_IN_PAGES[facts["rule"]]
            url = reverse(route, args=[unit.pk]) if access.may(needs) else ""
        source = row.parameters.get("source", "") if row else ""
        title = facts.get("title", facts["rule"])
        found.append(Cause(facts["message"], title, source, url, is_barred, _first_cell(finding, ward)))
    return found


def _as_stored(finding: Finding) -> StoredFinding:
    return {"rule": finding.rule, "title": finding.rule_title, "message": finding.text}


def _first_cell(finding: Finding | StoredFinding, ward: Ward | None) -> tuple[str, date] | None:
    if ward is None or not isinstance(finding, Finding):
        return None
    key = next((key for key, name in ward.names.items() if name in finding.nurses), "")
    return finding.cells[0] if finding.cells and key else (key, max(finding.dates[0], ward.period.start))
