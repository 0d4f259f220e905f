"""From a ward to a problem; and to the next, when a cell is given what the ward does not offer, or a nurse changes."""

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from scheduler.collecting import collector_paused
from scheduler.differing import Difference
from scheduler.grid import Roster, to_lines
from scheduler.problem import Level, Objective, Problem, objective_of
from scheduler.rules.asked import Asked
from scheduler.rules.base import Rule
from scheduler.rules.fixed import BUILT_IN_RULES, DUTY_RULES
from scheduler.rules.growing import surcharges
from scheduler.rules.posts import no_spare_posts
from scheduler.tally import Possible, Tally, possible_values
from scheduler.timeline import Focus, Timeline
from scheduler.ward import Ward

Watch = Callable[[Tally], None]
Group = tuple[str, int]  # of tallies that are lowered again together: a day's cover, or a nurse's
EVERYONE: Group = ("ward", 0)


def lower(ward: Ward, *rosters: Roster | None, watch: Watch = lambda tally: None) -> Problem:
    """Its tallies can judge those rosters. `watch` sees each as it is made, and can end the work by raising."""
    timeline = Timeline(ward)
    for roster in rosters:
        if roster is not None:
            to_lines(timeline, roster)
    with collector_paused():
        return Lowering(timeline, watch).problem


@dataclass
class _Change:
    gone: set[Tally] = field(default_factory=set)
    new: list[Tally] = field(default_factory=list)


class Lowering:
    def __init__(self, timeline: Timeline, watch: Watch = lambda tally: None) -> None:
        self.timeline = timeline
        self._rules = [rule for rule in (*BUILT_IN_RULES, *DUTY_RULES, *timeline.ward.rules) if rule.enabled]
        self._possible: dict[tuple[bool, int], Possible] = {}  # by whether the period repeats, and by stage
        self._admitted = len(timeline.admitted)
        self._objectives: dict[int, Objective] = {}  # by the rule's place

        self._tallies = self._lowered(timeline, watch=watch)
        self._caps = self._spare_posts()
        self.problem = self._assembled()

    def catch_up(self) -> Problem:
        """Takes in what the timeline has admitted since. It lowers only those nurses, and those days' cover."""
        cells = self.timeline.admitted[self._admitted :]
        if not cells:
            return self.problem
        self._admitted += len(cells)

        view = self.timeline.focused(cells)
        assert view.focus is not None
        keys: list[Group] = [("day", day) for day in view.focus.days]
        keys += [("nurse", nurse) for nurse in view.focus.nurses]
        keys.append(EVERYONE)
        change = _Change()
        for place, fresh in enumerate(self._lowered(view, cells)):
            self._replace(place, keys, fresh, change)
        self._settle(change)
        return self.problem

    def for_ward(self, ward: Ward, difference: Difference) -> "Lowering | None":
        """That of a ward which differs so from this one's, with which it shares most tallies. None if it cannot be."""
        self.catch_up()
        timeline = Timeline(ward)
        if timeline.repeats or not timeline.admit_as(self.timeline):
            return None

        groups = self._groups
        later = copy.copy(self)
        later.timeline = timeline
        later._possible = dict(self._possible)
        later._tallies = list(self._tallies)
        later._groups = list(map(dict, groups))
        later._objectives = dict(self._objectives)
        later._lower_again(difference)
        return later

    def _lower_again(self, difference: Difference) -> None:
        timeline = self.timeline
        nurses = set(difference.nurses)
        change = _Change()
        for stage in sorted({rule.stage for rule in self._rules}) if nurses else ():
            if not difference.is_only_wishes:  # no wish closes a cell to a later stage
                nurses |= self._find_possible(stage)
            possible = self._possible[False, stage]
            view = timeline.seen_in(Focus(frozenset(nurses), frozenset()))

            for place, rule in enumerate(self._rules):
                if rule.stage != stage or (difference.is_only_wishes and not rule.reads_wishes):
                    continue
                if rule.is_shared or rule.compares_people:
                    self._replace(place, list(self._groups[place]), list(_tallies(rule, timeline, possible)), change)
                else:
                    keys = [("nurse", nurse) for nurse in sorted(nurses)]
                    self._replace(place, keys, list(_tallies(rule, view, possible)), change)

        if not difference.is_only_wishes:
            self._objectives = {}  # what someone is owed weighs her, and leave takes from a budget
            change.gone.update(self._caps)
            self._caps = self._spare_posts()
            change.new += self._caps
        self._settle(change)

    def _find_possible(self, stage: int) -> set[int]:
        """Returns those for whom the earlier stages now leave something else."""
        by_rule = zip(self._rules, self._tallies, strict=True)
        musts = (tally for rule, tallies in by_rule if rule.stage < stage and not rule.goal for tally in tallies)
        before = self._possible[False, stage]
        after = self._possible[False, stage] = possible_values(musts, self.timeline.offered)
        return {nurse for nurse, line in enumerate(after) if line != before[nurse]}

    def _replace(self, place: int, keys: list[Group], fresh: list[Tally], change: _Change) -> None:
        """Gives a rule those tallies for those of its groups."""
        groups = self._groups[place]
        stale = [tally for key in keys for tally in groups.pop(key, [])]
        fresh = _reusing(stale, fresh)
        groups |= _grouped(fresh)
        old = set(stale)
        if old != set(fresh):
            change.gone |= old.difference(fresh)
            change.new += [tally for tally in fresh if tally not in old]
            self._tallies[place] = _replaced(self._tallies[place], old, fresh)
            self._reprice(place, stale)

    def _settle(self, change: _Change) -> None:
        earlier = self.problem
        self.problem = self._assembled()
        self.problem.learn_from(earlier, change.gone, change.new)

    def _spare_posts(self) -> list[Tally]:
        return list(no_spare_posts(self.timeline, [tally for each in self._tallies for tally in each]))

    @cached_property
    def _groups(self) -> list[dict[Group, list[Tally]]]:
        return list(map(_grouped, self._tallies))

    def _reprice(self, place: int, stale: list[Tally]) -> None:
        earlier = self._objectives.pop(place, None)
        goal = self._rules[place].goal
        if earlier and goal and not goal.normalised and (later := earlier.over(self._tallies[place], stale)):
            self._objectives[place] = later

    def _assembled(self) -> Problem:
        musts: list[Tally] = []
        priorities: dict[int, list[Objective]] = {}
        for place, (rule, tallies) in enumerate(zip(self._rules, self._tallies, strict=True)):
            if not rule.goal:
                musts += tallies
                continue
            if place not in self._objectives:
                self._objectives[place] = objective_of(self.timeline, rule, tallies)
            priorities.setdefault(rule.goal.priority, []).append(self._objectives[place])

        levels = tuple(Level.of(priority, priorities[priority]) for priority in sorted(priorities))
        return Problem(self.timeline, (*musts, *self._caps), levels, self.timeline.offered)

    def _lowered(
        self, timeline: Timeline, cells: Sequence[tuple[int, int]] = (), watch: Watch = lambda tally: None
    ) -> list[list[Tally]]:
        """Each rule's tallies."""
        lowered = self._by_stage(timeline, watch, goals=True)
        if timeline.repeats and any(nurse.known_days for nurse in timeline.ward.nurses):
            turn = timeline.whole.single_turn
            turn = turn.focused(cells) if cells else turn
            for wrapped, single in zip(lowered, self._by_stage(turn, watch, goals=False), strict=True):
                wrapped += _at_the_joins(turn, single, wrapped)
        return lowered

    def _by_stage(self, timeline: Timeline, watch: Watch, *, goals: bool) -> list[list[Tally]]:
        lowered: list[list[Tally]] = [[] for _ in self._rules]
        for stage in sorted({rule.stage for rule in self._rules}):
            key = (timeline.repeats, stage)
            if key not in self._possible:
                musts = (tally for tallies in lowered for tally in tallies if not tally.rule.goal)
                self._possible[key] = possible_values(musts, timeline.offered)

            for rule, tallies in zip(self._rules, lowered, strict=True):
                if rule.stage != stage or (rule.goal and not goals):
                    continue
                for tally in _tallies(rule, timeline, self._possible[key]):
                    watch(tally)
                    tallies.append(tally)
        return lowered


def _tallies(rule: Rule, timeline: Timeline, possible: Possible) -> Iterator[Tally]:
    """The rule's own, as its goal changes them."""
    tallies = rule.lower(timeline, possible)
    if rule.gives_way:
        tallies = Asked.of(timeline).without_her_patterns(tallies)

    made = []
    for tally in tallies:
        made.append(tally)
        yield tally
    if rule.goal and rule.goal.growing and not rule.grows_by_itself:
        yield from surcharges(made)


def _at_the_joins(turn: Timeline, single: list[Tally], wrapped: list[Tally]) -> list[Tally]:
    """What a repeating period owes to its real neighbours, beyond what it owes to itself."""

    def asks(tally: Tally) -> tuple[object, ...]:
        return tally.terms, tally.low, tally.high, tally.known

    asked = set(map(asks, wrapped)) if single else set()
    found = []
    for tally in single:
        outside = [day for day in (tally.days[0] - 1, *tally.days) if not turn.inside(day)]
        if any(turn.known(nurse, day) for nurse in tally.nurses for day in outside) and asks(tally) not in asked:
            found.append(replace(tally, is_at_a_join=True))
    return found


def _grouped(tallies: list[Tally]) -> dict[Group, list[Tally]]:
    groups: dict[Group, list[Tally]] = {}
    for tally in tallies:
        if tally.cover:
            group = ("day", tally.days[0])
        else:
            group = EVERYONE if tally.rule.is_shared else ("nurse", tally.nurses[0])
        groups.setdefault(group, []).append(tally)
    return groups


def _reusing(stale: list[Tally], fresh: list[Tally]) -> list[Tally]:
    """One that is as it was stays the same object, so that all that is known of it still holds."""
    by_terms: dict[object, list[Tally]] = {}
    for tally in stale:
        by_terms.setdefault(tally.terms, []).append(tally)

    found = []
    for tally in fresh:
        alike = by_terms.get(tally.terms, [])
        if same := next((each for each in alike if each.says_the_same_as(tally)), None):
            alike.remove(same)
        found.append(same or tally)
    return found


def _replaced(tallies: list[Tally], stale: set[Tally], fresh: list[Tally]) -> list[Tally]:
    """The fresh ones take the places of the stale, in their order, and any more go last."""
    waiting = iter(fresh)
    found = [next(waiting, None) if tally in stale else tally for tally in tallies]
    return [*filter(None, found), *waiting]
