"""Small wards, written in a line or two."""

from datetime import date, timedelta
from pathlib import Path

from benchmarks.wards import realistic_ward
from scheduler import judge, load_ward
from scheduler.formats.files import load_plan
from scheduler.formats.json_files import WARD_FILE

ROOT = Path(__file__).parent.parent
MONDAY = date(2027, 1, 18)
NAMES = ("Ana", "Bo", "Cy", "Di", "Ed", "Flo")
EIGHT_HOURS = [
    {"code": "D", "name": "Day", "start": "07:00", "end": "15:00"},
    {"code": "E", "name": "Evening", "start": "15:00", "end": "23:00"},
    {"code": "N", "name": "Night", "start": "23:00", "end": "07:00"},
]
TWELVE_HOURS = [
    {"code": "D", "name": "Day", "start": "07:00", "end": "19:00"},
    {"code": "N", "name": "Night", "start": "19:00", "end": "07:00"},
]
OVERLAPPING = [  # by half an hour, for the handover
    {"code": "D", "name": "Day", "start": "07:00", "end": "19:30"},
    {"code": "N", "name": "Night", "start": "19:00", "end": "07:30"},
]
THEATRE_SHIFTS = [  # Early and Late overlap by an hour
    {"code": "E", "name": "Early", "start": "07:00", "end": "15:00", "paid_hours": 7.5},
    {"code": "L", "name": "Late", "start": "14:00", "end": "20:00"},
    {"code": "C", "name": "On call", "start": "20:00", "end": "07:00", "on_call": "home"},
    {
        "code": "M",
        "name": "Management",
        "start": "09:00",
        "end": "17:00",
        "by_hand": True,
        "counts_toward_cover": False,
    },
]
THEATRE = {
    "shifts": THEATRE_SHIFTS,
    "combinations": [["E", "L"], ["L", "C"]],
    "skills": [{"name": "Senior"}],
    "positions": [{"name": "Charge", "skill": "Senior"}, {"name": "A&E desk"}],
}
SENIOR = {"skills": ["Senior"]}
EXACT_HOURS = {"kind": "count", "name": "Hours", "what": "hours", "relative_to": "contract", "target": 0, "goal": {}}


def example(name):
    return load_ward(ROOT / "examples" / f"{name}.json")


def example_plan():
    return load_plan(ROOT / "examples" / "hospital-plan.json")


def on(day, start=MONDAY):
    return (start + timedelta(days=day)).isoformat()


def known(text, first=None, start=MONDAY):
    """Known days from text such as 'DD.N'. They end just before the period, unless `first` is given."""
    days = enumerate(text, -len(text) if first is None else first)
    return {on(day, start): "off" if code == "." else code for day, code in days}


def leave(first, last):
    return [{"first": on(first), "last": on(last)}]


def ward_data(*rules, days=7, nurses=1, start=MONDAY, repeats=False, shifts=EIGHT_HOURS, **more):
    """`nurses` is a number, or each nurse's fields. Names are filled in, for the rules too."""
    people = [{}] * nurses if isinstance(nurses, int) else nurses
    return {
        "name": "Test ward",
        "period": {"start": start.isoformat(), "days": days, "repeats": repeats},
        "shifts": shifts,
        "nurses": [{"name": name, **fields} for name, fields in zip(NAMES, people, strict=False)],
        "rules": [{"name": f"Rule {number}", **rule} for number, rule in enumerate(rules, 1)],
        **more,
    }


def make_ward(*rules, **options):
    return WARD_FILE.validate(ward_data(*rules, **options), "test")


def roster(*lines):
    """From text such as 'DD.N', in which a dot is a day off."""
    return {name: [None if code == "." else code for code in line] for name, line in zip(NAMES, lines, strict=False)}


def cells(*lines):
    """From text such as 'E&L | | D@Charge', for cells that are more than a letter."""
    return {name: [cell.strip() or None for cell in line.split("|")] for name, line in zip(NAMES, lines, strict=False)}


def scored(rule, *lines, **options):
    options.setdefault("nurses", len(lines))
    return judge(make_ward(rule, days=len(lines[0]), **options), roster(*lines))


def broken(rule, *lines, **options):
    """What the judge says of the lines, with the rule as a must."""
    return [violation.message for violation in scored(rule, *lines, **options).violations]


def deviation(rule, *lines, **options):
    """The lines' level, with the rule as a goal."""
    (level,) = scored({"goal": {}, **rule}, *lines, **options).levels
    return level


def sentence(rule, **options):
    ward = make_ward(rule, **options)
    return str(ward.rules[0].sentence(ward))


def hard_ward():
    """It has a roster at once, but a gap to its bound that takes the search very long to close."""
    return realistic_ward(30, "eu").model_copy(update={"name": "Hard"})


def crumbs_ward(first_goal=EXACT_HOURS, days_off=(0, 1, 2, 3)):
    """37.5 hours take five short shifts. Three long ones are an hour and a half less, and leave four days off."""
    shifts = [{"code": "S", "start": "07:00", "end": "14:30"}, {"code": "L", "start": "07:00", "end": "19:00"}]
    wishes = {"kind": "wishes", "name": "Wishes", "goal": {"priority": 2}}
    her = {"contract": "Full", "wishes": {"kind": "favourites", "days_off": {on(day): 3 for day in days_off}}}
    return make_ward(first_goal, wishes, shifts=shifts, contracts=[{"name": "Full", "hours": 37.5}], nurses=[her] * 2)
