"""Ways to lay a roster out, as wards do. Each takes a Plan, and gives rows, or a workbook's bytes."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from tests.spreadsheets import turned, xlsx

NAMES = {"D": "Day", "E": "Evening", "N": "Night"}
TIMES = {"D": ("07:00", "15:00"), "E": ("15:00", "23:00"), "N": ("23:00", "07:00")}
LEAVE = "L"


@dataclass
class Plan:
    dates: list[date]
    lines: dict[str, str]  # a code for each day, with a dot for a day off and L for leave
    leave_word: str = "AL"
    off_word: str = ""
    tick: str = "x"
    gaps: frozenset = frozenset()  # (day, code): a place on a shift that nobody fills
    remarks: frozenset = frozenset()  # (day, code, text): on that shift, though it puts nobody on duty

    def word(self, code):
        return {".": self.off_word, LEAVE: self.leave_word}.get(code, code)

    def on(self, day, code):
        """Each place on a shift, or on leave: a name, a blank for a gap, or a remark."""
        names = [name for name, line in self.lines.items() if line[day] == code]
        return (
            names + [""] * ((day, code) in self.gaps) + [t for d, c, t in sorted(self.remarks) if (d, c) == (day, code)]
        )

    @property
    def titles(self):
        return NAMES | {LEAVE: self.leave_word}

    @property
    def places(self):
        return [
            (when, code, name)
            for day, when in enumerate(self.dates)
            for code in self.titles
            for name in self.on(day, code)
        ]

    @property
    def weeks(self):
        return [range(first, min(first + 7, len(self.dates))) for first in range(0, len(self.dates), 7)]

    def rows(self, days):
        return [[name, *(self.word(line[day]) for day in days)] for name, line in self.lines.items()]


def people_down(plan):
    return [["Name", *plan.dates], *plan.rows(range(len(plan.dates)))]


def under_a_month(plan):
    return [[f"Ward 4, {plan.dates[0]:%B %Y}"], ["Name", *(when.day for when in plan.dates)], *people_down(plan)[1:]]


def weeks_commencing(plan, title="Week commencing {first:%d/%m/%Y}", weekday="%a"):
    rows = []
    for number, week in enumerate(plan.weeks, 1):
        first = plan.dates[week[0]]
        rows.append([title.format(first=first, last=first + timedelta(6), number=number)])
        rows += [["Name", *(f"{plan.dates[day]:{weekday}}" for day in week)], *plan.rows(week), []]
    return rows


def weekdays_alone(plan):
    return [["Name", *(f"{when:%A}" for when in plan.dates)], *people_down(plan)[1:]]


def list_by_date(plan):
    return [["Date", "Shift", "Employee"], *([when, plan.titles[code], name] for when, code, name in plan.places)]


def list_with_each_date_once(plan):
    head, *rows = list_by_date(plan)
    return [head, rows[0], *([b[0] if a[0] != b[0] else "", *b[1:]] for a, b in pairwise(rows))]


def list_by_person(plan, is_named_once=False):
    rows = []
    for name, line in plan.lines.items():
        hers = [[name, when, plan.word(code)] for when, code in zip(plan.dates, line, strict=True) if code != "."]
        rows += hers[:1] + [["" if is_named_once else name, *row[1:]] for row in hers[1:]]
    gaps = [["", plan.dates[day], code] for day, code in sorted(plan.gaps) if not is_named_once]
    return [["Name", "Date", "Shift"], *rows, *gaps]


def list_with_each_name_once(plan):
    return list_by_person(plan, is_named_once=True)


def list_with_a_status(plan):
    rows = [
        [when, name, "D" if code == LEAVE else code, "sick" if code == LEAVE else "ok"]
        for when, code, name in plan.places
    ]
    return [["Date", "Name", "Shift", "Status"], *rows]


def list_with_in_and_out(plan):
    rows = [[when, name, *TIMES.get(code, (plan.leave_word, ""))] for when, code, name in plan.places]
    return [["Date", "Name", "In", "Out"], *rows]


def list_with_ticks(plan):
    rows = [[when, name, *(plan.tick * (code == each) for each in plan.titles)] for when, code, name in plan.places]
    return [["Date", "Name", *plan.titles.values()], *rows]


def names_in_cells(plan):
    days = range(len(plan.dates))
    rows = [
        [title, *(", ".join(filter(None, plan.on(day, code))) for day in days)] for code, title in plan.titles.items()
    ]
    return [["", *plan.dates], *rows]


def _places_on(plan, code):
    """A row for each place."""
    columns = [plan.on(day, code) for day in range(len(plan.dates))]
    return turned(columns) if any(columns) else []


def a_column_for_each_grade(plan):
    grades = ["senior", "junior", "RN", "HCA", "student", "2", "3", "4"]
    rows = [
        [f"{title} {grade}", *names]
        for code, title in plan.titles.items()
        for grade, names in zip(grades, _places_on(plan, code), strict=False)
    ]
    return turned([["Date", *plan.dates], *rows])


def names_under_a_heading(plan):
    rows = [["", *plan.dates]]
    for code, title in plan.titles.items():
        rows += [[title], *(["", *names] for names in _places_on(plan, code))]
    return rows


def names_under_a_banner(plan):
    """With no column of labels."""
    rows = [plan.dates]
    for code, title in plan.titles.items():
        rows += [[title], *_places_on(plan, code)]
    return rows


def outline(plan):
    rows = []
    for day, when in enumerate(plan.dates):
        rows.append([f"{when:%A %d %B %Y}"])
        for code, title in plan.titles.items():
            rows += [[title], *([name] for name in plan.on(day, code))]
    return rows


def outline_with_shifts_across(plan):
    rows = []
    for day, when in enumerate(plan.dates):
        rows += [[when], list(plan.titles.values()), *turned([plan.on(day, code) for code in plan.titles])]
    return rows


def outline_with_one_heading(plan):
    return [
        row
        for day, when in enumerate(plan.dates)
        for code, title in plan.titles.items()
        for row in ([f"{when:%a %d %b} - {title}"], *([name, "RN"] for name in plan.on(day, code) if name))
    ]


def outline_with_times(plan):
    rows = [["Start", "End", "Employee"]]
    for day, when in enumerate(plan.dates):
        for code, (start, end) in TIMES.items():
            rows += [[f"{when} {start}", f"{when + timedelta(end < start)} {end}"]]
            rows += [["", "", name] for name in plan.on(day, code)]
        rows += [[when, plan.leave_word], *(["", "", name] for name in plan.on(day, LEAVE))]
    return rows


def _ticks(plan, line, code):
    return [plan.tick if each == code else plan.leave_word * (each == LEAVE and code == "D") for each in line]


def ticks_in_rows(plan):
    rows = [
        [name if code == "D" else "", title, *_ticks(plan, line, code)]
        for name, line in plan.lines.items()
        for code, title in NAMES.items()
    ]
    return [["Name", "Shift", *plan.dates], *rows]


def ticks_in_columns(plan):
    rows = [
        [name, *(_ticks(plan, day, code)[0] for day in line for code in NAMES)] for name, line in plan.lines.items()
    ]
    return [
        ["Name", *(cell for when in plan.dates for cell in (when, "", ""))],
        ["", *[*NAMES] * len(plan.dates)],
        *rows,
    ]


def _tick_grid(plan, code):
    return [["Name", *plan.dates], *([name, *_ticks(plan, line, code)] for name, line in plan.lines.items())]


def ticks_by_shift(plan):
    rows = []
    for code, title in NAMES.items():
        first, *others = _tick_grid(plan, code)[1:]
        rows += [[title, *first], *(["", *row] for row in others)]
    return [["Shift", "Name", *plan.dates], *rows]


def ticks_in_blocks(plan):
    return [row for code, title in NAMES.items() for row in ([title], *_tick_grid(plan, code), [])]


def ticks_in_tabs(plan):
    return xlsx([["Notes"]], **{f"{title} shift": _tick_grid(plan, code) for code, title in NAMES.items()})


def in_and_out(plan):
    rows = [
        [
            name,
            *(cell for code in line for cell in (*TIMES.get(code, (plan.word(code), "")), 8 if code in TIMES else "")),
        ]
        for name, line in plan.lines.items()
    ]
    dates = [cell for when in plan.dates for cell in (when, "", "")]
    return [["Name", *dates], ["", *["In", "Out", "Hours"] * len(plan.dates)], *rows]


def in_and_out_with_one_heading(plan):
    head = ["Name", *(f"{when:%d/%m} {label}" for when in plan.dates for label in ("In", "Out", "Hours"))]
    return [[cell if "Hours" not in cell else "Hours" for cell in head], *in_and_out(plan)[2:]]


def in_and_out_rows(plan):
    rows = [
        [name if side == 0 else "", label, *(TIMES.get(code, (plan.word(code), ""))[side] for code in line)]
        for name, line in plan.lines.items()
        for side, label in enumerate(("Start", "End"))
    ]
    return [["Name", "", *plan.dates], *rows]


def a_list_on_each_tab(plan):
    tabs = {
        name: [["Date", "Day", "Shift"], *([d, f"{d:%a}", plan.word(c)] for d, c in zip(plan.dates, line, strict=True))]
        for name, line in plan.lines.items()
    }
    return xlsx([["Notes"]], **tabs)


def a_calendar_on_each_tab(plan):
    tabs = {}
    for number, (name, line) in enumerate(plan.lines.items()):
        weeks = [([plan.dates[d] for d in week], [plan.word(line[d]) for d in week], []) for week in plan.weeks]
        tabs[f"Sheet{number}"] = [[f"Name: {name}"], [], *(row for week in weeks for row in week)]
    return xlsx([["Notes"]], **tabs)


def weeks_on_each_tab(plan):
    head = ["Week", *(f"{when:%a}" for when in plan.dates[:7])]
    tabs = {
        name: [head, *([plan.dates[week[0]], *(plan.word(line[day]) for day in week)] for week in plan.weeks)]
        for name, line in plan.lines.items()
    }
    return xlsx([["Notes"]], **tabs)


def _turned(layout):
    def across(plan):
        return turned(layout(plan))

    across.__name__ = f"{layout.__name__}_turned"
    return across


GRIDS = [
    people_down,
    weekdays_alone,
    names_in_cells,
    names_under_a_heading,
    ticks_in_rows,
    ticks_in_columns,
    in_and_out,
]
LAYOUTS = [
    *GRIDS,
    *map(_turned, GRIDS),
    *(under_a_month, weeks_commencing, a_column_for_each_grade, names_under_a_banner, outline, outline_with_times),
    *(list_by_date, list_with_each_date_once, list_by_person, list_with_each_name_once, list_with_a_status),
    *(list_with_in_and_out, list_with_ticks, ticks_in_blocks, in_and_out_rows),
    *(outline_with_shifts_across, outline_with_one_heading, ticks_by_shift, in_and_out_with_one_heading),
    *(ticks_in_tabs, a_list_on_each_tab, a_calendar_on_each_tab, weeks_on_each_tab),
]
