"""The solver against every possible roster of small random wards."""

from dataclasses import replace

import pytest

from scheduler import solve
from scheduler.lowering import lower
from scheduler.rules.base import Goal
from scheduler.solver.budget import Budget
from scheduler.solver.conflict import find_conflict
from tests.random_wards import (
    VARIANTS,
    best_levels,
    busy_ward,
    changing_ward,
    every_roster,
    hosting_ward,
    priced_ward,
    random_ward,
)
from tests.scheduler.solver.lines.boards import searched

SEEDS = {"highs": 200, "auto": 50, "cbc": 50, "lines": 10}  # each run of `lines` starts two processes


@pytest.mark.parametrize("seed", range(200))
def test_the_optimum_is_that_of_brute_force_and_no_bound_on_the_way_passes_it(seed):
    check_against_brute_force(random_ward(seed), [engine for engine, seeds in SEEDS.items() if seed < seeds])


@pytest.mark.parametrize("seed", range(len(VARIANTS)))
def test_so_it_is_when_contracts_skills_times_and_rules_change_within_the_period(seed):
    check_against_brute_force(changing_ward(seed), ["highs"])


@pytest.mark.parametrize("seed", range(len(VARIANTS)))
def test_so_it_is_with_combinations_on_call_positions_and_own_times(seed):
    engines = {"highs": len(VARIANTS), "cbc": 20, "auto": 20, "lines": 4}
    check_against_brute_force(busy_ward(seed), [engine for engine, seeds in engines.items() if seed < seeds])


@pytest.mark.parametrize("seed", range(30))
def test_so_it_is_with_balances_leave_of_its_own_worth_and_cost(seed):
    check_against_brute_force(priced_ward(seed), ["highs"])


@pytest.mark.parametrize("seed", range(24))
def test_so_it_is_with_guests_moves_and_continuity(seed):
    check_against_brute_force(hosting_ward(seed), ["highs", "lines"] if seed < 3 else ["highs"])


@pytest.mark.parametrize("seed", range(20))
def test_so_it_is_when_costs_are_in_the_billions_and_rosters_differ_by_one(seed):
    ward = random_ward(seed)
    weights = iter([999_999.999, 999_999.998, 0.001, 999_999.997, 0.002])
    goals = [rule.model_copy(update={"goal": Goal(weight=next(weights))}) for rule in ward.rules]
    check_against_brute_force(ward.model_copy(update={"rules": tuple(goals)}), ["highs"])


def check_against_brute_force(ward, engines):
    best = best_levels(ward)
    for engine in engines:
        said = []
        result = solve(ward, engine=engine, on_progress=said.append)
        if best is None:
            assert (result.status, result.roster) == ("infeasible", None), engine
            assert result.conflict
        else:
            assert (result.status, result.levels, result.bounds) == ("optimal", best, best), engine
            assert result.score.is_legal
            assert all(bound <= level for each in said for bound, level in zip(each.bounds, best, strict=False))

    problem = lower(ward)
    state = searched(problem).state  # the line search with no help, and no goal programme to fall back on
    if best is None:
        assert state.lower_bound(0) > 0
    else:
        costs = [0, *(cost / level.unit for cost, level in zip(best, problem.levels, strict=True))]
        assert (list(state.incumbent.costs), state.bounds) == (costs, costs)


@pytest.mark.parametrize(("make", "seeds", "enough"), [(random_ward, 120, 10), (busy_ward, 30, 3)])
def test_a_conflict_clashes_and_needs_each_of_its_musts(make, seeds, enough):
    checked = 0
    for seed in range(seeds):
        problem = lower(make(seed))
        if any(problem.is_legal(lines) for lines in every_roster(problem)):
            continue
        conflict = find_conflict(problem, Budget.of(60))
        unmet = {frozenset(t for t in conflict.musts if not t.is_met(lines)) for lines in every_roster(problem)}
        assert conflict.is_irreducible
        assert frozenset() not in unmet
        assert all(frozenset([tally]) in unmet for tally in conflict.musts)
        checked += len(conflict.musts) > 1
    assert checked >= enough


def test_with_no_time_the_conflict_is_still_true_but_not_called_irreducible():
    problem = next(p for seed in range(99) if best_levels((p := lower(random_ward(seed))).ward) is None)
    conflict = find_conflict(problem, Budget.of(0))
    assert not conflict.is_irreducible
    assert not any(replace(problem, musts=conflict.musts).is_legal(lines) for lines in every_roster(problem))
