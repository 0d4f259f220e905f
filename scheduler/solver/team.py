"""Searches that run side by side, and share their rosters and proofs."""

import logging
import threading
import time
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from queue import Empty, SimpleQueue
from typing import Any

from scheduler.solver.highs import Highs
from scheduler.solver.lines.arrays import Ints
from scheduler.solver.lines.messages import News, Task, Working
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.process import Ended, SearchProcess
from scheduler.solver.lines.tables import Tables
from scheduler.solver.lines.tabulating import tabulate
from scheduler.solver.priorities import settle
from scheduler.solver.programme import Programme
from scheduler.solver.request import SolveRequest
from scheduler.solver.search_state import Candidate, Proof, SearchState
from scheduler.tally import Lines

POLL_SECONDS = 0.05
JUDGING_SHARE = 0.05  # of the time, which the searches would otherwise have
LAST_JUDGINGS = 3  # time is kept back for so many, to judge and score the last roster
WIND_UP_SECONDS = 0.3  # for HiGHS, which does not always listen; after that it is left to stop by itself

log = logging.getLogger(__name__)


class Team:
    """Line searches in processes, and the goal programme in a thread. All reports come from the caller's thread."""

    def __init__(self, request: SolveRequest) -> None:
        self._request = request
        self.budget = request.budget
        self.searches: list[SearchProcess] = []
        self._unbriefed: list[SearchProcess] = []
        self._briefed = 0
        self._inbox: SimpleQueue[tuple[SearchProcess | None, Any]] = SimpleQueue()
        self._programme: threading.Thread | None = None
        self._programme_stop = threading.Event()
        self._unjudged: Candidate[Ints] | None = None
        self._judge_at = self._judging_seconds = 0.0
        self._shared: Candidate[Lines] | None = None
        self._proofs: list[Proof] = []
        self.improved_at = time.monotonic()

    @property
    def state(self) -> SearchState[Lines]:
        return self._request.state

    @property
    def is_done(self) -> bool:
        return self.state.is_settled or self.budget.left <= LAST_JUDGINGS * self._judging_seconds

    @property
    def runs_programme(self) -> bool:
        return bool(self._programme and self._programme.is_alive() and not self._programme_stop.is_set())

    def add_search(self) -> None:
        """It starts up while the ward is being lowered."""
        search = SearchProcess(lambda sender, news: self._inbox.put((sender, news)))
        self.searches.append(search)
        self._unbriefed.append(search)

    def drop_search(self) -> None:
        self.searches.pop().kill()

    def start_programme(self) -> None:
        if not self.runs_programme:
            self._programme_stop = threading.Event()
            self._programme = threading.Thread(target=self._solve_programme, args=[self._programme_stop])
            self._programme.start()

    def stop_programme(self) -> None:
        self._programme_stop.set()

    def work(self, seconds: float) -> None:
        """Passes news on for so long, or until it is done or has nobody at work."""
        turn = self.budget.at_most(seconds)
        while turn.left and not self.is_done:
            is_staffed = bool(self.searches) or self.runs_programme
            self._brief()
            with suppress(Empty):
                self._hear(*self._inbox.get(timeout=min(POLL_SECONDS, turn.left)))
            self._catch_up()
            if not is_staffed:
                return

    def close(self) -> None:
        self.stop_programme()
        while self.searches:
            self.drop_search()

    def finish(self) -> None:
        """Stops everyone, and takes in what they had found."""
        self.close()
        if self._programme and not self.state.is_settled:
            self._programme.join(WIND_UP_SECONDS)
        self._judge_at = 0.0
        self._catch_up()

    @cached_property
    def _tables(self) -> Tables:
        return tabulate(self._request.problem)

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering(self._request.problem)

    @cached_property
    def _model(self) -> Programme:
        return Programme(self._request.problem)

    def _solve_programme(self, stop: threading.Event) -> None:
        def report(state: SearchState[Lines]) -> None:
            self._inbox.put((None, None))

        try:
            budget = replace(self.budget, stop=stop)
            settle(self._model, Highs, budget, state=self.state, seed=self._request.seed, report=report)
            report(self.state)
        except Exception as error:
            self._inbox.put((None, error))

    def _brief(self) -> None:
        if self._unbriefed and not self._numbering.fits:  # then the goal programme has to do it all
            self._unbriefed.clear()
            while self.searches:
                self.drop_search()

        while self._unbriefed:
            search = self._unbriefed.pop(0)
            seed = self._request.seed * 16 + self._briefed
            search.send(Task(self._tables, self.budget.deadline, seed, leads=not self._briefed))
            self._briefed += 1
            if self.state.incumbent:
                search.send(self._as_news(self.state.incumbent))
            for proof in self._proofs:
                search.send(proof)

    def _catch_up(self) -> None:
        while not self._inbox.empty():
            self._hear(*self._inbox.get())
        found = self._unjudged
        began = time.monotonic()
        if found and began >= self._judge_at:
            self._unjudged = None
            lines = self._numbering.to_lines(found.answer)
            if not self._request.problem.is_legal(lines):
                raise RuntimeError("The line search made a roster that breaks a must")
            judged = Candidate[Lines](lines, self._request.problem.costs(lines))
            self._judging_seconds = time.monotonic() - began
            if self.state.offer(judged):
                self._shared = self.state.incumbent
                self.improved_at = began
                self._request.report(self.state)
            self._judge_at = began + min(1.0, self._judging_seconds / JUDGING_SHARE)

    def _hear(self, sender: SearchProcess | None, news: Any) -> None:
        if isinstance(news, Exception):
            raise news

        if sender is None:
            self._share_programmes_news()
        elif isinstance(news, Ended):
            self._judge_at = 0.0  # it may have ended with a proof of its last roster
            if sender in self.searches:
                self.searches.remove(sender)
                sender.kill()
            if news.error:
                log.error("%s", news.error)
        elif isinstance(news, Working):
            self.state.level = max(0, news.level - 1)
        elif isinstance(news, Proof):
            self._tell(news, but=sender)
            if news.held:
                self.state.prove(Proof(news.held[1:], news.bound))
            elif self.state.incumbent is None:
                self.state.infeasible = True
        else:
            self._tell(news, but=sender)
            if news.costs[0] == 0 and (self._unjudged is None or news.costs < self._unjudged.costs):
                self._unjudged = news
            return
        self._request.report(self.state)

    def _share_programmes_news(self) -> None:
        if (best := self.state.incumbent) is None:
            return
        if best is not self._shared:
            self._shared = best
            self.improved_at = time.monotonic()
            self._tell(self._as_news(best))
        for level in range(self.state.levels):
            proof = Proof((0, *best.costs[:level]), self.state.lower_bound(level))
            if proof.bound and proof not in self._proofs and self.state.incumbent is best:
                self._tell(proof)

    def _tell(self, news: News, but: SearchProcess | None = None) -> None:
        if isinstance(news, Proof):
            self._proofs.append(news)
        for search in self.searches:
            if search is not but and search not in self._unbriefed:
                search.send(news)

    def _as_news(self, best: Candidate[Lines]) -> Candidate[Ints]:
        return Candidate(self._numbering.to_numbers(best.answer), (0, *best.costs))
