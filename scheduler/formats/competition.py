"""Reads an instance of the second International Nurse Rostering Competition as an ordinary ward.

An instance is a scenario, a history and a file for each week, all of them known at once. Each skill is a position.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

from scheduler import words
from scheduler.errors import InputError
from scheduler.formats.json_files import WARD_FILE
from scheduler.formats.rows import FIRST_DAY, Row, rows_of
from scheduler.parts.references import OFF
from scheduler.ward import MOST_NURSES, MOST_SHIFTS, Ward
from scheduler.words import say

Data = dict[str, Any]

_WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
_MOST_WEEKS = 52
_MOST_SKILLS = 32
_LONGEST_RUN = 62
_NO_SHIFT = "None"
# The format has no clock times, and no rule of an instance looks at them.
_HOURS = {"Early": ("06:00", "14:00"), "Late": ("14:00", "22:00"), "Night": ("22:00", "06:00")}
_OTHER_HOURS = ("09:00", "17:00")
_WEIGHTS = {"cover": 30, "same shift": 15, "run": 30, "request": 10, "weekend": 30, "total": 20}
_HEADINGS = {  # how often each may come, if it is not once for each week
    **dict.fromkeys(["SCENARIO", "WEEKS", "SKILLS", "SHIFT_TYPES", "FORBIDDEN_SHIFT_TYPES_SUCCESSIONS"], 1),
    **dict.fromkeys(["CONTRACTS", "NURSES", "HISTORY", "NURSE_HISTORY"], 1),
    **dict.fromkeys(["WEEK_DATA", "REQUIREMENTS", "SHIFT_OFF_REQUESTS"], None),
}
_MOST_ROWS = {"SKILLS": _MOST_SKILLS, "SHIFT_TYPES": MOST_SHIFTS, "NURSES": MOST_NURSES}
_SEPARATOR = re.compile(r"[\s(),=]+")


def is_competition(text: str) -> bool:
    return text.lstrip().startswith("SCENARIO")


def parse_competition(files: Sequence[tuple[str, str]], source: str) -> Ward:
    """From the text and the name of each file, with the weeks in order. They may be joined into one."""
    rows = (row for text, name in files for row in rows_of(text, name, 1, _fields))
    return WARD_FILE.validate(_Instance(_sections(rows, source)).ward(), source)


def _fields(line: str) -> list[str]:
    return [field for field in _SEPARATOR.split(line) if field] or [line]


def _sections(rows: Iterator[Row], source: str) -> dict[str, list[list[Row]]]:
    """By heading, each section that has it. The heading is its first row."""
    sections: dict[str, list[list[Row]]] = defaultdict(list)
    section: list[Row] = []
    for row in rows:
        if row.fields[0] in _HEADINGS or not section:
            section = []
            sections[row.one_of(row.fields[0], say("section"), list(_HEADINGS))].append(section)
        section.append(row)

    weeks = sections["WEEKS"][0][0].fitting(2) if sections["WEEKS"] else None
    count = weeks.number(weeks.fields[1], say("the number of weeks"), 1, _MOST_WEEKS) if weeks else 0
    for name, times in _HEADINGS.items():
        if len(sections[name]) != (times or count):
            cause = say("the sections called {name} must be {wanted}, not {count}", name=name, wanted=times or count)
            raise InputError(words.at(source, cause.having(count=len(sections[name]))))
        for heading, *body in sections[name]:
            _check_length(heading, len(body))
    return sections


def _check_length(heading: Row, rows: int) -> None:
    name, *figures = heading.fields
    if name in ("SCENARIO", "WEEKS"):
        expected = 0
    elif figures:
        least = int(name != "SHIFT_OFF_REQUESTS")
        expected = heading.number(figures[0], say("its number of rows"), least, _MOST_ROWS.get(name, 1_000_000))
    elif name in _MOST_ROWS:
        heading.fitting(2)
    else:
        expected = 1 if name in ("HISTORY", "WEEK_DATA") else rows
    if rows != expected:
        cause = say("the rows of {name} must be {expected}, not {rows}", name=name, expected=expected, rows=rows)
        raise InputError(words.at(heading.place, cause))


class _Instance:
    def __init__(self, sections: dict[str, list[list[Row]]]) -> None:
        self._sections = sections
        self._skills = list(self._by_name("SKILLS", 1))
        self._shifts = self._by_name("SHIFT_TYPES", 3)
        self._contracts = self._by_name("CONTRACTS", 9)
        self._staff = self._by_name("NURSES")
        initials = [name[0].upper() for name in self._shifts]
        is_unique = len(set(initials)) == len(initials)
        self._codes = {name: initials[at] if is_unique else f"S{at + 1}" for at, name in enumerate(self._shifts)}

    def ward(self) -> Data:
        start = self._rows("HISTORY")[0]
        start.number(start.fields[0], say("the week of the history"), 0, 0)
        pasts = {self._nurse_in(row): self._past(row) for row in self._by_name("NURSE_HISTORY", 7).values()}
        if missing := next((row for name, row in self._staff.items() if name not in pasts), None):
            raise InputError(words.at(missing.place, say("NURSE_HISTORY has no row for this nurse")))

        requests = self._requests()
        return {
            "name": " ".join(self._sections["SCENARIO"][0][0].fields[1:])[:100] or "Competition",
            "period": {"start": FIRST_DAY, "days": 7 * len(self._sections["WEEK_DATA"])},
            "shifts": [self._shift(name) for name in self._shifts],
            "skills": [{"name": skill} for skill in self._skills],
            "positions": [{"name": skill, "skill": skill} for skill in self._skills],
            "nurses": [self._nurse(row, pasts[name], requests[name]) for name, row in self._staff.items()],
            "rules": [
                *self._cover(),
                *self._shift_rules(),
                *self._contract_rules(),
                {"kind": "wishes", "name": "Requests", "what": "penalties", "goal": {}},
            ],
        }

    def _rows(self, heading: str, week: int = 0) -> list[Row]:
        return self._sections[heading][week][1:]

    def _by_name(self, heading: str, fields: int | None = None) -> dict[str, Row]:
        found: dict[str, Row] = {}
        for row in self._rows(heading):
            if found.setdefault(row.fields[0], row.fitting(fields or len(row.fields))) is not row:
                raise InputError(words.at(row.place, say("{name!r} is there twice", name=row.fields[0])))
        return found

    def _nurse_in(self, row: Row) -> str:
        return row.one_of(row.fields[0], say("nurse"), list(self._staff))

    def _code(self, row: Row, name: str) -> str:
        return self._codes[row.one_of(name, say("shift"), list(self._codes))]

    def _shift(self, name: str) -> Data:
        start, end = _HOURS.get(name, _OTHER_HOURS)
        return {"code": self._codes[name], "name": name, "start": start, "end": end}

    def _nurse(self, row: Row, past: list[str], requests: dict[date, dict[str, int]]) -> Data:
        name, contract, *skills = row.counted_from(2)
        row.one_of(contract, say("contract"), list(self._contracts))
        return {
            "name": name,
            "skills": [row.one_of(skill, say("skill"), self._skills) for skill in skills],
            "known_days": {FIRST_DAY - timedelta(days=back): cell for back, cell in enumerate(past, 1)},
            "wishes": {"kind": "scores", "scores": requests},
        }

    def _past(self, row: Row) -> list[str]:
        """Days that have the history's runs, the latest first."""
        for figure in row.fields[1:3]:
            row.number(figure, say("each total before the first week"), 0, 0)
        same, worked, off = (row.number(figure, say("each run"), 0, _LONGEST_RUN) for figure in row.fields[4:])
        if row.fields[3] == _NO_SHIFT:
            return [OFF] * off + [*self._codes.values()][: min(1, off)]
        last = self._code(row, row.fields[3])
        other = next((code for code in self._codes.values() if code != last), last)
        return [last] * same + [other] * (worked - same) + [OFF]

    def _requests(self) -> dict[str, dict[date, dict[str, int]]]:
        found: dict[str, dict[date, dict[str, int]]] = {name: {} for name in self._staff}
        for week in range(len(self._sections["WEEK_DATA"])):
            for row in self._rows("SHIFT_OFF_REQUESTS", week):
                _, shift, weekday = row.fitting(3).fields
                when = FIRST_DAY + timedelta(weeks=week, days=_WEEK.index(row.one_of(weekday, say("day"), _WEEK)))
                codes = self._codes.values() if shift == "Any" else [self._code(row, shift)]
                found[self._nurse_in(row)].setdefault(when, {}).update(dict.fromkeys(codes, _WEIGHTS["request"]))
        return found

    def _cover(self) -> Iterator[Data]:
        minimum: dict[tuple[str, str], dict[date, int]] = defaultdict(dict)
        desired: dict[tuple[str, str], dict[date, int]] = defaultdict(dict)
        for week in range(len(self._sections["WEEK_DATA"])):
            for row in self._rows("REQUIREMENTS", week):
                shift, skill, *rest = row.fitting(2 + 2 * len(_WEEK)).fields
                place = (self._code(row, shift), row.one_of(skill, say("skill"), self._skills))
                figures = [row.number(figure, say("each number of nurses"), 0, MOST_NURSES) for figure in rest]
                dates = [FIRST_DAY + timedelta(weeks=week, days=day) for day in range(len(_WEEK))]
                if dates[0] in minimum[place]:
                    raise InputError(words.at(row.place, say("{name!r} is there twice", name=f"{shift} {skill}")))
                minimum[place] |= dict(zip(dates, figures[::2], strict=True))
                desired[place] |= dict(zip(dates, figures[1::2], strict=True))

        for name, side, goal in (("Minimum cover", minimum, {}), ("Desired cover", desired, _goal("cover"))):
            needs = [{"shifts": [code], "position": skill, "least": least} for (code, skill), least in side.items()]
            if needs:
                yield {"kind": "cover", "name": name, "needs": needs, **goal}

    def _shift_rules(self) -> Iterator[Data]:
        for name, row in self._shifts.items():
            of = [self._codes[name]]
            yield {"kind": "run", "name": f"{name} in a row", "of": of, **_limits(row, 1), **_goal("same shift")}
        for name, row in self._by_name("FORBIDDEN_SHIFT_TYPES_SUCCESSIONS").items():
            first, *barred = (self._code(row, shift) for shift in row.counted_from(1))
            if barred:
                yield {"kind": "sequence", "name": f"What may follow {name}", "pattern": [[first], barred]}

    def _contract_rules(self) -> Iterator[Data]:
        for contract, row in self._contracts.items():
            most_weekends = row.number(row.fields[7], say("each limit"))
            rules = {
                "shifts": {"kind": "count", **_limits(row, 1), **_goal("total")},
                "days in a row": {"kind": "run", **_limits(row, 3), **_goal("run")},
                "days off together": {"kind": "run", "of": [OFF], **_limits(row, 5), **_goal("run")},
                "weekends": {"kind": "weekends", "most": most_weekends, **_goal("weekend")},
            }
            if row.number(row.fields[8], say("the choice of whole weekends"), 0, 1):
                rules["whole weekends"] = {"kind": "weekends", "limit": "whole", **_goal("weekend")}
            if nurses := [name for name, hers in self._staff.items() if hers.fields[1] == contract]:
                yield from ({"name": f"{contract}: {of}", "who": {"nurses": nurses}, **rules[of]} for of in rules)


def _goal(of: str) -> Data:
    return {"goal": {"weight": _WEIGHTS[of]}}


def _limits(row: Row, at: int) -> Data:
    least = row.number(row.fields[at], say("each limit"))
    return {"least": least or None, "most": row.number(row.fields[at + 1], say("each upper limit"), least)}
