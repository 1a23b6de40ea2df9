"""The population manager: the one owner of a search's state. It orders slices and commits what they did.

It never waits. `Solver` calls it from the event loop, so no two calls overlap.
"""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hybrid_async.errors import InputError, SolverError
from hybrid_async.kernel.search.population import Population
from hybrid_async.kernel.search.workspace import Source
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.clock import Stopwatch
from hybrid_async.runtime.credits import Credits
from hybrid_async.runtime.dealer import Dealer
from hybrid_async.runtime.engine import Order, Report, Rows
from hybrid_async.runtime.ledger import Ledger
from hybrid_async.runtime.library import Library
from hybrid_async.runtime.options import DEFAULT_MAX_POPULATION, Options
from hybrid_async.runtime.progress import Progress
from hybrid_async.runtime.solution import Solution, scored
from hybrid_async.runtime.worker import Worker
from hybrid_async.strategies.schedule import Deed, Hint, Preferences, Setting
from hybrid_async.strategies.strategy import Stage

if TYPE_CHECKING:
    from hybrid_async.runtime.profile import Profiler


@dataclass
class Counters:
    iterations: int = 0
    individuals: int = 0
    moves: int = 0
    failures: int = 0
    peak_population: int = 1
    closed: float = 0.0
    best_eval: int | None = None
    recent_eval: int | None = None
    conflicts: int = 0


class Manager:
    def __init__(self, lowered: Lowered, options: Options, stages: list[Stage], workers: int) -> None:
        self.lowered, self.options = lowered, options
        self.dealer = Dealer(options.max_population or DEFAULT_MAX_POPULATION, options.seed)
        if not lowered.is_void:
            self.dealer.waiting.add_root()
        self.ledger = Ledger(lowered, options.keep_solutions)
        self.counters = Counters()
        self.library, self.credits = Library(), Credits()
        self.progress = Progress(lowered.scoring)
        self.profiler: Profiler | None = None
        self.preferences: Preferences = {}
        self.best_point: Rows | None = None  # has `best_eval`, while there is no solution
        self.least_cost = -LIMIT if lowered.cost is None else lowered.cost.lo
        self.credit: int | None = None  # iterations that may begin, while the run is paced or stepped
        self.most_solutions = LIMIT  # of one slice
        self.gap = options.gap
        self.narration = ""
        self.stages, self.stage, self.stage_start = stages, 0, 0
        self.lists_optima = lowered.cost is not None and options.all_solutions
        self.proved = False  # a probe has shown the live individuals to be empty
        self.spent = False  # a local search that runs alone has nowhere to move
        self._bound_due, self._last_prover = 0.0, ""
        optimising = lowered.cost is not None
        if options.diverse and optimising:
            raise InputError("diverse solutions are for models without an objective")
        goal = options.solutions or (None if options.all_solutions or optimising else 1)
        self.setting = Setting(stages[0].strategy, goal, optimising, None, options.diverse and goal != 1)
        self.reset(workers=workers)

    @property
    def idle(self) -> bool:
        return all(worker.order is None for worker in self.dealer.workers)

    @property
    def settled(self) -> bool:
        """Idle, and with no step half done."""
        return self.idle and not any(worker.in_step for worker in self.dealer.workers)

    @property
    def n_searching(self) -> int:
        """While the hint is tried, the others wait: a solution of theirs would come first, and be far from it."""
        return 1 if self.setting.tries_hint else self.setting.workers

    def begin(self, clock: Stopwatch) -> None:
        """Once a checkpoint, if there is one, has been restored."""
        self.progress.clock = clock
        if self.lowered.cost is not None:
            if (cost := self.ledger.cost) is not None:
                self.progress.improve(cost, "")
            self.progress.prove(self.least_cost, cost, "")
        if self.options.profile:
            from hybrid_async.runtime.profile import Profiler

            self.profiler = Profiler(self.lowered.model, self.lowered.cost is not None)

    def take_hint(self, hint: Hint) -> None:
        """With every worker at rest. It has nothing to say once the optimum is known."""
        if self.setting.optimum is None:
            self.reset(hint=hint, tries_hint=True)

    def solutions(self, rows: Rows) -> list[Solution]:
        """Of rows that are being delivered."""
        model, points = self.lowered.model, rows[:, :-2].tolist()
        if self.lowered.cost is None:
            return [Solution(model, point) for point in points]
        return scored(
            model, self.lowered.scoring, points, [(cost, self.least_cost) for cost in rows[:, -2].tolist()]
        )

    def reset(self, **changes: object) -> None:
        """Change the setting, with every worker at rest. All individuals come back first."""
        for worker in self.dealer.workers:
            self.dealer.recall(worker)
        self.n_workers: int = changes.pop("workers", None) or self.n_workers  # type: ignore[assignment]
        setting = self.setting._replace(**changes)  # type: ignore[arg-type]
        # Diverse solutions come from one queue, taken in turn.
        self.setting = setting._replace(workers=1 if setting.diverse and setting.goal else self.n_workers)
        self.spent = False

    def switch(self, stages: list[Stage], stage: int = 0) -> None:
        self.stages, self.stage, self.stage_start = stages, stage, self.counters.iterations
        self.reset(strategy=stages[stage].strategy)

    def go_on(self, goal: int | None) -> None:
        """Set a new goal, with every worker at rest."""
        # Solutions that closed an individual were found while enumerating, so no hidden variable is split.
        from_root = not self.setting.optimising and self._splits_on_hidden() and not self.ledger.any_closed
        self.reset(goal=goal)
        self.gap = None if self._is_within_gap() else self.gap
        if from_root and goal != 1 and (self.dealer.size or self.ledger.count):
            self._start_again()
        self.ledger.deliver(self.ledger.surplus[:0], goal, self.least_cost)
        if self.setting.optimising and not self.dealer.size and self.ledger.best is not None:
            self.list_optima()

    def deal(self, worker: Worker) -> Order | None:
        """The next slice of a worker that is at rest and ready, if there is anything for it to do."""
        setting, dealer = self.setting, self.dealer
        if worker.rank >= self.n_searching or self.verdict():
            return None
        iterations = self._allowance()
        if iterations:
            dealer.lease(worker, setting)
        if dealer.starving(setting):
            for other in dealer.workers:
                other.signal.want_individuals()
        if not worker.in_step and not (iterations and (worker.size or worker.probes)):
            return None
        cost = self.ledger.cost if setting.optimising else None
        worker.signal.clear()
        worker.signal.share_bound(LIMIT if cost is None else cost - 1)
        if dealer.starving(setting):
            worker.signal.want_individuals()
        news = self.ledger.best[:-2] if cost != worker.known_cost and self.ledger.best is not None else None
        worker.known_cost, worker.started_at = cost, time.monotonic()
        lemmas, worker.library_place = self.library.news(worker.rank, worker.library_place)
        worker.order = Order(
            setting=setting,
            solutions=self._solution_quota(),
            iterations=-(-iterations // self.n_searching),
            room=dealer.room(worker, setting),
            n_found=self.ledger.count,
            incumbent=news,
            narrate=self.credit is not None,
            lemmas=lemmas,
            preferences=self.preferences,
            profile=self.profiler is not None,
        )
        return worker.order

    def commit(self, worker: Worker, report: Report) -> None:
        # A proof could otherwise rest on a solution that was lost.
        if sum(deed.n_rows for deed in report.deeds) != len(report.rows):
            raise SolverError("a slice has solutions that no search claims. This is a fault in the solver")
        worker.order = None
        self._count(worker, report)
        worker.in_step, worker.activity = report.in_step, report.activity
        self.narration = report.narration or self.narration
        self.proved |= report.proved
        self.spent |= report.spent and not self.setting.tries_hint
        rows, ago = report.rows, sum(deed.seconds for deed in report.deeds)
        for deed in report.deeds:
            ago -= deed.seconds
            self._credit(worker, deed, rows[: deed.n_rows], ago)
            rows = rows[deed.n_rows :]
        for reading in report.readings:
            assert self.profiler
            self.profiler.add(*reading)
        if self.setting.optimising and self.ledger.cost is not None:
            self.proved |= self.least_cost >= self.ledger.cost
        self.library.add(worker.rank, report.lemmas)
        self.dealer.collect(worker, self.setting)
        self._refresh_bound()
        if report.spent and self.setting.tries_hint:
            self.reset(tries_hint=False)
        if self.verdict():
            self.halt()
        self.advance()

    def halt(self) -> None:
        for worker in self.dealer.workers:
            worker.signal.halt()

    def verdict(self) -> str | None:
        """Why no more slices are wanted under this setting, if so."""
        goal = None if self.lists_optima and self.setting.optimising else self.setting.goal
        if goal is not None and self.ledger.count >= goal:
            return "goal"
        if self.proved or not self.dealer.size:
            return "exhausted"
        if self._is_within_gap():
            return "gap"
        if self._iterations_left() <= 0 and self.settled:
            return "iteration-limit"
        return "iteration-limit" if self.spent else None

    def advance(self) -> None:
        """With every worker at rest: move on to the next stage or phase, if this one is over."""
        if not self.idle:
            return
        if self.proved:
            self.reset()
            self.dealer.waiting, self.proved = Population(), False
        if not self.dealer.size:
            self.counters.closed = 1.0
        if self.setting.optimising and not self.dealer.size and (cost := self.ledger.cost) is not None:
            self.least_cost = cost
            self.progress.prove(cost, cost, self._last_prover)
            if self.lists_optima:
                self.list_optima()
        limit = self.options.iterations
        if self.verdict() == "iteration-limit" and (limit is None or self.counters.iterations < limit):
            if self.stage + 1 < len(self.stages):
                self.switch(self.stages, self.stage + 1)
            elif self.stages[-1].iterations and any(stage.strategy.split != "none" for stage in self.stages):
                self.switch(self.stages)  # a schedule whose last stage has a length goes round again

    def list_optima(self) -> None:
        """With the optimum proved, enumerate from the root with the objective fixed."""
        best = self.ledger.best
        assert best is not None
        self.reset(optimising=False, optimum=self.ledger.cost, hint=None, tries_hint=False)
        self._start_again()
        self.ledger.early = {self.ledger.key(best)}
        if not self.ledger.count:
            self.ledger.deliver(best[np.newaxis], self.setting.goal, self.least_cost)

    def _is_within_gap(self) -> bool:
        if self.gap is None or not self.setting.optimising or (cost := self.ledger.cost) is None:
            return False
        # A gap of nothing is an optimum, which `commit` and `advance` tell.
        return self.least_cost < cost and self.lowered.scoring.is_within(self.gap, cost, self.least_cost)

    def _refresh_bound(self) -> None:
        """Raise `least_cost` to the least that any live individual allows. Large populations are read seldom."""
        if not self.setting.optimising or time.monotonic() < self._bound_due:
            return
        self._bound_due = time.monotonic() + 2e-7 * self.dealer.size
        for worker in self.dealer.workers:
            if worker.order is None:
                worker.least_cost = worker.lease.least_cost()
        least = min(self.dealer.waiting.least_cost(), *(worker.least_cost for worker in self.dealer.workers))
        cost = self.ledger.cost
        if cost is not None or least < LIMIT:
            self.least_cost = max(self.least_cost, least if cost is None else min(least, cost))
            self.progress.prove(self.least_cost, cost, self._last_prover)

    def _start_again(self) -> None:
        self.dealer.waiting = Population()
        self.dealer.waiting.add_root()
        self.counters.closed, self.ledger.any_closed = 0.0, False

    def _splits_on_hidden(self) -> bool:
        return not self.setting.enumerating and len(self.lowered.outputs) < self.lowered.n_vars

    def _iterations_left(self) -> int:
        strategy, length = self.stages[self.stage]
        length = length or (None if self.setting.splits else strategy.moves)
        ends = [self.options.iterations or LIMIT, self.stage_start + length if length else LIMIT]
        return min(ends) - self.counters.iterations

    def _allowance(self) -> int:
        promised = sum(worker.order.iterations for worker in self.dealer.workers if worker.order)
        left = self._iterations_left()
        return max(0, (left if self.credit is None else min(left, self.credit)) - promised)

    def _solution_quota(self) -> int:
        setting = self.setting
        quota = (
            LIMIT
            if setting.goal is None or (setting.optimising and self.lists_optima)
            else setting.goal - self.ledger.count
        )
        if setting.diverse:
            return 1
        if self.options.verify:  # the checker is slow, and a pause waits for it
            quota = min(quota, 1 + 1000 // (1 + self.lowered.n_vars + len(self.lowered.model._constraints)))
        if self.ledger.any_closed and (not setting.splits or setting.strategy.roaming):
            quota = min(quota, 1 + 100_000 // (100 + self.dealer.size))  # each is looked up in the population
        return min(quota, self.most_solutions)

    def _count(self, worker: Worker, report: Report) -> None:
        counters = self.counters
        if not self.setting.tries_hint:  # the end of a stage would begin the hint again
            counters.iterations += report.iterations
        counters.individuals += report.individuals
        counters.moves += report.moves
        counters.conflicts += report.conflicts
        counters.failures += report.failures
        counters.closed = min(1.0, counters.closed + report.closed)
        counters.peak_population = max(counters.peak_population, self.dealer.size - worker.size + report.peak)
        worker.individuals += report.individuals
        worker.last_iterations = report.iterations
        if self.credit is not None:
            self.credit = max(0, self.credit - report.iterations)
        if report.recent_eval < LIMIT:
            counters.recent_eval = report.recent_eval
        if report.best_point is not None and (
            counters.best_eval is None or report.best_eval < counters.best_eval
        ):
            counters.best_eval, self.best_point = report.best_eval, report.best_point
            self.progress.nearer_at = self.progress.clock.seconds

    def _credit(self, worker: Worker, deed: Deed, rows: Rows, ago: float) -> None:
        """The deed ended so many seconds before its slice did."""
        raised, self.least_cost = deed.least_cost > self.least_cost, max(self.least_cost, deed.least_cost)
        news = self._admit(worker, rows) if len(rows) else rows
        self.credits.add(deed, len(news), raised and deed.proves)
        self._last_prover = deed.search * deed.proves
        if len(news):
            self.progress.solved_at = self.progress.clock.seconds - ago
        if self.setting.optimising:
            for cost in news[:, -2].tolist():
                self.progress.improve(cost, deed.search, ago)
            if raised:
                self.progress.prove(self.least_cost, self.ledger.cost, self._last_prover, ago)

    def _admit(self, worker: Worker, rows: Rows) -> Rows:
        """Answers those that are news."""
        setting, ledger = self.setting, self.ledger
        if setting.optimising:
            news = rows = ledger.improving(rows)
            if len(rows):
                worker.known_cost = ledger.cost
                for other in self.dealer.workers:
                    other.signal.share_bound(int(rows[-1, -2]) - 1)
            rows = rows[:0] if self.lists_optima else rows
        else:
            rows[:, -2] = setting.optimum or 0
            if self._splits_on_hidden():  # other individuals may hold the same outputs
                rows[:, -1] = Source.EARLY
            news = rows = ledger.fresh(rows, self.dealer.is_live)
        ledger.deliver(rows, setting.goal, self.least_cost)
        found = ledger.cost if self.lowered.max_csp else 0
        if found is not None and (self.counters.best_eval is None or found < self.counters.best_eval):
            self.counters.best_eval = found
        return news
