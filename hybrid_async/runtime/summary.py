"""From the manager's state to statistics and results. The checker confirms each result here."""

from __future__ import annotations

from hybrid_async.errors import SolverError
from hybrid_async.kernel.local.tabu import Tabu
from hybrid_async.kernel.search.probes import Wandering
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.assumed_bounds import qualified
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.outlook import outlook
from hybrid_async.runtime.result import Result, Stats, Status, WorkerStats
from hybrid_async.runtime.run import Run
from hybrid_async.runtime.solution import Solution
from hybrid_async.strategies.toolkit import Toolkit

FALLBACK_TERMS = 5_000  # above this, building a local search just for the report would delay it
FALLBACK_WORK = 3_000_000


def confirm(lowered: Lowered, row: Rows, cost: int | None) -> Checker:
    """Raises unless the row is a solution of that cost, by the model as the user wrote it."""
    checker = Checker(lowered.model, row[:-2].tolist())
    fault = checker.fault(hard=not lowered.max_csp)
    if not fault and cost is not None:
        actual = [checker.eval()] if lowered.max_csp else checker.objectives()
        if actual != (claimed := lowered.scoring.integers(cost)):
            fault = f"its objective is {', '.join(map(str, actual))}, not {', '.join(map(str, claimed))}"
    if fault:
        raise SolverError(f"the checker refused a solution: {fault}. This is a fault in the solver")
    return checker


def stats_of(run: Run) -> Stats:
    if run.manager is None:
        return Stats(run.state, run.stages[0].strategy.name)
    return stats(run.manager, run.state, run.search.seconds)


def stats(manager: Manager, state: str, seconds: float) -> Stats:
    counters, lowered, cost = manager.counters, manager.lowered, manager.ledger.cost
    active = manager.dealer.workers[: manager.setting.workers]
    objective = None if cost is None else lowered.scoring.objective(cost)
    bound = None if lowered.cost is None else lowered.scoring.bound(manager.least_cost)
    return Stats(
        state=state,
        strategy=manager.setting.strategy.name,
        seconds=seconds,
        population=manager.dealer.size,
        peak_population=counters.peak_population,
        individuals=counters.individuals,
        moves=counters.moves,
        solutions=max(manager.ledger.count, int(manager.ledger.best is not None)),
        best_eval=counters.best_eval,
        recent_eval=counters.recent_eval,
        objective=objective,
        bound=objective if cost == manager.least_cost else bound,  # which is rounded outward
        closed=counters.closed,
        last_step=manager.narration,
        workers=tuple(
            WorkerStats(w.activity if w.size or w.probes else "", w.size, w.individuals) for w in active
        ),
        conflicts=counters.conflicts,
        searches=manager.credits.searches(manager.preferences),
        objectives=() if cost is None else tuple(lowered.scoring.objectives(cost)),
    )


def result(manager: Manager, stopped_by: str, setup_seconds: float, seconds: float) -> Result:
    lowered, ledger, now = manager.lowered, manager.ledger, stats(manager, "finished", seconds)
    empty = not now.population
    solution = best_point = checker = None
    status: Status
    if ledger.best is None:
        status = "unsatisfiable" if empty else "unknown"
        # Checking a large model at a point that means nothing would only delay Ctrl-C.
        if (
            manager.best_point is not None
            or stopped_by != "interrupt"
            or len(lowered.terms) <= FALLBACK_TERMS
        ):
            point = manager.best_point.tolist() if manager.best_point is not None else _some_point(manager)
            best_point, checker = Solution(lowered.model, point), Checker(lowered.model, point)
    else:
        proved = manager.setting.optimum is not None or (manager.setting.optimising and empty)
        status = "optimal" if proved else "satisfiable"
        checker = confirm(lowered, ledger.best, ledger.cost)
        solution = Solution(
            lowered.model, ledger.best[:-2].tolist(), now.objective, now.bound, *now.objectives[1:]
        )
    found = Result(
        status=status,
        complete=empty and not len(ledger.surplus),
        stopped_by=stopped_by,
        solution_count=now.solutions,
        solution=solution,
        objective=now.objective,
        bound=None if status == "unsatisfiable" else now.bound,
        best_point=best_point,
        violated=checker.violated_names() if checker else [],
        best_eval=now.best_eval,
        individuals=now.individuals,
        moves=now.moves,
        peak_population=now.peak_population,
        setup_seconds=setup_seconds,
        seconds=seconds,
        solutions=ledger.store,
        conflicts=now.conflicts,
        searches=now.searches,
        objectives=list(now.objectives),
        assumed=_assumed(manager),
        profile=manager.profiler.profile(outlook(manager, seconds)) if manager.profiler else None,
    )
    return qualified(lowered.model, found, enumerated=manager.setting.optimum is not None)


def _assumed(manager: Manager) -> list[object]:
    """Those of a run that was saved come first."""
    model, given = manager.lowered.model, manager.options.assume or []
    saved = model._assumptions[: len(model._assumptions) - len(given)]
    return [*(model._constraints[place].condition for place in saved), *given]


def _some_point(manager: Manager) -> list[int]:
    """A point to report after a run that evaluated none: from a brief tabu search, which no counter includes."""
    lowered = manager.lowered
    if len(lowered.terms) > FALLBACK_TERMS or manager.options.assume:  # then the core says why
        domains = enumerate(lowered.model._variables.domains())
        return [lowered.box.get(var, domain).intervals[0][0] for var, domain in domains]
    toolkit = Toolkit(lowered, Signal(), False, None, 0)
    walker = toolkit.new_walker(Tabu, 0)
    walker.remember(10)
    search = Wandering(toolkit.space, walker, False)
    toolkit.space.begin_slice(1, LIMIT, LIMIT, 1, 0)
    search.begin_turn(FALLBACK_WORK)
    search.run()
    return toolkit.space.best().tolist()  # type: ignore[no-any-return]
