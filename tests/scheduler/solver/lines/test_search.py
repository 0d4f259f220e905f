import pytest

from benchmarks.wards import realistic_ward
from scheduler.lowering import lower
from scheduler.solver.lines import building
from scheduler.solver.lines.messages import NoPost
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.tuning import GraphSizes
from tests.scheduler.solver.lines.boards import board_of, searched
from tests.wards import example


class Kept(NoPost):
    def __init__(self):
        self.rosters = []

    def send(self, report):
        if report.roster:
            self.rosters.append(report.roster)


@pytest.mark.parametrize(("name", "optimum"), [("icu", (0,)), ("oregon-large", (0, 0, 0, 154, 1))])
def test_it_proves_a_study_with_allowances_and_one_that_repeats(name, optimum):
    state = searched(lower(example(name))).state
    assert (state.status, state.incumbent.costs) == ("optimal", (0, *optimum))


def test_on_a_realistic_ward_each_roster_is_better_than_the_last_and_costs_what_it_claims():
    problem, post = lower(realistic_ward(60, "us-12-hour")), Kept()
    assert searched(problem, post).state.status == "optimal"
    costs = [roster.costs for roster in post.rosters]
    assert costs == sorted(set(costs), reverse=True)
    for roster in post.rosters:
        lines = Numbering(problem).to_lines(roster.answer)
        assert (roster.costs[0] == 0, roster.costs[1:]) == (problem.is_legal(lines), problem.costs(lines))


def test_patterns_that_make_too_large_a_graph_are_refused():
    with pytest.raises(building.TooTangled):
        board_of(lower(example("icu")), graphs=GraphSizes(roomy_nodes=1, most_nodes=2))
