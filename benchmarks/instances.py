"""The public instances: their best known costs, and a textbook model of them for the stock solvers."""

from collections import defaultdict
from pathlib import Path

import pulp

from scheduler.solver.backend import Values

_BEST = [607, 828, 1001, 1716, 1143, 1950, 1056, 1300, 439, 4631, 3443, 4040, 1348, 1278, 3829, 3225, 5746, 4459]
BEST_KNOWN = {f"Instance{number}": cost for number, cost in enumerate([*_BEST, 3149, 4769], 1)}
BEST_KNOWN |= {
    "n030w4_1_6-2-9-1": 1670,
    "n040w4_0_2-0-6-1": 1565,
    "n060w4_1_6-1-1-5": 2450,
    "n080w4_2_4-3-3-3": 3300,
    "n120w4_1_4-6-2-6": 2020,
    "n030w8_1_2-7-0-9-3-6-0-6": 2010,
    "n060w8_0_6-2-9-9-0-8-1-3": 2135,
}


class Textbook:
    """A binary for each shift, and one for each day worked. It reads the file itself, and uses no tallies."""

    def __init__(self, path: Path) -> None:
        self._rows = _sections(path)
        self.days = int(self._rows["HORIZON"][0][0])
        self._minutes = {code: int(minutes) for code, minutes, *_ in self._rows["SHIFTS"]}
        self._barred = {row[0]: frozenset(filter(None, "".join(row[2:]).split("|"))) for row in self._rows["SHIFTS"]}
        self.model = pulp.LpProblem("textbook")
        self._count = 0
        self._shifts: dict[tuple[str, int, str], pulp.LpVariable] = {}
        days_off = {(name, int(day)) for name, *days in self._rows["DAYS_OFF"] for day in days if day}
        for name, caps, *limits in self._rows["STAFF"]:
            most = {code: int(figure) for code, figure in (cap.split("=") for cap in caps.split("|"))}
            for day in range(self.days):
                for code in self._minutes:
                    if (name, day) not in days_off and most.get(code) != 0:
                        self._shifts[name, day, code] = self._variable(1)
            self._limit_shifts(name, most, *map(int, limits[:2]))
            self._limit_days(name, *map(int, limits[2:]))
        self.model.objective = self._cost()

    def roster(self, values: Values) -> dict[str, list[str | None]]:
        roster: dict[str, list[str | None]] = {row[0]: [None] * self.days for row in self._rows["STAFF"]}
        for (name, day, code), variable in self._shifts.items():
            if values[variable.name] > 0.5:
                roster[name][day] = code
        return roster

    def _variable(self, most: int) -> pulp.LpVariable:
        self._count += 1
        return self.model.add_variable(f"v{self._count}", 0, most, pulp.LpInteger)

    def _on(self, name: str, day: int, *codes: str) -> pulp.LpAffineExpression:
        return pulp.lpSum(self._shifts.get((name, day, code), 0) for code in codes)

    def _require(self, constraint: pulp.LpConstraint) -> None:
        self.model.addConstraint(constraint)

    def _limit_shifts(self, name: str, most: dict[str, int], most_minutes: int, least_minutes: int) -> None:
        counts = {code: pulp.lpSum(self._on(name, day, code) for day in range(self.days)) for code in self._minutes}
        minutes = pulp.lpSum(self._minutes[code] * count for code, count in counts.items())
        self._require(minutes <= most_minutes)
        self._require(minutes >= least_minutes)
        for code, count in counts.items():
            if len(count) > most.get(code, self.days):
                self._require(count <= most[code])

        for later in sorted(set(filter(None, self._barred.values())), key=sorted):
            earlier = [code for code, barred in self._barred.items() if later <= barred]
            for day in range(1, self.days):
                if len(both := self._on(name, day - 1, *earlier) + self._on(name, day, *sorted(later))) > 1:
                    self._require(both <= 1)

    def _limit_days(self, name: str, longest: int, shortest: int, least_off: int, most_weekends: int) -> None:
        works = [self._variable(1) for _ in range(self.days)]
        for day in range(self.days):
            self._require(self._on(name, day, *self._minutes) == works[day])
            if day >= longest:
                self._require(pulp.lpSum(works[day - longest : day + 1]) <= longest)

        for day in range(1, self.days):
            for later in works[day + 1 : day + shortest]:
                self._require(works[day] - works[day - 1] <= later)
            for later in works[day + 1 : day + least_off]:
                self._require(works[day - 1] - works[day] + later <= 1)

        weekends = {saturday: self._variable(1) for saturday in range(5, self.days, 7)}
        for saturday, weekend in weekends.items():
            for worked in works[saturday : saturday + 2]:
                self._require(worked <= weekend)
        self._require(pulp.lpSum(weekends.values()) <= most_weekends)

    def _cost(self) -> pulp.LpAffineExpression:
        costs = [int(w) * (1 - self._on(name, int(d), code)) for name, d, code, w in self._rows["SHIFT_ON_REQUESTS"]]
        costs += [int(w) * self._on(name, int(d), code) for name, d, code, w in self._rows["SHIFT_OFF_REQUESTS"]]
        names = [row[0] for row in self._rows["STAFF"]]
        for day, code, wanted, under, over in self._rows["COVER"]:
            short = self._variable(int(wanted))
            spare = self._variable(len(names))
            self._require(pulp.lpSum(self._on(name, int(day), code) for name in names) + short - spare == int(wanted))
            costs += [int(under) * short, int(over) * spare]
        return pulp.lpSum(costs)


def _sections(path: Path) -> dict[str, list[list[str]]]:
    sections: dict[str, list[list[str]]] = defaultdict(list)
    name = ""
    for line in map(str.strip, path.read_text().splitlines()):
        if line.startswith("SECTION_"):
            name = line.removeprefix("SECTION_")
        elif line and not line.startswith("#"):
            sections[name].append(line.split(","))
    return sections
