"""The forms of the rules about how much a nurse works, and when."""

from typing import Any

from django import forms

from roster.web.forms.fields import DateField, Fold, NumberField, Sentence, shown_when
from roster.web.forms.rules.base import Data, RuleForm, choice, ticks
from roster.web.forms.rules.pieces import WithDays, WithLimits, whole_number
from scheduler import words
from scheduler.parts.days import WEEKDAYS
from scheduler.parts.references import LEAVE, OFF, WORK
from scheduler.rules.sequence import LONGEST_PATTERN


class CountForm(WithLimits, WithDays):
    kind = "count"
    example = "Part-timers work at most 40 hours in a calendar week."

    what = choice("What is counted", {"shifts": "shifts", "hours": "hours", "days_off": "days off"})
    relative_to = choice(
        "Compared with",
        {
            "none": "in total",
            "contract": "over their contract",
            "sundays_and_holidays": "over the Sundays and holidays",
        },
    )
    per = choice(
        "Over what time",
        {
            "period": "in a roster",
            "week": "in a calendar week",
            "average_week": "a week on average",
            "month": "in a calendar month",
            "pay_period": "in a pay period",
            "any_days": "in any stretch",
        },
    )
    days = whole_number("Number of days")
    anchor = DateField(label="The first day of a pay period", required=False)
    shifts = ticks("Only these shifts")
    tolerance = NumberField(required=False)
    weeks = whole_number("Weeks to average over", most=53)
    neutral_leave = forms.BooleanField(label="Leave does not lower the average", required=False)

    def sentence(self) -> list[Any]:
        return [
            Sentence(
                "{who}",
                ("what", "shifts hours", "work"),
                ("what", "days_off", "have"),
                *self.LIMITS,
                "{what} {relative_to} {per}",
                ("per", "pay_period any_days", "of {days} days"),
                ("per", "pay_period", "such as the one that starts on {anchor}"),
                ("bound", "exactly", "give or take {tolerance}"),
            ),
            shown_when(
                "per",
                "average_week",
                shown_when(
                    "bound", "most", Sentence("Over the last {weeks} weeks (left blank, the roster's)"), "neutral_leave"
                ),
            ),
            Fold("Only some shifts", Sentence("Count only {shifts}"), in_use=bool(self.old and self.old.shifts)),
            self.days_fold(),
        ]

    def read(self, rule: Any) -> Data:
        own = rule.model_dump(
            include={"what", "per", "days", "anchor", "shifts", "tolerance", "weeks", "neutral_leave"}
        )
        limits = self.read_limits(rule.least, rule.most, rule.target)
        return {**own, "relative_to": rule.relative_to or "none", **limits, **self.read_days(rule)}

    def write(self, data: Data) -> Data:
        if data["relative_to"] == "none" and (data["figure"] or 0) < 0:
            self.add_error("figure", "It cannot be less than 0.")
            return {}

        keys = ["what", "per", "shifts"]
        if data["per"] == "average_week" and data["bound"] == "most":
            keys += ["weeks", "neutral_leave"]
        if data["bound"] == "exactly" and data["tolerance"]:
            keys.append("tolerance")

        return {
            **{key: data[key] for key in keys},
            "relative_to": None if data["relative_to"] == "none" else data["relative_to"],
            "days": self.needed("days") if data["per"] in ("pay_period", "any_days") else None,
            "anchor": self.needed("anchor") if data["per"] == "pay_period" else None,
            **self.write_limits(has_target=True),
            **self.write_days(),
        }


class RunForm(WithLimits):
    kind = "run"
    example = "Nurses work 2 to 3 nights in a row."

    of = choice("Of what", {WORK: "working days", OFF: "days off", "shifts": "of these shifts"})
    shifts = ticks("Shifts")

    def sentence(self) -> list[Any]:
        return [Sentence("{who} have", *self.LIMITS, "{of}", ("of", "shifts", "{shifts}"), "in a row")]

    def read(self, rule: Any) -> Data:
        of = {"of": rule.of[0]} if rule.of[0] in (WORK, OFF) else {"of": "shifts", "shifts": rule.of}
        return {**of, **self.read_limits(rule.least, rule.most)}

    def write(self, data: Data) -> Data:
        return {"of": self.needed("shifts") if data["of"] == "shifts" else [data["of"]], **self.write_limits()}


class SequenceForm(WithDays):
    kind = "sequence"
    example = "Nurses never have a night, then a morning."

    def prepare(self) -> None:
        self.steps = [
            f"step_{day}" for day in range(min(LONGEST_PATTERN, max(4, len(self.old.pattern) + 1 if self.old else 0)))
        ]
        others = [(WORK, "Any work"), (OFF, "A day off"), (LEAVE, "Leave")]
        for day, step in enumerate(self.steps, 1):
            self.fields[step] = ticks(f"Day {day}", [*self.shift_choices, *others])

    def sentence(self) -> list[Any]:
        days = (Sentence(f"{'then' if day else 'first'} {{{step}}}") for day, step in enumerate(self.steps))
        return [
            Sentence("{who} never have, on days that follow each other,"),
            *days,
            self.days_fold("Only when it starts on some days"),
        ]

    def read(self, rule: Any) -> Data:
        return {**dict(zip(self.steps, rule.pattern, strict=False)), **self.read_days(rule)}

    def write(self, data: Data) -> Data:
        length = max([2, *(day for day, step in enumerate(self.steps, 1) if data[step])])
        return {"pattern": [self.needed(step) for step in self.steps[:length]], **self.write_days()}


class RestForm(RuleForm):
    kind = "rest"
    example = "Nurses rest at least 11 hours between shifts."

    hours = NumberField(max_value=168)
    limit = choice(
        "When",
        {
            "between_shifts": "between shifts",
            "after_block": "after a block of shifts",
            "daily": "unbroken in each 24",
            "weekly": "unbroken in each calendar week",
            "rolling": "unbroken, at most 7 days apart",
            "work_in_24_hours": "of work in any 24",
        },
    )
    block = whole_number("Length of the block")
    shifts = ticks("Only after these shifts")
    after_hours = NumberField(label="Only after a shift of these hours", required=False, max_value=24)

    def sentence(self) -> list[Any]:
        return [
            Sentence(
                "{who}",
                ("limit", "between_shifts after_block daily weekly rolling", "rest at least"),
                ("limit", "work_in_24_hours", "have at most"),
                "{hours} hours {limit}",
                ("limit", "after_block", "that is {block} or more long"),
            ),
            Sentence(
                (
                    "limit",
                    "between_shifts after_block",
                    "If you like, only after {shifts} or only after a shift of {after_hours} hours or more",
                )
            ),
        ]

    def read(self, rule: Any) -> Data:
        limit = "rolling" if rule.rolling else rule.limit
        return {"limit": limit, **rule.model_dump(include={"hours", "block", "shifts", "after_hours"})}

    def write(self, data: Data) -> Data:
        if data["limit"] == "rolling":
            return {"limit": "weekly", "rolling": True, "hours": data["hours"]}
        narrowing = ("shifts", "after_hours") if data["limit"] in ("between_shifts", "after_block") else ()
        block = data["block"] if data["limit"] == "after_block" else None
        return {"block": block or 1, **{key: data[key] for key in ("hours", "limit", *narrowing)}}


class RotationForm(RuleForm):
    kind = "rotation"
    example = "Nurses go from earlies to lates to nights, and never back without a day off."

    days_off = forms.IntegerField(label="Days off", min_value=1, max_value=7, initial=1)

    def sentence(self) -> list[Any]:
        return [Sentence("{who} go back to an earlier shift only after {days_off} or more days off")]

    def read(self, rule: Any) -> Data:
        return {"days_off": rule.days_off}

    def write(self, data: Data) -> Data:
        return {"days_off": data["days_off"]}


class WeekendsForm(WithLimits):
    kind = "weekends"
    example = "Nurses have every other weekend off."

    limit = choice(
        "Kind of limit",
        {
            "count": "work a number of weekends:",
            "in_a_row": "work weekends in a row:",
            "rota": "have fixed weekends off:",
            "whole": "work the whole of a weekend or none of it",
            "same_shift": "keep to the same shift all weekend",
        },
    )
    of_any = whole_number("Of any so many weekends", most=53)
    every = whole_number("One weekend in", most=53)
    off = DateField(label="A day of one weekend off", required=False)

    def sentence(self) -> list[Any]:
        return [
            Sentence("{who} {limit}"),
            shown_when(
                "limit",
                "count in_a_row",
                Sentence(*self.LIMITS, ("limit", "count", "of any {of_any} (left blank, of the roster's)")),
            ),
            Sentence(("limit", "rota", "1 weekend in {every} such as that of {off}")),
        ]

    def read(self, rule: Any) -> Data:
        return {
            **rule.model_dump(include={"limit", "of_any", "every", "off"}),
            **self.read_limits(rule.least, rule.most),
        }

    def write(self, data: Data) -> Data:
        if data["limit"] == "rota":
            if data["off"] and WEEKDAYS[data["off"].weekday()] not in self.access.unit.weekend_days:
                self.add_error("off", f"{words.day(data['off'])} is not at the weekend.")
            return {"limit": "rota", "every": self.needed("every"), "off": self.needed("off")}
        if data["limit"] == "count":
            return {"of_any": data["of_any"], **self.write_limits()}
        if data["limit"] == "in_a_row":
            return {"limit": "in_a_row", **self.write_limits()}
        return {"limit": data["limit"]}
