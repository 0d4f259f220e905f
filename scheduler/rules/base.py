"""What every rule has: a name, a source, its people and dates, and a severity."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import ClassVar, Literal, NamedTuple, Self

from pydantic import Field, StrictBool, model_validator

from scheduler import words
from scheduler.parts.days import Day, days_phrase
from scheduler.parts.fields import Date, Label, Name, Number, Ordinal, Part, Positive, check_order
from scheduler.parts.staff import Nurse, Who
from scheduler.tally import Cells, Lines, Possible, Rank, Tally, new_term
from scheduler.timeline import Timeline
from scheduler.wording import Vocabulary, Wording
from scheduler.words import Message, Noun, Text, Words, nouns, say, say_as, say_n

NO_SUCH_SHIFT = say("there is no such shift")
YOU = say("you")
_COUNT_OF_YOU = say_as("1 if “you” takes the verb of one person, and else 2", "2")
Pattern = Sequence[tuple[int, int]]  # (day, mask), in order of day


class Easing(NamedTuple):
    """One figure of a goal, made more generous."""

    rule: str  # its name
    key: Literal["allowance", "tolerance"]
    figure: float
    change: Words  # such as 'Allowing 2 hours either way on contracts'


class Miss(NamedTuple):
    """How a roster misses a goal."""

    timeline: Timeline
    lines: Lines
    tallies: Sequence[Tally]  # those that are missed
    everyone: Sequence[Tally]  # all of the goal's
    places: int  # its findings
    short: Fraction  # in the rule's units, as is `over`
    over: Fraction

    @property
    def people(self) -> Words:
        ward = self.timeline.ward
        nurses = sorted({nurse for tally in self.tallies for nurse in tally.nurses})
        return words.listed((ward.person(ward.nurses[nurse].key) for nurse in nurses), most=3)

    def short_and_over(self, unit: Noun) -> Words:
        if self.short and self.over:
            text = say("{short} short and {over} over in all")
            return text.having(short=unit.counted(self.short), over=unit.counted(self.over))
        if self.short:
            return say("{amount} short in all", amount=unit.counted(self.short))
        return say("{amount} over in all", amount=unit.counted(self.over))


class PersonalWeight(Part):
    who: Who
    weight: Number


class Goal(Part):
    """Makes a rule a goal. It costs weight × (its deviation beyond the allowance)."""

    priority: Ordinal = Field(1, description="1 is settled first.")
    weight: Positive = 1
    under: Number = Field(1, description="The deviation for each unit too few.")
    over: Number = Field(1, description="The deviation for each unit too many.")
    allowance: Number = Field(0, description="The deviation that the ward accepts free.")
    normalised: StrictBool = Field(False, description="Divide by the sum of the rule's targets.")
    growing: StrictBool = Field(False, description="One person's gap of 1, 2, 3 or 4 steps costs 1, 3, 6 or 10.")
    unless_asked: StrictBool = Field(False, description="What her wishes or her availability ask for costs nothing.")
    weights: tuple[PersonalWeight, ...] = Field(
        (), description="Multiplies a person's deviation. The first entry that covers her counts."
    )

    def weight_of(self, nurse: Nurse) -> float:
        return next((entry.weight for entry in self.weights if entry.who.covers(nurse)), 1)


class Rule(Part):
    """A rule kind lowers itself to tallies and reads itself out. Nothing else knows its kind."""

    kind: str
    name: Name
    source: Label = Field("", description="Where it comes from, such as 'Article 12.3'.")
    who: Who = Who()
    starts: Date | None = Field(None, description="The first day on which it is in force.")
    ends: Date | None = Field(None, description="The last day on which it is in force.")
    goal: Goal | None = Field(None, description="Without this, the rule is a must.")
    enabled: StrictBool = True
    locked: StrictBool = Field(False, description="The union's: only an admin may change it.")

    # Rules are lowered stage by stage. Each is told what the musts of the earlier stages leave possible.
    stage: ClassVar[int] = 0
    is_absolute: ClassVar[bool] = True  # whether its statement, as a goal, would read like a must
    built_in_title: ClassVar[Words] = ""  # a name that is ours, and so is translated
    is_cover: ClassVar[bool] = False  # whether it says how many people are on duty
    links_people: ClassVar[bool] = False  # whether it ties one named person to another
    grows_by_itself: ClassVar[bool] = False  # whether its cost grows with a gap, whatever its goal says
    binds_only_searches: ClassVar[bool] = False  # whether a person may do otherwise, and break nothing

    def lower(self, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
        raise NotImplementedError

    def statement(self, ward: Vocabulary) -> Words:
        """What the rule says, with no capital, dates or full stop."""
        raise NotImplementedError

    def posts(self, timeline: Timeline) -> Iterable[tuple[int, str, str]]:
        """The positions that it asks to have filled, each as a day, a shift's code and a name."""
        return ()

    @property
    def is_must(self) -> bool:
        return not (self.goal or self.binds_only_searches)

    @property
    def is_shared(self) -> bool:
        """Whether a tally of it can count several people."""
        return self.is_cover or self.links_people

    @property
    def compares_people(self) -> bool:
        """Whether its tally of one person depends on the others."""
        return False

    @property
    def reads_wishes(self) -> bool:
        return self.gives_way

    @property
    def title(self) -> Words:
        return self.built_in_title or self.name

    @property
    def unit(self) -> Noun:
        """What its deviation counts."""
        return nouns.TIMES

    @property
    def reach(self) -> int:
        """How many days before and after the period it can look."""
        return 0

    @property
    def memory(self) -> int:
        """The same, for an average, which does without the days that are not known."""
        return self.reach

    @property
    def is_workload(self) -> bool:
        """Whether it says how much she is to work, as against a limit that protects her."""
        return False

    @property
    def gives_way(self) -> bool:
        """Whether it leaves out what a nurse has asked for."""
        return self.goal is not None and self.goal.unless_asked

    def futility(self, ward: Vocabulary, days: int) -> Words:
        """Why no roster of so many days could ever miss it. Blank if one could."""
        if self.who.is_nobody:
            return say("its exceptions leave nobody")
        return ""

    def easings(self, timeline: Timeline, deviation: Fraction) -> list[Easing]:
        """As a goal that a roster misses by `deviation`, small ways to ask for less.

        An allowance lasts, so none is offered that would have to take in a whole roster's shortage.
        """
        assert self.goal is not None
        allowance = math.ceil(self.goal.allowance) + self.crumb(timeline)
        if deviation >= allowance:
            return []
        change = say(
            "Letting “{rule}” be missed by up to {amount}", rule=self.name, amount=self.unit.counted(allowance)
        )
        if self.unit == nouns.TIMES:
            change = say_n(
                "Letting “{rule}” be missed once", "Letting “{rule}” be missed {count} times", allowance, rule=self.name
            )
        return [Easing(self.name, "allowance", allowance, change)]

    def allowed_free(self, timeline: Timeline) -> int:
        """As a goal, the deviation that costs nothing, beside its allowance."""
        return 0

    def crumb(self, timeline: Timeline) -> int:
        """A deviation that a ward would hardly notice, in `unit`s."""
        return max(2, len(timeline.ward.nurses) // 10)

    def eased(self, easing: Easing) -> Self:
        assert self.goal is not None
        if easing.key == "allowance":
            return self.model_copy(update={"goal": self.goal.model_copy(update={"allowance": easing.figure})})
        return self.model_copy(update={easing.key: easing.figure})

    def outcome(self, miss: Miss) -> Words:
        """How far a roster is from the goal."""
        return say_n(
            "missed once, for {people}", "missed in {count} places, for {people}", miss.places, people=miss.people
        )

    def rank(self, short: bool) -> Rank:
        """How late the must bends, on its lower side if `short` and else on its upper."""
        return Rank.ARRANGEMENT

    def favour(self, nurse: Nurse) -> Fraction:
        """As a goal, how much more her deviation counts because of what she is owed."""
        return Fraction(1)

    def sentence(self, ward: Vocabulary) -> Text:
        text = self.statement(ward)
        if self.goal and self.is_absolute:
            text = say("where possible, {clause}", clause=text)

        first = self.starts and words.full_date(self.starts)
        last = self.ends and words.full_date(self.ends)
        if first and last:
            text = say("{clause}, from {first} until {last}", clause=text, first=first, last=last)
        elif first:
            text = say("{clause}, from {first}", clause=text, first=first)
        elif last:
            text = say("{clause}, until {last}", clause=text, last=last)
        return words.sentence(text)

    def people(self, timeline: Timeline) -> list[int]:
        """Those whom it covers on any day from the period's first."""
        first = timeline.date(0)
        nurses = list(enumerate(timeline.ward.nurses))
        if timeline.focus and not self.is_shared:
            nurses = [nurses[index] for index in sorted(timeline.focus.nurses)]
        if self.who.is_one_person:  # a large ward has hundreds of these
            nurses = [each for each in nurses if each[1].key == self.who.nurses[0]]
        return [index for index, nurse in nurses if any(map(self.who.covers, nurse.between(first, date.max)))]

    def covers(self, timeline: Timeline, nurse: int, day: int) -> bool:
        """Whether one of its people has, that day, the contract and the skills that it goes by."""
        return not timeline.ward.nurses[nurse].changes or self.who.covers(timeline.nurse_on(nurse, day))

    def applies(self, timeline: Timeline, nurse: int, day: int) -> bool:
        if not (self.starts or self.ends or timeline.ward.nurses[nurse].changes):
            return True  # as it nearly always is
        return self.in_force(timeline, day) and self.covers(timeline, nurse, day)

    def days_judged(self, timeline: Timeline, nurse: int, window: Sequence[int]) -> list[int]:
        """Those of a window that a limit on it counts for her.

        A window across a change of the rule is not split, which would allow the limit twice. It goes whole to the
        edition that is in force on its last day in the period.
        """
        editions = timeline.editions.get(self.name, [])
        if len(editions) < 2:
            return [day for day in window if self.applies(timeline, nurse, day)]
        if not self.in_force(timeline, max(0, min(window[-1], timeline.days - 1))):
            return []
        in_force = (day for day in window if any(edition.in_force(timeline, day) for edition in editions))
        return [day for day in in_force if self.covers(timeline, nurse, day)]

    def in_force(self, timeline: Timeline, day: int) -> bool:
        if not (self.starts or self.ends):
            return True
        when = timeline.date(timeline.wrap(day))
        return (self.starts or when) <= when <= (self.ends or when)

    def forbid(
        self, timeline: Timeline, nurse: int, patterns: Iterable[Pattern], wording: Wording, coefficient: int = 1
    ) -> Iterator[Tally]:
        """One tally against patterns that span the same days and exclude each other.

        The rule must apply to her on their last day. What she cannot help is no breach: a
        pattern that lies wholly outside the period, or only on days when she is away or has nothing but other work.
        """
        terms = []
        days = range(0)
        for pattern in patterns:
            days = range(pattern[0][0], pattern[-1][0] + 1)
            if not self.applies(timeline, nurse, days[-1]):
                return
            cells = timeline.match(nurse, pattern)
            if cells is not None and _can_be_helped(timeline, nurse, days, cells):
                terms.append(new_term((coefficient, nurse, cells)))
        if terms:
            yield Tally(self, tuple(terms), None, 0, wording, (nurse,), days)

    def about(self, ward: Vocabulary, clause: Message) -> Message:
        """Gives a clause its {who}, and the singular or the plural to go with that."""
        count: int | Text = 2
        if self.who.is_one_person:
            count = _COUNT_OF_YOU if ward.person(self.who.nurses[0]) == YOU else 1
        return clause.having(who=self.who.phrase(ward.person), count=count)

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        check_order(self.starts, self.ends, "ends")
        return self


class DayRule(Rule):
    """A rule that can be narrowed to some days."""

    on: tuple[Day, ...] = Field((), description="Weekdays, dates, groups, 'weekend' or 'holiday'. All if empty.")
    not_on: tuple[Day, ...] = ()

    def picks(self, timeline: Timeline, day: int) -> bool:
        if not (self.on or self.not_on):
            return True
        keys = timeline.keys(day)
        return (not self.on or any(key in self.on for key in keys)) and not any(key in self.not_on for key in keys)

    def futility(self, ward: Vocabulary, days: int) -> Words:
        if self.on and set(self.on) <= set(self.not_on):
            return say("its exceptions leave no day")
        return super().futility(ward, days)

    @property
    def on_its_days(self) -> Message | None:
        """What narrows a clause or a noun to them, which is its {what}."""
        if self.on and self.not_on:
            text = say("{what} on {days}, except on {others}")
            return text.having(days=days_phrase(self.on), others=days_phrase(self.not_on))
        if self.on:
            return say_as("on such days", "{what} on {days}").having(days=days_phrase(self.on))
        if self.not_on:
            return say("{what}, except on {others}", others=days_phrase(self.not_on))
        return None

    def narrowed(self, clause: Words) -> Words:
        frame = self.on_its_days
        return frame.having(what=clause) if frame else clause


def _can_be_helped(timeline: Timeline, nurse: int, days: range, cells: Cells) -> bool:
    for day in days:
        if timeline.available(nurse, day) and timeline.inside(day):
            return True
    return any(not values & timeline.blank and not timeline.away(nurse, day) for day, values in cells)


def check_limits(least: object, most: object, target: object = None) -> None:
    if least is None and most is None and target is None:
        raise ValueError(say("it needs a figure: give the least, the most or both"))
    if target is not None and (least is not None or most is not None):
        raise ValueError(say("give a target, or the least and the most, but not both"))
    if not isinstance(least, dict) and not isinstance(most, dict):
        check_order(least, most, "most")
