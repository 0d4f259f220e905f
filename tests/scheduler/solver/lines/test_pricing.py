"""One nurse's graph against every line that she could work, with her counts inside it and outside."""

import itertools

import numpy as np
import pytest

from scheduler.lowering import lower
from scheduler.solver.lines import building, nurse
from tests.random_wards import VARIANTS, random_ward, shape_of
from tests.scheduler.solver.lines.boards import board_of
from tests.wards import make_ward

ROOMS = {
    "as built": {},
    "counts loose": {"ROOMY_WORK": 0},
    "no resource": {"ROOMY_WORK": 0, "MOST_LABELS": 0},
}


@pytest.fixture(params=ROOMS)
def boards(request, monkeypatch):
    for name, value in ROOMS[request.param].items():
        monkeypatch.setattr(building, name, value)
    return ((problem := lower(random_ward(seed)), board_of(problem)) for seed in range(2 * len(VARIANTS)))


def every_line(problem):
    _, days, values = shape_of(problem)
    return (np.array(line) for line in itertools.product(range(values), repeat=days))


def test_lines_cost_what_the_judge_says(boards):
    rng, legal = np.random.default_rng(0), 0
    for problem, board in boards:
        nurses, days, values = shape_of(problem)
        for roster in rng.integers(values, size=(60, nurses, days)):
            lines = [each.line_of(row) for each, row in zip(board.nurses, roster, strict=True)]
            breaches, *costs = board.costs(sum(line.amounts for line in lines)) if all(lines) else (1,)
            assert (breaches == 0) == problem.is_legal(roster.tolist())
            assert not all(lines) or tuple(costs) == problem.costs(roster.tolist())
            legal += not breaches
    assert legal > 100


@pytest.mark.parametrize("width", [1, 600])
def test_a_floor_is_under_every_line_and_a_wide_beam_finds_the_cheapest(boards, width, monkeypatch):
    monkeypatch.setattr(nurse, "USUAL_BEAM", width)
    rng, priced = np.random.default_rng(1), 0
    for problem, board in boards:
        first = board.nurses[0]
        lines = [line for values in every_line(problem) if (line := first.line_of(values))]
        for _ in range(4):
            allowed = np.where(rng.random(board.tables.days) < 0.2, rng.integers(1, 8), board.anything[0])
            prices = rng.normal(size=board.entries)
            prices[: board.accounts] = rng.random(board.accounts)
            costs = [line.amounts @ prices for line in lines if (allowed >> line.values & 1).all()]
            first.allow(allowed)
            line, lower_bound = first.quote(prices)
            assert (line is None) == (not costs)
            if line:
                assert (allowed >> line.values & 1).all()
                assert lower_bound <= min(costs) + 1e-6
                assert width == 1 or (lower_bound, line.amounts @ prices) == pytest.approx((min(costs), min(costs)))
                priced += 1
    assert priced > 100


@pytest.mark.parametrize("nights", [{"least": 1}, {"least": 2, "most": 3}, {"target": 2, "goal": {}}])
def test_the_beam_tells_apart_lines_that_differ_only_in_a_loose_count(nights, monkeypatch):
    monkeypatch.setattr(building, "ROOMY_WORK", 0)
    shifts, early = {"kind": "count", "least": 3, "most": 4}, {"kind": "count", "shifts": ["D"], "least": 1}
    cover = {"kind": "cover", "needs": [{"shifts": [code], "most": 1} for code in "DEN"]}
    problem = lower(make_ward(shifts, {"kind": "count", "shifts": ["N"], **nights}, early, cover, nurses=2, days=6))
    board, rng = board_of(problem), np.random.default_rng(2)
    first = board.nurses[0]
    assert len(first.graph.curves.knots) > 1
    amounts = np.array([line.amounts for values in every_line(problem) if (line := first.line_of(values))])
    for _ in range(500):
        prices = rng.normal(size=board.entries) + np.tile(rng.normal(size=3) * 2, 8)[: board.entries]
        prices[: board.accounts] = 1
        assert first.quote(prices, thorough=True).lower_bound == pytest.approx((amounts @ prices).min())
