from scheduler.solver.search_state import Candidate, Proof, SearchState


def state_at(*costs):
    return SearchState(len(costs), Candidate("roster", costs))


def test_it_is_optimal_when_each_level_is_proven_with_those_before_it_held():
    state = state_at(5, 3)
    state.prove(Proof((5,), 3))
    assert (state.status, state.open_levels, state.bounds) == ("feasible", [0], [0, 3])
    state.prove(Proof((), 5))
    assert (state.status, state.bounds) == ("optimal", [5, 3])


def test_a_proof_lapses_when_a_gain_at_one_level_is_paid_for_at_the_next():
    state = state_at(5, 3, 9)
    state.prove(Proof((5, 3), 9))
    assert (state.lower_bound(2), state.bounds) == (9, [0, 0, 0])
    state.offer(Candidate("better", (4, 7, 9)))
    state.prove(Proof((), 4))
    state.prove(Proof((4,), 7))
    assert (state.status, state.bounds) == ("feasible", [4, 7, 0])


def test_a_solvers_bound_is_rounded_up_but_its_rounding_error_is_not():
    assert [Proof.of((), bound, 1e-9).bound for bound in (6.2, 7.00001, 7.0)] == [7, 7, 7]
