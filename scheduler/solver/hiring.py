"""The fewest hires that make a ward possible."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from threading import Event
from typing import Any

import pulp

from scheduler.findings import Finding, demands
from scheduler.hires import Hire, asked_skills, kinds_of_hire, with_hires
from scheduler.lowering import lower
from scheduler.problem import Problem
from scheduler.result import Status
from scheduler.solver.backend import Attempt, Outcome
from scheduler.solver.budget import Budget
from scheduler.solver.conflict import find_conflict
from scheduler.solver.highs import Highs
from scheduler.solver.programme import Programme, Sum
from scheduler.solver.search_state import Proof
from scheduler.solver.solving import solve
from scheduler.tally import Rank, Tally
from scheduler.ward import MOST_NURSES, Ward
from scheduler.words import Words, say
from scheduler.words.storing import to_json

MOST_OF_A_KIND = 64
FIRST_LOOK_SECONDS = 10.0


@dataclass(frozen=True)
class Hiring:
    """`optimal`: no fewer will do. `infeasible`: no number will, and the conflict says why."""

    status: Status
    hires: Sequence[Hire] = ()  # one choice that works
    fewest: int = 0  # proven
    at_least: dict[Words, int] = field(default_factory=dict)  # by skill or contract, in any choice of that size
    conflict: tuple[Finding, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "hires": [{**kind._asdict(), "people": people} for kind, people in Counter(self.hires).items()],
            "fewest": self.fewest,
            "at_least": [{"message": to_json(group), "people": people} for group, people in self.at_least.items()],
            "conflict": [finding.as_json() for finding in self.conflict],
        }


def fewest_hires(ward: Ward, *, time_limit: float, stop: Event | None = None) -> Hiring:
    """Offers the ward a few candidates of each kind, and more while that could give a smaller answer."""
    budget = Budget.of(time_limit, stop)
    musts = tuple(rule for rule in ward.rules if not rule.goal)
    ward = ward.model_copy(update={"rules": musts})
    as_it_is = solve(ward, time_limit=min(FIRST_LOOK_SECONDS, time_limit / 3), stop=stop)
    if as_it_is.roster:
        return Hiring("optimal")
    if conflict := _beyond_hiring(lower(ward), budget.at_most(budget.left / 3)):
        return Hiring("infeasible", conflict=conflict)

    kinds = kinds_of_hire(ward)
    fewest = int(as_it_is.status == "infeasible")
    most = min(MOST_OF_A_KIND, (MOST_NURSES - len(ward.nurses)) // len(kinds))
    each = min(2, most)
    best = None
    while budget.left and each:
        offer = _Offer(ward, kinds, each)
        outcome = offer.minimise(lambda kind: 1, budget)
        found = offer.hires(outcome)
        best = found if found is not None and (best is None or len(found) <= len(best)) else best
        # A choice that this offer lacks has more of some kind than it does.
        fewest = max(fewest, min(each + 1, _bound(outcome)))
        if best is not None and fewest >= len(best):
            offer = offer if each >= len(best) else _Offer(ward, kinds, len(best))
            return _described(offer, best, budget)
        if each == most or outcome.status not in ("optimal", "infeasible"):
            break
        each = min(most, len(best) if best else 2 * each)

    if best is None and each == most and budget.left:
        return Hiring("unknown", fewest=fewest, conflict=as_it_is.conflict)
    return Hiring("unknown", fewest=fewest) if best is None else Hiring("feasible", best, fewest)


def _bound(outcome: Outcome) -> int:
    return MOST_NURSES if outcome.status == "infeasible" else Proof.of((), outcome.bound or 0, Highs.precision).bound


def _beyond_hiring(problem: Problem, budget: Budget) -> tuple[Finding, ...]:
    """Musts that clash even if new people took all of the cover."""
    own = [tally for tally in problem.musts if tally.nurses and tally.rule.kind != "balance"]
    cover = (tally for tally in problem.musts if tally.rule.rank(short=True) == Rank.COVER and tally.high is not None)
    caps = [replace(tally, low=None) for tally in cover if all(term.coefficient > 0 for term in tally.terms)]
    eased = replace(problem, musts=(*own, *caps), levels=())
    if Highs(Programme(eased).model).minimise(Attempt(pulp.LpAffineExpression(), budget)).status != "infeasible":
        return ()
    return tuple(demands(problem.timeline, find_conflict(eased, budget).musts))


def _described(offer: "_Offer", best: list[Hire], budget: Budget) -> Hiring:
    """With the least of each skill and contract, and the choice that asks least of either."""
    ward = offer.ward
    size = len(best)
    groups: dict[Words, Callable[[Hire], float]] = {}
    for skill in dict.fromkeys(skill for kind in best for skill in kind.skills):
        groups[skill] = lambda kind, skill=skill: skill in kind.skills  # type: ignore[misc]
    for contract in dict.fromkeys(kind.contract for kind in best if kind.contract):
        groups[say("on {contract}", contract=contract)] = lambda kind, contract=contract: kind.contract == contract  # type: ignore[misc]
    sizes = {each.name: (each.hours or 8 * (each.shifts or 0)) / each.days for each in ward.contracts}
    order = sorted(sizes, key=sizes.__getitem__)
    scarce = set(asked_skills(ward))

    def price(kind: Hire) -> int:
        return 2 * (order.index(kind.contract) if kind.contract else len(order)) + len(scarce & set(kind.skills))

    if len(set(offer.candidates.values())) == 1:
        return Hiring("optimal", best, size, dict.fromkeys(groups, size))
    cheapest = offer.hires(offer.minimise(price, budget.at_most(budget.left / 2), size))
    least = {name: _bound(offer.minimise(counts, budget, size)) for name, counts in groups.items() if budget.left}
    return Hiring("optimal", cheapest or best, size, {name: people for name, people in least.items() if people})


class _Offer(Programme):
    """The ward's musts, with candidates who are bound by them only if they are hired. Shares depend on the staff, so
    a must on balance is left out.
    """

    def __init__(self, ward: Ward, kinds: list[Hire], each: int) -> None:
        self.ward = ward
        self.candidates = dict(enumerate((kind for kind in kinds for _ in range(each)), len(ward.nurses)))
        problem = lower(with_hires(ward, self.candidates.values()))
        days = problem.timeline.days
        idle = [[problem.timeline.options.blank_value] * days] * len(problem.domain)
        musts = [tally for tally in problem.musts if tally.rule.kind != "balance"]
        duties = {t for t in musts if len(t.nurses) == 1 and t.nurses[0] in self.candidates and not t.is_met(idle)}
        super().__init__(replace(problem, musts=tuple(tally for tally in musts if tally not in duties)))
        self.hired = {nurse: self._variable("hired", 1, lambda lines: 0) for nurse in self.candidates}
        for tally in (tally for tally in musts if tally in duties):
            self._require_if_hired(tally, tally.total(idle))

        for nurse, is_hired in self.hired.items():
            for day in range(days):
                self._constrain(Sum().add(self._cell(nurse, day, problem.timeline.shifts)).add(is_hired, -1), None, 0)
        for one, other in pairwise(self.candidates):
            if self.candidates[one] == self.candidates[other]:
                self._constrain(Sum().add(self.hired[other]).add(self.hired[one], -1), None, 0)
        self._mention_all()
        self._highs = Highs(self.model)

    def minimise(self, price: Callable[[Hire], float], budget: Budget, most: int | None = None) -> Outcome:
        holds = [] if most is None else [self._cost(lambda kind: 1) <= most]
        return self._highs.minimise(Attempt(self._cost(price), budget, holds, gap=0.99))

    def hires(self, outcome: Outcome) -> list[Hire] | None:
        if (values := outcome.values) is None:
            return None
        return [
            kind for nurse, kind in self.candidates.items() if any(values[v] > 0.5 for v in self.hired[nurse].terms)
        ]

    def _cost(self, price: Callable[[Hire], float]) -> pulp.LpAffineExpression:
        total = Sum()
        for nurse, kind in self.candidates.items():
            total.add(self.hired[nurse], int(price(kind)))
        return self._expression(total)

    def _require_if_hired(self, tally: Tally, when_idle: int) -> None:
        """Each limit moves from where an idle candidate stands to its true place as she is hired."""
        for limit, sides in ((tally.low, (when_idle, None)), (tally.high, (None, when_idle))):
            if limit is not None:
                total = self._total(tally, sides[0] is not None, sides[1] is not None)
                self._constrain(total.add(self.hired[tally.nurses[0]], when_idle - limit), *sides)
