"""A unit's people and parts in words: as they are, as they change over time, and for the audit trail."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from roster.bridge.catalogue import Catalogue, engine_shift
from roster.bridge.pay import pay_rules
from roster.models.history import A_DAY
from roster.models.units import NURSE_FACTS, Contract, Holiday, Membership, OnCall, Shift, Skill, Unit, UnitKind
from scheduler import words
from scheduler.parts.days import USUALLY, WEEKDAYS, ByDay, day_name, in_order
from scheduler.parts.pay import PAY_PERIOD_DAYS, PayRules
from scheduler.words import Words, nouns, say, say_as

Facts = dict[Words, Words]  # values by their titles
NONE = say("none")
UNIT_KINDS: dict[str, Words] = {UnitKind.POOL: say("a float pool"), UnitKind.BANK: say("a bank")}
Changeable = Shift | Contract | Membership


class Stage(NamedTuple):
    """What changes on one day."""

    since: date
    before: Words
    after: Words


def told(facts: Mapping[Words, Words]) -> Words:
    return words.joined((words.at(title, value) for title, value in facts.items()), "; ")


def differences(before: Facts, after: Facts) -> tuple[Words, Words]:
    """Each side, with only what differs. A side with no facts is blank."""
    if not (before and after):
        return told(before), told(after)
    changed = [title for title in before | after if before.get(title) != after.get(title)]
    old, new = ({title: side.get(title, NONE) for title in changed} for side in (before, after))
    return told(old), told(new)


def stages(row: Changeable, catalogue: Catalogue, since: date = date.min) -> list[Stage]:
    """Its changes after that day."""
    found = []
    for day in (day for day in row.days_of_change if day > since):
        before, after = differences(dated_facts(row.on(day - A_DAY), catalogue), dated_facts(row.on(day), catalogue))
        if after:
            found.append(Stage(day, before, after))
    return found


def dated_facts(row: Changeable, catalogue: Catalogue) -> Facts:
    if isinstance(row, Contract):
        return {say("size"): contract_size(row)}
    if isinstance(row, Shift):
        shift = engine_shift(row)
        return {
            say("times"): shift.times,
            say("paid hours"): words.number(shift.paid_minutes / 60),
            say("counts as a night"): yes_or_no(shift.is_night),
            **({} if row.patients is None else {say("expected patients"): figures_told(row.patients)}),
        }
    return {
        say("contract"): catalogue.every_contract[row.contract_id].name if row.contract_id else NONE,
        say("skills"): skills_of(row, catalogue) or NONE,
        NURSE_FACTS["rostered"]: yes_or_no(row.rostered),
        NURSE_FACTS["counts_toward_cover"]: yes_or_no(row.counts_toward_cover),
        **({} if row.on_staff else {say("on the staff"): yes_or_no(False)}),
    }


def skills_of(member: Membership, catalogue: Catalogue) -> Words:
    skills: list[Words] = []
    for pk in member.skill_ids:
        last = member.expiries.get(pk)
        until = say("until {day}", day=words.full_date(last)) if last else ""
        skills.append(words.with_aside(catalogue.every_skill[pk].name, until))
    return words.joined(skills)


def contract_size(contract: Contract) -> Words:
    amounts = [
        contract.shifts and nouns.SHIFTS.counted(contract.shifts),
        contract.hours and nouns.HOURS.counted(contract.hours),
    ]
    return say("{amount} in {length}", amount=words.joined(amounts), length=words.length(contract.days))


def figures_told(figures: ByDay) -> Words:
    parts = []
    for key, figure in in_order(figures if isinstance(figures, dict) else {USUALLY: figures}):
        amount = NONE if figure is None else words.number(figure)
        parts.append(words.with_aside(amount, "" if key == USUALLY else day_name(key)))
    return words.joined(parts) or NONE


def personal_facts(member: Membership) -> Facts:
    """Who she is, and when she is here."""
    facts: Facts = {
        say("name"): member.person.name,
        say("e-mail"): member.person.email,
        # The number itself stays out of the trail.
        say("phone"): say_as("phone number", "a number") if member.person.phone else "",
        say("staff number"): member.staff_number,
        NURSE_FACTS["is_bank"]: yes_or_no(True) if member.is_bank else "",
        NURSE_FACTS["starts"]: words.full_date(member.starts) if member.starts else "",
        NURSE_FACTS["ends"]: words.full_date(member.ends) if member.ends else "",
    }
    return {title: value for title, value in facts.items() if value}


def part_facts(part: Shift | Skill | Contract | Holiday, catalogue: Catalogue) -> Facts:
    facts: Facts = {say("name"): part.name} if part.name else {}
    if isinstance(part, Holiday):
        return facts | {say("date"): words.full_date(part.date)}
    if isinstance(part, Skill):
        return facts | {say("can fill a place for"): words.joined(map(str, part.includes.all())) or NONE}
    if isinstance(part, Shift):
        facts[say("code")] = part.code
        facts[say("is weekend work on the eve")] = yes_or_no(part.starts_weekend)
        if part.on_call:
            facts[say("on call")] = say("at home") if part.on_call == OnCall.HOME else say("on site")
        if part.by_hand:
            facts[say("given")] = say("by hand only")
        if not part.counts_toward_cover:
            facts[say("fills")] = say("no need")
    return facts | dated_facts(part, catalogue)


def unit_facts(unit: Unit) -> Facts:
    """Those that bear on its rosters and its pay."""
    credit = unit.leave_credit
    amounts = [
        nouns.HOURS.counted(credit.hours) if credit.hours is not None else "",
        nouns.SHIFTS.counted(credit.shifts) if credit.shifts is not None else "",
    ]
    return {
        say("name"): unit.name,
        **({say("kind of unit"): UNIT_KINDS[unit.kind]} if unit.serves_wards else {}),
        say("time zone"): unit.time_zone,
        say("first day of the week"): words.weekday(WEEKDAYS.index(unit.week_starts)),
        say("weekend"): words.joined(words.weekday(WEEKDAYS.index(day)) for day in unit.weekend_days),
        say("public holidays"): words.joined([unit.holiday_country, unit.holiday_region]) or NONE,
        say("removed holidays"): words.joined(unit.removed_holidays) or NONE,
        say("a day of leave"): words.joined(amounts) or say("its share of the contract"),
        say("swaps need approval"): yes_or_no(unit.swaps_need_approval),
        say("a new roster needs a second approval"): yes_or_no(unit.needs_second_approval),
        **pay_facts(pay_rules(unit)),
    }


def pay_facts(pay: PayRules) -> Facts:
    def hours(limit: float | None) -> Words:
        return nouns.HOURS.counted(limit) if limit else NONE

    period = {"roster": say("the roster"), "month": say("a calendar month"), "week": words.length(7)}.get(pay.period)
    return {
        say("pay period"): period or words.length(PAY_PERIOD_DAYS[pay.period]),
        say("first day of a pay period"): words.full_date(pay.anchor) if pay.anchor else NONE,
        say("overtime past the contract"): yes_or_no(pay.overtime_past_contract),
        say("overtime in a day, past"): hours(pay.overtime_past_day),
        say("overtime in a week, past"): hours(pay.overtime_past_week),
        say("overtime in a pay period, past"): hours(pay.overtime_past_period),
        say("premiums go by the clock"): yes_or_no(pay.by_clock),
        say("night hours"): words.times(pay.night_starts, pay.night_ends),
        say("a shift that is mostly at night is wholly so"): yes_or_no(pay.mostly_night),
        say("hours past the contract"): say("go into the balance") if pay.banks_hours else say("are paid"),
        say("the most that a roster repays"): say("the longest shift")
        if pay.most_repaid is None
        else hours(pay.most_repaid),
    }


def yes_or_no(value: bool) -> Words:
    return say("yes") if value else say("no")
