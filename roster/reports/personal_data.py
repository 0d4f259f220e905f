from typing import Any

from django.utils import timezone

from roster.bridge.catalogue import Catalogue
from roster.models.accounts import User
from roster.models.audit import AuditEntry
from roster.models.entries import IN_CHARGE
from roster.models.leave_types import Entitlement
from roster.models.ledger import OpeningBalance
from roster.models.mail import Letter
from roster.models.notices import Notice
from roster.models.publishing import Version
from roster.models.rosters import Cell, Edit, HeldEdit, KnownDay
from roster.models.spelling import position_title
from roster.models.swaps import Swap
from roster.models.units import NURSE_FACTS, Membership, Person
from roster.models.vacancies import Vacancy
from roster.models.wishes import WeeklyPattern
from roster.reports.alerts import alert_data
from roster.reports.facts import stages
from roster.store.duties import Duty, Published
from roster.store.sessions import sessions_of
from scheduler import words

Data = dict[str, Any]


def personal_data(person: Person, members: list[Membership]) -> Data:
    """Hers in those units, with no password or link."""
    user = person.user
    entitlements = Entitlement.objects.filter(person=person.pk or 0)
    return {
        "exported_at": timezone.now(),
        "name": person.name,
        "email": person.email,
        "phone": person.phone,
        "account": user and _account(user),
        "alerts": alert_data(user) if user else None,
        "has_calendar_link": bool(person.feed_token),
        "entitlements": list(entitlements.values("kind", "year", "amount", "weekly_hours", "carried")),
        "units": [_in_unit(member) for member in members],
    }


def personal_data_of_account(user: User) -> Data:
    """From every unit. She may be in none, and may never have been."""
    person = Person.objects.filter(user=user).first() or Person(user=user)
    return personal_data(person, list(Membership.objects.filter(person__user=user)))


def _account(user: User) -> Data:
    return {
        **_pick(user, "username", "email", "language", "site_role", "date_joined", "last_login"),
        "single_sign_on": _rows(user.identities.all(), "issuer", "subject", "created_at"),
        "second_factors": _rows(user.factors.all(), "kind", "system", "created_at"),
        "sessions": [_pick(session, "began", "system", "address") for session in sessions_of(user)],
        "tokens": _rows(user.tokens.all(), "name", "created_at", "expires_at", "used_at", "revoked_at"),
    }


def _in_unit(member: Membership) -> Data:
    unit = member.unit
    user = member.person.user
    catalogue = Catalogue(unit)
    pattern = WeeklyPattern.objects.filter(member=member).first()
    codes = {"off": "off", **{str(pk): shift.code for pk, shift in catalogue.shift_rows.items()}}
    swaps = Swap.objects.filter(giver=member) | Swap.objects.filter(taker=member)
    notices = Notice.objects.filter(unit=unit, user=user) if user else Notice.objects.none()
    letters = Letter.objects.filter(unit=unit, to__in=[member.person.email, user.email if user else ""])
    edits = Edit.objects.filter(period__unit=unit, user=user) if user else Edit.objects.none()
    her_changes = unit.audit_trail.filter(user=user) if user else unit.audit_trail.none()
    rule_changes = her_changes.filter(subject__in=[AuditEntry.Subject.RULES, AuditEntry.Subject.COVER])
    return {
        "unit": unit.name,
        "role": member.get_role_display(),
        **_pick(member, "staff_number", "is_agency", *NURSE_FACTS),
        "contract": member.contract and member.contract.name,
        "skills": [skill.name for skill in member.skills.all()],
        "skills_valid_until": {
            catalogue.every_skill[pk].name: last for pk, last in member.expiries.items() if pk in catalogue.every_skill
        },
        "changes_of_terms": [
            {"from": stage.since, "before": str(stage.before), "after": str(stage.after)}
            for stage in stages(member, catalogue)
        ],
        "audit_trail": _rows(
            member.audit_trail.order_by("pk"), "at", "subject", "before", "after", "holds_from", "reason"
        ),
        "known_in_sheets_as": list(
            unit.aliases.filter(subject="name", meaning=member.pk).values_list("text", flat=True)
        ),
        "rules_that_name_them": [rule.name for rule in catalogue.rules_naming("nurse", str(member.pk))],
        "opening_balance": [
            {"date": each.date, "owed": each.owed.model_dump(exclude_defaults=True)}
            for each in OpeningBalance.objects.filter(member=member)
        ],
        "leave": [
            _pick(leave, "first", "last", "kind", "reason", "state", "answer", "is_half", "hours")
            | {
                **leave.terms.model_dump(),
                "hours_lost": {str(when): hours for when, hours in leave.lost.get(unit.pk, {}).items()},
            }
            for leave in member.leave.all()
        ],
        **_hours(member),
        **_on_the_day(member),
        "wishes": [
            {
                "period": str(sheet.period),
                **_pick(sheet, "kind", "note"),
                "days": _rows(sheet.wishes.order_by("date", "pk"), "date", "shift__code", "value"),
            }
            for sheet in member.sheets.order_by("period__start")
        ],
        "weekly_pattern": {
            day: {codes.get(key, key): value for key, value in wishes.items()}
            for day, wishes in (pattern.days if pattern else {}).items()
        },
        "published_rosters": [_in_version(receipt.version, member) for receipt in member.receipts.all()],
        "drafts": [
            _shift_row(cell, catalogue) | {"in_charge": cell.position == IN_CHARGE, **_pick(cell, "pinned", "note")}
            for cell in member.cells.order_by("date", "number")
        ],
        "edits_not_settled": [
            {
                "date": held.date,
                "shift": "&".join(codes.get(str(pk), "") for pk in held.wanted.shift_ids) or None,
                "note": held.wanted.note,
            }
            for held in HeldEdit.objects.filter(member=member)
        ],
        "earlier_days": [_shift_row(day, catalogue) for day in member.known_days.order_by("date", "number")],
        "other_work": _rows(member.other_work.all(), "date", "name", "start", "end"),
        "swaps": [
            {"gave": swap.giver_id == member.pk, "shift": swap.shift.code, **_pick(swap, "day", "return_day", "state")}
            for swap in swaps
        ],
        "notices": _rows(notices, "created_at", "title", "detail"),
        "unsent_letters": _rows(letters, "created_at", "to", "error"),
        "edits_made": _rows(edits, "at", "label"),
        "rules_changed": [{"at": each.at, "rule_name": each.name} for each in rule_changes],
        "changes_made": _rows(her_changes, "at", "subject"),
    }


def _hours(member: Membership) -> Data:
    signed = ((sheet, line) for sheet in member.unit.sign_offs.iterator(20) for line in sheet.lines)
    return {
        "balance_entries": _rows(member.balance_entries.all(), "date", "kind", "hours", "reason"),
        "balance_in_minutes": _rows(
            member.statements.all(), "first", "last", "due", "worked", "credited", "paid", "closing"
        ),
        "reports_of_hours": _rows(
            member.claims.all(), "date", "shift__code", "start", "end", "note", "state", "answer"
        ),
        "rates": _rows(member.rates.all(), "starts", "hourly"),
        "signed_off_minutes": [
            {"pay_period": sheet.first, **_pick(line, "date", "duties", "leave_type", "is_adjustment")}
            | {kind: minutes for kind, minutes in line.hours._asdict().items() if minutes}
            for sheet, line in signed
            if line.member == member.pk
        ],
    }


def _on_the_day(member: Membership) -> Data:
    def vacancies(**whose: Membership) -> list[Data]:
        return [
            {"unit": each.period.unit.name, "date": each.date, "shift": each.shift.code}
            for each in Vacancy.objects.filter(**whose).in_full()
        ]

    return {
        "placements": [
            {"unit": each.host_shift.unit.name, **_pick(each, "date", "start", "end", "is_move")}
            for each in member.placements.select_related("host_shift__unit")
        ],
        "turns": _rows(member.turns.all(), "date", "kind", "is_voluntary", "is_taken"),
        "free_times": _rows(member.free_times.all(), "date", "is_night"),
        "offers": [
            {"date": each.vacancy.date, **_pick(each, "answer", "at")}
            for each in member.offers.select_related("vacancy")
        ],
        "vacancies_taken": vacancies(taker=member),
        "vacancies_by_absence": vacancies(absent=member),
    }


def _shift_row(row: Cell | KnownDay, catalogue: Catalogue) -> Data:
    """With only those details that it has."""
    details = {
        "position": row.position and str(position_title(catalogue.position_names, row.position)),
        "own_times": row.times and row.times._asdict(),
        "reason": row.reason,
        "call_outs": [each._asdict() for each in row.call_outs],
    }
    shift = catalogue.shift_rows[row.shift_id].code if row.shift_id else None
    return {"date": row.date, "shift": shift} | {name: value for name, value in details.items() if value}


def _duty(duty: Duty) -> Data:
    facts = _pick(duty, "title", "start", "end") | {"in_charge": duty.position == IN_CHARGE}
    return facts | {"position": str(duty.position_name), "is_call_out": duty.is_call_out}


def _in_version(version: Version, member: Membership) -> Data:
    published = Published(version)
    hers = ((when, entry) for (pk, when), entry in sorted(published.entries.items()) if pk == member.pk)
    return {
        "period": str(version.period),
        **_pick(version, "number", "published_at"),
        "duties": list(map(_duty, published.duties(member.pk))),
        "reasons_for_own_times": [
            {"date": when, "reason": each.reason} for when, entry in hers for each in entry.shifts if each.reason
        ],
        "ledger": version.ledger.get(str(member.pk)),
    }


def _rows(rows: Any, *fields: str) -> list[Data]:
    names = [field.removesuffix("__code") for field in fields]
    return [dict(zip(names, map(_spelt, row), strict=True)) for row in rows.values_list(*fields)]


def _pick(row: object, *fields: str) -> Data:
    return {field: getattr(row, field) for field in fields}


def _spelt(value: object) -> object:
    return str(value) if isinstance(value, words.Text) else value
