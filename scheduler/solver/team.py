"""The line searches and the goal programme, at work side by side. Neither is steered by the other's speed."""

import logging
import math
import threading
import time
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from queue import Empty, SimpleQueue

from scheduler.solver.budget import Budget
from scheduler.solver.highs import Highs
from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.crew import Crew, Ended
from scheduler.solver.lines.messages import Compiling, Report, Task
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.tabulating import tabulate
from scheduler.solver.lines.tuning import Tuning
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.request import SolveRequest
from scheduler.solver.search_state import Candidate, Proof, SearchState
from scheduler.tally import Lines

POLL_SECONDS = 0.05
JUDGING_SHARE = 0.05  # of the time, which the searches would otherwise have
LAST_JUDGINGS = 4  # time is kept back for so many, to judge and score the last roster
MATCHING_WORK = 1.0
WIND_UP_SECONDS = 0.3  # for HiGHS, which does not always listen; after that it is left to stop by itself

log = logging.getLogger(__name__)


class Team:
    """Line searches in processes, and the goal programme in a thread. All reports come from the caller's thread."""

    def __init__(self, request: SolveRequest) -> None:
        self._request = request
        self.budget = request.budget
        self._tuning = Tuning()
        self._inbox: SimpleQueue[Report | Compiling | Ended | Exception | None] = SimpleQueue()

        self._crew: Crew | None = None
        self._is_briefed = False
        self._found: SearchState[Ints] | None = None  # by the line searches alone
        self._judged: Candidate[Ints] | None = None
        self._judge_at = self._judging_seconds = 0.0
        self.is_compiling = False
        self.work_done = 0.0
        self.first_roster_work: float | None = None
        self.last_gain_work = self._proved_at = 0.0

        self._programme: threading.Thread | None = None
        self._programme_stop = threading.Event()
        self._programmes: SearchState[Lines] | None = None  # what it has, alone
        self._programme_can_be_rerun = False

    @property
    def state(self) -> SearchState[Lines]:
        """The best of both."""
        return self._request.state

    @property
    def is_done(self) -> bool:
        is_spent = self.work_done >= self._request.limits.work
        return self._is_proven or is_spent or self.budget.left <= LAST_JUDGINGS * self._judging_seconds

    @property
    def _is_proven(self) -> bool:
        """If it took one side's roster and the other's proof, the searches get a moment to match that roster."""
        if any(state and state.is_settled for state in (self._found, self._programmes)):
            return True
        is_matching = self.has_searches and self._programmes and self.work_done < self._proved_at + MATCHING_WORK
        return self.state.is_settled and not (is_matching and self.state.incumbent and not self._request.rerun)

    @property
    def has_searches(self) -> bool:
        return self._crew is not None

    @property
    def runs_programme(self) -> bool:
        return bool(self._programme and self._programme.is_alive() and not self._programme_stop.is_set())

    @property
    def is_programme_ahead(self) -> bool:
        """Whether its bound is the better, at the first priority that is not proven."""
        if not (self._programmes and self._found and (levels := self.state.open_levels)):
            return False
        return self._programmes.lower_bound(levels[0]) > self._found.lower_bound(levels[0] + 1)

    def start_searches(self) -> None:
        """They start up while the ward is being lowered."""
        self._crew = Crew(self._request.limits.cores, self._inbox.put)

    def start_programme(self, *, any_roster_first: bool = False) -> None:
        """From the best that is known."""
        if self.runs_programme:
            return
        self._programme_can_be_rerun = not (self.work_done or self._programmes or any_roster_first)
        self._programmes = self.state.copy()
        self._programme_stop = threading.Event()
        arguments = [self._programmes, self._programme_stop, any_roster_first]
        self._programme = threading.Thread(target=self._solve_programme, args=arguments)
        self._programme.start()

    def stop_programme(self) -> None:
        self._programme_stop.set()

    def work(self, seconds: float = math.inf) -> None:
        """Takes in news for so long, or until it is done or has nobody at work."""
        turn = self.budget.at_most(seconds)
        while turn.left and not self.is_done:
            is_staffed = self.has_searches or self.runs_programme
            self._brief()
            with suppress(Empty):
                self._hear(self._inbox.get(timeout=min(POLL_SECONDS, turn.left)))
            self._catch_up()
            if not is_staffed:
                return

    def close(self) -> None:
        self.stop_programme()
        if self._crew:
            self._crew.kill()
        self._crew = None

    def finish(self) -> None:
        """Stops everyone, and takes in what they had found."""
        self.close()
        if self._programme and not self.state.is_settled:
            self._programme.join(WIND_UP_SECONDS)
        self._judge_at = 0.0
        self._catch_up()
        self._take_programmes_news()

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering(self._request.problem)

    @cached_property
    def _model(self) -> Programme:
        return Programme(self._request.problem)

    def _solve_programme(self, state: SearchState[Lines], stop: threading.Event, any_roster_first: bool) -> None:
        def report(state: SearchState[Lines]) -> None:
            self._inbox.put(None)

        try:
            budget = replace(self.budget, stop=stop)
            if any_roster_first and state.incumbent is None:
                self._find_any_roster(state, budget)
                report(state)
            if budget.left and not state.is_settled:
                settle(self._model, Highs, budget, state=state, seed=self._request.seed, report=report)
            report(state)
        except Exception as error:
            self._inbox.put(error)

    def _find_any_roster(self, state: SearchState[Lines], budget: Budget) -> None:
        """A model of the musts alone is much quicker to build and to solve."""
        problem = self._request.problem
        found = settle(Programme(replace(problem, levels=())), Highs, budget, seed=self._request.seed)
        state.infeasible = found.infeasible
        if found.incumbent:
            state.offer(Candidate(found.incumbent.answer, problem.costs(found.incumbent.answer)))

    def _brief(self) -> None:
        if not self._crew or self._is_briefed:
            return
        self._is_briefed = True
        if not self._numbering.fits:  # then the goal programme has to do it all
            self._crew.kill()
            self._crew = None
            return

        given = self._request.legal_start
        tables = tabulate(self._request.problem, self._numbering)
        self._found = SearchState(len(tables.steps))
        start = None if given is None else self._numbering.to_numbers(given)
        self._crew.brief(Task(tables, start, self._request.seed, self._tuning))

    def _catch_up(self) -> None:
        while not self._inbox.empty():
            self._hear(self._inbox.get())
        best = self._found and self._found.incumbent
        if best and best is not self._judged and best.costs[0] == 0 and time.monotonic() >= self._judge_at:
            self._judge(best)

    def _judge(self, found: Candidate[Ints]) -> None:
        request = self._request
        began = time.monotonic()
        self._judged = found
        lines = self._numbering.to_lines(found.answer)
        if not request.problem.is_legal(lines):
            raise RuntimeError("The line search made a roster that breaks a must")
        judged = Candidate[Lines](lines, request.problem.costs(lines))
        self._judging_seconds = time.monotonic() - began
        self._judge_at = began + self._judging_seconds / JUDGING_SHARE
        if self.state.offer(judged, or_as_good=True):
            cores, work = request.limits.cores, self.last_gain_work
            request.rerun = {"engine": "lines", "seed": request.seed, "cores": cores, "work": work}
            request.report(self.state)

    def _hear(self, news: Report | Compiling | Ended | Exception | None) -> None:
        if isinstance(news, Exception):
            raise news
        if isinstance(news, Compiling):
            self.is_compiling = not self.work_done
        elif isinstance(news, Report):
            self._take_report(news)
        elif isinstance(news, Ended):
            self._crew = None
            if not self.is_done:
                log.log(logging.ERROR if news.error else logging.WARNING, "The line search ended early. %s", news.error)
        else:
            self._take_programmes_news()

    def _take_report(self, report: Report) -> None:
        assert self._found
        if self.work_done >= self._request.limits.work or self._found.is_settled:
            return
        self.is_compiling = False
        self.work_done = round(report.tick * self._tuning.pacing.tick, 6)
        if self._found.offer(report.roster):
            self.last_gain_work = self.work_done
            if self.first_roster_work is None and report.roster and report.roster.costs[0] == 0:
                self.first_roster_work = self.work_done

        for proof in report.proofs:
            self._proved_at = self.work_done
            self._found.prove(proof)
            if proof.held:
                self.state.prove(Proof(proof.held[1:], proof.bound))
            elif self.state.incumbent is None:
                self.state.infeasible = True
        if report.proofs or self.state.level != max(0, report.level - 1):
            self.state.level = max(0, report.level - 1)
            self._request.report(self.state)

    def _take_programmes_news(self) -> None:
        if self._programmes is None:
            return
        request, theirs = self._request, self._programmes.copy()
        can_be_rerun = theirs.is_settled and self._programme_can_be_rerun
        if self.state.offer(theirs.incumbent, or_as_good=can_be_rerun):
            request.rerun = {"engine": "highs", "seed": request.seed} if can_be_rerun else None
        self.state.learn_from(theirs)
        if not self.work_done:
            self.state.level = theirs.level
        request.report(self.state)
