"""Reads the text format of Curtois and Qu's shift scheduling benchmark as an ordinary ward."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice
from pathlib import PurePath
from typing import Any

from scheduler import words
from scheduler.errors import InputError
from scheduler.formats.json_files import WARD_FILE
from scheduler.formats.rows import FIRST_DAY, Row, rows_of
from scheduler.parts.references import OFF
from scheduler.parts.shifts import DAY_MINUTES
from scheduler.ward import MOST_NURSES, MOST_SHIFTS, Ward
from scheduler.words import english, nouns, say

_FIELDS = {
    "HORIZON": 1,
    "SHIFTS": 2,
    "STAFF": 8,
    "DAYS_OFF": 1,
    "SHIFT_ON_REQUESTS": 4,
    "SHIFT_OFF_REQUESTS": 4,
    "COVER": 5,
}
_MOST_ROWS = {"SHIFTS": MOST_SHIFTS, "STAFF": MOST_NURSES}
_HEADING = re.compile(r"^[^\S\n]*+(SECTION_.*)", re.MULTILINE)
Data = dict[str, Any]


def parse_benchmark(text: str, source: str) -> Ward:
    return WARD_FILE.validate(_Instance(_sections(text, source)).ward(PurePath(source).stem), source)


@dataclass
class _Section:
    """Its rows are made as they are read, so that reading stops at the first fault."""

    name: str
    source: str
    stretches: list[tuple[int, str]]  # each text that follows its heading, with the heading's line

    def __iter__(self) -> Iterator[Row]:
        rows = (row for line, text in self.stretches for row in _rows(text, self.source, line))
        for count, row in enumerate(rows, 1):
            self._check(row, count)
            yield row

    def _check(self, row: Row, count: int) -> None:
        if count > _MOST_ROWS.get(self.name, count):
            cause = say("SECTION_{name} has more than the limit of {limit} rows", name=self.name)
            raise InputError(words.at(row.place, cause.having(limit=_MOST_ROWS[self.name])))

        most = _FIELDS[self.name]
        if self.name == "DAYS_OFF":
            most = len(row.fields)
        elif self.name == "SHIFTS":
            most += 1  # the shifts that cannot follow it
        if len(row.fields) < _FIELDS[self.name] or any(row.fields[most:]):
            raise InputError(
                say(
                    "{place}: a row of SECTION_{name} has {most} fields, not {count}",
                    place=row.place,
                    name=self.name,
                    most=most,
                    count=len(row.fields),
                )
            )


def _rows(text: str, source: str, first_line: int) -> Iterator[Row]:
    return rows_of(text, source, first_line, lambda line: [field.strip() for field in line.split(",")])


def _sections(text: str, source: str) -> dict[str, _Section]:
    lead, *rest = _HEADING.split(text)
    if stray := next(_rows(lead, source, 1), None):
        raise InputError(
            say("{place}: is no ward file, which starts with '{{', nor a benchmark instance", place=stray.place)
        )

    sections: dict[str, _Section] = {}
    line = 1 + lead.count("\n")
    for heading, body in zip(rest[::2], rest[1::2], strict=True):
        row = next(_rows(heading, source, line))
        name = row.one_of(row.fields[0], say("section"), [f"SECTION_{known}" for known in _FIELDS])[8:]
        sections.setdefault(name, _Section(name, source, [])).stretches.append((line, body))
        line += body.count("\n")

    for name in _FIELDS:
        if name not in sections:
            raise InputError(say("{source}: SECTION_{name} is missing", source=source, name=name))
        if name in ("HORIZON", "SHIFTS", "STAFF") and not any(sections[name]):
            raise InputError(say("{source}: SECTION_{name} is missing its rows", source=source, name=name))
    return sections


class _Instance:
    def __init__(self, sections: dict[str, _Section]) -> None:
        self.sections = sections
        horizon, *more = islice(sections["HORIZON"], 2)
        if more:
            raise InputError(say("{place}: SECTION_HORIZON holds one number", place=more[0].place))
        self.days = horizon.number(horizon.fields[0], say("the horizon"), 1, 366)
        self.codes = [row.fields[0] for row in sections["SHIFTS"]]
        self.staff = [row.fields[0] for row in sections["STAFF"]]

    def ward(self, name: str) -> Data:
        sheets = self._sheets()
        requests = {"kind": "wishes", "name": "Requests", "what": "penalties", "goal": {}}
        return {
            "name": name[:100] or "Benchmark",
            "period": {"start": FIRST_DAY, "days": self.days},
            "shifts": [self._shift(row) for row in self.sections["SHIFTS"]],
            "nurses": [{"name": n, "wishes": {"kind": "scores", "scores": sheets[n]}} for n in self.staff],
            "rules": [*self._successions(), *self._contracts(), *self._days_off(), *self._cover(), requests],
        }

    def _date(self, row: Row, text: str) -> date:
        return FIRST_DAY + timedelta(days=row.number(text, say("the day"), 0, self.days - 1))

    def _shift(self, row: Row) -> Data:
        """The format has no clock times, so it is put at midnight."""
        minutes = row.number(row.fields[1], say("the length in minutes"), 1, DAY_MINUTES)
        return {"code": row.fields[0], "start": "00:00", "end": f"{minutes // 60:02}:{minutes % 60:02}"}

    def _successions(self) -> Iterator[Data]:
        firsts: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for row in self.sections["SHIFTS"]:
            listed = [code.strip() for field in row.fields[2:3] for code in field.split("|")]
            if barred := {row.one_of(code, say("shift"), self.codes) for code in listed if code}:
                firsts[tuple(code for code in self.codes if code in barred)].append(row.fields[0])
        for barred_codes, codes in firsts.items():
            name = f"What may follow {english(words.listed(codes, 'or', most=6))}"
            yield {"kind": "sequence", "name": name, "pattern": [codes, list(barred_codes)]}

    def _contracts(self) -> Iterator[Data]:
        """One rule for each limit, naming all who have it."""
        rules: dict[str, Data] = {}
        for row in self.sections["STAFF"]:
            for name, rule in self._limits(row):
                rules.setdefault(name, {"name": name, "who": {"nurses": []}, **rule})
                rules[name]["who"]["nurses"].append(row.fields[0])
        yield from rules.values()

    def _limits(self, row: Row) -> Iterator[tuple[str, Data]]:
        for cap in filter(None, row.fields[1].split("|")):
            code, _, figure = (part.strip() for part in cap.partition("="))
            shifts = [row.one_of(code, say("shift"), self.codes)]
            most = row.number(figure, say("the most {code} shifts", code=code))
            if most == 0:
                yield f"No {code}", {"kind": "availability", "works": "never", "shifts": shifts}
            elif most < self.days:
                yield f"At most {most} of {code}", {"kind": "count", "shifts": shifts, "most": most}

        high, low, longest, shortest, rest, weekends = (row.number(f, say("each limit")) for f in row.fields[2:8])
        if low > high:
            raise InputError(
                say(
                    "{place}: the least minutes ({low}) are above the most ({high})",
                    place=row.place,
                    low=low,
                    high=high,
                )
            )

        yield (f"{low} to {high} minutes", {"kind": "count", "what": "hours", "least": low / 60, "most": high / 60})
        if longest == 0:
            yield "No work", {"kind": "availability", "works": "never"}
        elif longest < self.days:
            yield f"At most {longest} days in a row", {"kind": "run", "most": longest}
        if shortest > 1:
            yield f"At least {shortest} days in a row", {"kind": "run", "least": min(shortest, self.days)}
        if rest > 1:
            yield (f"At least {rest} days off together", {"kind": "run", "of": [OFF], "least": min(rest, self.days)})
        yield f"At most {english(nouns.WEEKENDS.counted(weekends))}", {"kind": "weekends", "most": weekends}

    def _days_off(self) -> Iterator[Data]:
        days: dict[str, set[date]] = defaultdict(set)
        for row in self.sections["DAYS_OFF"]:
            nurse = row.one_of(row.fields[0], say("employee"), self.staff)
            days[nurse] |= {self._date(row, text) for text in row.fields[1:] if text}
        for nurse, dates in days.items():
            if dates:
                rule = {"kind": "availability", "works": "never", "on": sorted(dates)}
                yield {"name": f"Days off of {nurse}", "who": {"nurses": [nurse]}, **rule}

    def _sheets(self) -> dict[str, dict[date, dict[str, int]]]:
        sheets: dict[str, dict[date, dict[str, int]]] = {nurse: {} for nurse in self.staff}
        for section, wanted in (("SHIFT_ON_REQUESTS", True), ("SHIFT_OFF_REQUESTS", False)):
            for row in self.sections[section]:
                nurse, day, code, weight = row.fields[:4]
                scores = sheets[row.one_of(nurse, say("employee"), self.staff)].setdefault(self._date(row, day), {})
                row.one_of(code, say("shift"), self.codes)
                for value in [other for other in (*self.codes, OFF) if other != code] if wanted else [code]:
                    scores[value] = scores.get(value, 0) + row.number(weight, say("the weight"))
        return sheets

    def _cover(self) -> Iterator[Data]:
        targets: dict[tuple[int, int], dict[str, dict[date, int]]] = defaultdict(lambda: defaultdict(dict))
        seen = set()
        for row in self.sections["COVER"]:
            when = self._date(row, row.fields[0])
            code = row.one_of(row.fields[1], say("shift"), self.codes)
            if (when, code) in seen:
                raise InputError(
                    say(
                        "{place}: the cover of {code} on day {fields} is given twice",
                        place=row.place,
                        code=code,
                        fields=row.fields[0],
                    )
                )
            seen.add((when, code))
            people, under, over = (row.number(text, say("each figure")) for text in row.fields[2:5])
            targets[under, over][code][when] = people

        for (under, over), by_shift in targets.items():
            yield {
                "kind": "cover",
                "name": "Cover" if len(targets) == 1 else f"Cover at {under} under and {over} over",
                "needs": [{"shifts": [code], "target": table} for code, table in by_shift.items()],
                "goal": {"under": under, "over": over},
            }
