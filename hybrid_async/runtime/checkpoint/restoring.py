"""Fills a new manager with a saved search."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from hybrid_async.kernel.search.population import Population
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.checkpoint.archive import require
from hybrid_async.runtime.checkpoint.checks import Members, integer, integers, typed
from hybrid_async.runtime.checkpoint.individuals import bounds, read_forest
from hybrid_async.runtime.checkpoint.lemmas import read_lemmas
from hybrid_async.runtime.engine import Rows
from hybrid_async.runtime.manager import Counters, Manager


def restore(manager: Manager, members: Members, search: Any, poll: Callable[[], None]) -> None:
    lowered = manager.lowered
    spans = [[each.least, each.span] for each in lowered.scoring.later]
    require(search.get("spans", []) == spans, "objectives")  # which give its costs their meaning
    manager.counters = _counters(search["counters"])
    for name, totals in typed(search.get("searches", {}), dict, "counters").items():
        require(len(totals) == 4, "counters")
        spent = typed(search.get("search_seconds", {}), dict, "counters").get(name, 0.0)
        require(0 <= typed(spent, float, "counters") < LIMIT, "counters")
        manager.credits.totals[name] = [*(integer(each, "counters") for each in totals), spent]
    manager.least_cost = integer(search["least_cost"], "bound", -LIMIT)
    manager.proved = typed(search["proved"], bool, "state")
    goal, optimum = search["goal"], search["optimum"]
    optimising = typed(search["optimising"], bool, "goal")
    require(optimising + (optimum is not None) == (lowered.cost is not None), "goal")
    manager.reset(
        goal=None if goal is None else integer(goal, "goal", 1),
        optimising=optimising,
        optimum=None if optimum is None else integer(optimum, "optimum", 1 - LIMIT, LIMIT - 1),
    )
    manager.dealer.waiting = Population()
    for number in range(search["populations"]):
        manager.dealer.waiting.absorb(*read_forest(members, f"populations/{number}", lowered.model))
    manager.library.saved = read_lemmas(members, search.get("clauses", ()))  # version 1 has none
    _ledger(manager, members, search, poll)


def _counters(saved: Any) -> Counters:
    require(0 <= saved["closed"] <= 1, "counters")
    for name, value in saved.items():
        if name != "closed" and not (value is None and name.endswith("_eval")):
            integer(value, "counters")
    return Counters(**saved)


def _ledger(manager: Manager, members: Members, search: Any, poll: Callable[[], None]) -> None:
    lowered, ledger = manager.lowered, manager.ledger
    lo, hi = bounds(lowered.model)

    def points(name: str) -> Rows:
        return integers(members, name, None, lowered.n_vars, lo=lo, hi=hi)

    def with_costs(name: str) -> Rows:
        rows = integers(
            members, name, None, lowered.n_vars + 1, lo=np.append(lo, -LIMIT), hi=np.append(hi, LIMIT)
        )
        return np.pad(rows, ((0, 0), (0, 1)))  # a row's Source no longer matters

    manager.best_point = next(iter(points("best_point")), None)
    ledger.best, ledger.surplus = next(iter(with_costs("best")), None), with_costs("surplus")
    ledger.early = {row.tobytes() for row in integers(members, "early", None, len(lowered.outputs))}
    ledger.count = integer(search["count"], "count of solutions")
    ledger.any_closed = typed(search["any_closed"], bool, "state")
    if ledger.best is None:
        require(not ledger.count and manager.setting.optimum is None, "count of solutions")
    else:
        checker = Checker(lowered.model, ledger.best[:-2].tolist())
        require(not checker.fault(hard=not lowered.max_csp), "solution")
        values = [checker.eval()] if lowered.max_csp else checker.objectives()
        require(ledger.cost is None or values == lowered.scoring.integers(ledger.cost), "objective value")
    for number in range(search["solution_parts"]):
        poll()
        found = points(f"solutions/{number}/points")
        if lowered.cost is None:
            ledger.store.extend(found)
        else:
            ledger.store.extend(found, *integers(members, f"solutions/{number}/scores", len(found), 2).T)
    require(
        len(ledger.store) == (ledger.count if manager.options.keep_solutions else 0), "count of solutions"
    )
