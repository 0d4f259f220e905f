"""The words that head columns, and those that begin rows which are nobody's."""

import re
from collections.abc import Mapping
from enum import StrEnum
from functools import cache

from scheduler.formats.tables.table import folded, tokens
from scheduler.words import say
from scheduler.words.languages import all_languages

HEADER_ROWS = 30  # how far down a staff list's headings can be


class Column(StrEnum):
    NAME = "name"
    FIRST_NAME = "first name"
    LAST_NAME = "last name"
    NUMBER = "staff number"
    EMAIL = "e-mail"
    PHONE = "phone"
    SKILLS = "skills"
    CONTRACT = "contract"
    HOURS = "hours a week"
    SHIFTS = "shifts a week"
    FTE = "fte"
    FIRST_DAY = "first day"
    LAST_DAY = "last day"
    BALANCE = "hours balance"
    ENTITLEMENT = "leave entitlement"
    CARRIED = "leave carried over"
    RATE = "hourly rate"
    EXPIRY = "expiry date"
    DATE = "date"
    SHIFT = "shift"
    START = "start time"
    END = "end time"
    SCORE = "score"
    UNUSED = "unused"


COLUMN_TITLES = {
    Column.NAME: say("name"),
    Column.FIRST_NAME: say("first name"),
    Column.LAST_NAME: say("last name"),
    Column.NUMBER: say("staff number"),
    Column.EMAIL: say("e-mail"),
    Column.PHONE: say("phone"),
    Column.SKILLS: say("skills"),
    Column.CONTRACT: say("contract"),
    Column.HOURS: say("hours a week"),
    Column.SHIFTS: say("shifts a week"),
    Column.FTE: say("share of full time (FTE)"),
    Column.FIRST_DAY: say("first day"),
    Column.LAST_DAY: say("last day"),
    Column.BALANCE: say("hours balance"),
    Column.ENTITLEMENT: say("leave entitlement"),
    Column.CARRIED: say("leave carried over"),
    Column.RATE: say("hourly rate"),
    Column.EXPIRY: say("expiry date"),
    Column.DATE: say("date"),
    Column.SHIFT: say("shift"),
    Column.START: say("start time"),
    Column.END: say("end time"),
    Column.SCORE: say("score"),
    Column.UNUSED: say("unused"),
}


_HEADINGS = {
    Column.NAME: "names, nurse, nurses, staff, staff member, staff name, full name, employee, employee name,"
    " nurse name, person, who, mitarbeiter, mitarbeiterin, nom, nombre, nome, naam, namn, navn,"
    " nombre y apellidos, nama, nama lengkap, nama perawat, фио, ονομα, ชื่อ, 氏名, 이름, 성명, 姓名",
    Column.FIRST_NAME: "firstname, first, forename, forenames, given name, vorname, prenom, voornaam, имя",
    Column.LAST_NAME: "lastname, last, surname, family name, second name, nachname, apellido, apellidos, cognome,"
    " achternaam, фамилия",
    Column.NUMBER: "id, staff no, staff id, employee id, employee no, employee number, payroll no, payroll number,"
    " personnel number, personalnummer, matricule, badge, nip, nik, 사원번호",
    Column.EMAIL: "email, mail, email address, e-mail address, courriel, correo",
    Column.PHONE: "phone number, phone no, telephone, telephone number, tel, mobile, mobile number, mobile phone,"
    " cell phone, contact number, telefon, telefonnummer, handy, telefono, portable",
    Column.SKILLS: "skill, grade, band, level, role, position, job title, qualification, qualifications, competency,"
    " qualifikation, funktion, categoría, jabatan, 직급, 직위",
    Column.CONTRACT: "contract type, employment, vertrag, contrat, contrato",
    Column.HOURS: "hours, weekly hours, hours per week, hours/week, hrs, contracted hours, contract hours, stunden,"
    " wochenstunden, heures, horas, horas semanales, jam, jam kerja",
    Column.SHIFTS: "shifts per week, weekly shifts, shifts/week",
    Column.FTE: "wte, f.t.e., w.t.e., full time equivalent, whole time equivalent, fte %, etp, vk, vzä, stellenanteil,"
    " beschäftigungsgrad, pensum",
    Column.FIRST_DAY: "start date, starts, started, joined, hire date, eintritt",
    Column.LAST_DAY: "end date, ends, leaves, leaving date, austritt",
    Column.BALANCE: "opening balance, balance, opening hours balance, balance hours, net hours, time balance,"
    " time account, banked hours, toil, saldo, stundensaldo, zeitkonto, arbeitszeitkonto",
    Column.ENTITLEMENT: "entitlement, entitlement hours, entitlement days, annual leave, annual leave entitlement,"
    " annual leave hours, annual leave days, al entitlement, leave entitlement hours, leave entitlement days,"
    " a/l entitlement, a/l hours, al hours, a/l days, al days,"
    " holiday entitlement, leave allowance, vacation days, vacation hours, urlaubsanspruch, urlaubstage",
    Column.CARRIED: "carried over, carry over, carryover, carried forward, leave brought forward, resturlaub",
    Column.RATE: "rate, pay rate, rate of pay, hourly pay, rate per hour, hourly wage, wage, stundenlohn, stundensatz",
    Column.DATE: "day, shift date, work date, duty date, datum, tag, jour, fecha, data, dato,"
    " дата, วันที่, 日付, 날짜, 日期",
    Column.SHIFT: "duty, code, shift code, shift name, shift type, assignment, wish, request, preference, dienst,"
    " schicht, poste, turno, vakt, смена, เวร, 勤務, 근무",
    Column.START: "start, from, begin, begins, in, time in, clock in, von, beginn, debut, inicio, mulai, 시작",
    Column.END: "end, to, finish, until, out, time out, clock out, bis, ende, fin, selesai, 종료",
    Column.SCORE: "penalty, points, rating, priority, choice, rank",
}
_BY_TOKENS = {tokens(word): column for column, text in _HEADINGS.items() for word in (column, *text.split(", "))}
_MEASURE = re.compile(r"\((?:h|hrs|hours|days|std\.?|stunden|tage|horas|días|jam|hari|시간|일수)\)", re.IGNORECASE)
_NOBODYS = set(
    tokens(
        "total totals subtotal summe gesamt totaal totale totalt suma jumlah итого всего 合計 合计 합계 รวม"
        " headcount coverage staffing required needed minimum legend legende notes remarks comments events"
    )
)
_UNLESS_NAMES = set(tokens("sum count cover duty key note charge"))  # each is also somebody's name
_WITH_THOSE = set(tokens("in on of no nr am pm rn"))  # as in 'On duty'
_UNFILLED = set(
    tokens(
        "vacant vacancy vacancies unfilled unassigned uncovered open tbc tbd tba nobody offen unbesetzt vacante"
        " kosong 결원"
    )
)
_OUTSIDERS = set(tokens("bank agency locum pool float temp relief springer leiharbeit interim"))
_OF_A_POST = set(tokens("post line shift shifts nurse nurses staff rn hca band"))


def heading(text: str, answers: Mapping[str, str]) -> Column | None:
    if (answer := answers.get(folded(text))) in list(Column):
        return Column(answer or "")
    if _MEASURE.search(text) and (bare := _known_as(_MEASURE.sub("", text))) in (Column.ENTITLEMENT, Column.CARRIED):
        return bare
    return _known_as(text)


def _known_as(text: str) -> Column | None:
    said = tokens(text)
    return _BY_TOKENS.get(said) or _our_headings(tuple(all_languages())).get(said)


@cache
def _our_headings(languages: tuple[str, ...]) -> dict[tuple[str, ...], Column]:
    """Those of the sheets that the site hands out."""
    return {tokens(title.spell(each)): column for column, title in COLUMN_TITLES.items() for each in languages}


def is_nobodys(label: str) -> bool:
    """Whether it begins a row of totals, a legend or notes."""
    parts = tokens(label.partition(":")[0])
    is_short = (
        all(part in _UNLESS_NAMES | _WITH_THOSE or len(part) < 2 or part.isdecimal() for part in parts)
        and len(parts) < 3
    )
    return not _NOBODYS.isdisjoint(tokens(label)) or (is_short and not _UNLESS_NAMES.isdisjoint(parts))


def is_unfilled(label: str) -> bool:
    """Whether it stands where a name would, and says that there is nobody: 'Vacant', or 'Open shift 2'."""
    return _is_made_of(label, _UNFILLED)


def is_outsider(label: str) -> bool:
    """Whether it stands for someone who is not of the unit's staff: 'Bank', or 'Agency RN'."""
    return _is_made_of(label, _OUTSIDERS)


def _is_made_of(label: str, telling: set[str]) -> bool:
    parts = {part for part in tokens(label) if not part.isdecimal()} - _OF_A_POST
    return bool(parts) and parts <= telling
