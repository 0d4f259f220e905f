"""One nurse's graph against every line that she could work, with her counts inside it and outside."""

import itertools

import numpy as np
import pytest

from scheduler.lowering import lower
from scheduler.solver.lines.graphs import add_amounts, narrowed
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.pricing import Effort, cheapest
from scheduler.solver.lines.tuning import GraphSizes
from tests.random_wards import VARIANTS, random_ward
from tests.scheduler.solver.lines.boards import amounts_of, board_of
from tests.wards import make_ward, on

ALL_LOOSE = GraphSizes(roomy_work=0, narrow_width=0)
PLENTY = 10**9
ROOMS = {"two resources": (PLENTY, PLENTY), "one": (PLENTY, 0), "only the second": (0, PLENTY), "none": (0, 0)}


@pytest.fixture(scope="module", params=[GraphSizes(), ALL_LOOSE], ids=["as built", "counts loose"])
def boards(request):
    problems = (lower(random_ward(seed)) for seed in range(2 * len(VARIANTS)))
    return [(problem, board_of(problem, graphs=request.param)) for problem in problems]


def legal_lines(board):
    numbers = [range(values.bit_count()) for values in board.anything[0].tolist()]
    lines = ((line, amounts_of(board, line)) for line in itertools.product(*numbers))
    return {line: amounts for line, amounts in lines if amounts is not None}


def random_rosters(board, rng, count):
    """Each with whether all nurses keep their own musts."""
    for roster in rng.integers(np.bitwise_count(board.anything), size=(count, *board.anything.shape)):
        yield roster, add_amounts(board.graphs, np.arange(len(roster)), roster, np.zeros(board.entries))


def quoted(board, allowed, prices, width, rooms):
    """The first nurse's cheapest line, or None, and the floor under all of her lines."""
    (graph,), _ = narrowed(board.graphs, np.zeros(1, int), np.array([allowed]), rooms[0])
    line, route = np.zeros((2, len(allowed)), int)
    leanings = np.zeros(board.tables.days * board.tables.values)
    is_found, floor, _ = cheapest(graph, prices, leanings, np.inf, Effort(width, 1, 25, rooms[1]), line, route)
    return tuple(line.tolist()) if is_found else None, floor


def test_lines_cost_what_the_judge_says(boards):
    rng, legal = np.random.default_rng(0), 0
    for problem, board in boards:
        numbering = Numbering(problem)
        for roster, keeps_her_own in random_rosters(board, rng, 60):
            breaches, *costs = board.costs(roster) if keeps_her_own else (1,)
            assert (breaches == 0) == problem.is_legal(numbering.to_lines(roster))
            assert not keeps_her_own or tuple(costs) == problem.costs(numbering.to_lines(roster))
            legal += not breaches
    assert legal > 100


def test_a_floor_is_under_every_line_and_a_wide_beam_finds_the_cheapest(boards):
    rng, priced = np.random.default_rng(1), 0
    for _, board in boards:
        lines = legal_lines(board)
        for width, rooms in itertools.product([1, 600], ROOMS.values()):
            allowed = np.where(rng.random(board.tables.days) < 0.2, rng.integers(1, 8), board.anything[0])
            prices = rng.normal(size=board.entries)
            prices[: len(board.tables.constant)] = rng.random(len(board.tables.constant))
            costs = {line: amounts @ prices for line, amounts in lines.items() if (allowed >> np.array(line) & 1).all()}
            line, floor = quoted(board, allowed, prices, width, rooms)
            least = min(costs.values(), default=np.inf)
            assert line is None or line in costs
            assert floor <= least + 1e-6
            assert width == 1 or (floor, costs.get(line, np.inf)) == pytest.approx((least, least))
            priced += line is not None
    assert priced > 200


@pytest.mark.parametrize("rooms", ROOMS)
@pytest.mark.parametrize("nights", [{"least": 1}, {"least": 2, "most": 3}, {"target": 2, "goal": {}}])
def test_lines_that_differ_only_in_a_loose_count_are_told_apart(nights, rooms):
    shifts, early = {"kind": "count", "least": 3, "most": 4}, {"kind": "count", "shifts": ["D"], "least": 1}
    cover = {"kind": "cover", "needs": [{"shifts": [code], "most": 1} for code in "DEN"]}
    problem = lower(make_ward(shifts, {"kind": "count", "shifts": ["N"], **nights}, early, cover, nurses=2, days=6))
    board, rng = board_of(problem, graphs=ALL_LOOSE), np.random.default_rng(2)
    assert len(board.graphs[0].steering.multipliers) == 3
    amounts = np.array(list(legal_lines(board).values()))
    for _ in range(100):
        prices = rng.normal(size=board.entries) + np.tile(rng.normal(size=3) * 2, 8)[: board.entries]
        prices[: len(board.tables.constant)] = 1
        assert quoted(board, board.anything[0], prices, 600, ROOMS[rooms])[1] == pytest.approx((amounts @ prices).min())


def test_holds_take_only_such_lines_from_a_graph_as_no_roster_within_them_has(boards):
    rng, dropped = np.random.default_rng(3), 0
    for _, board in boards:
        for roster in [roster for roster, is_kept in random_rosters(board, rng, 4) if is_kept]:
            graphs = board.graphs_within(board.costs(roster))
            assert add_amounts(graphs, np.arange(len(roster)), roster, np.zeros(board.entries))
            others = [other[0] for other, is_kept in random_rosters(board, rng, 20) if is_kept]
            dropped += sum(amounts_of(board, line, graphs) is None for line in others)
    assert dropped > 20


def test_a_study_day_of_an_odd_length_leaves_the_steps_of_her_hours_as_they_were():
    study = {"date": on(2), "name": "Study", "start": "09:00", "end": "16:37"}
    hours = {"kind": "count", "what": "hours", "target": 32, "goal": {}}
    board = board_of(lower(make_ward(hours, nurses=[{"name": "Ana", "other_work": [study]}])))
    assert set(board.tables.nurses[0].steps[:, 2].tolist()) == {1}
