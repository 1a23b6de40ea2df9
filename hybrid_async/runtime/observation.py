"""Looks into a search without changing it: `Solver.view`.

The workers rest while their state is copied, so that the parts of a snapshot fit together. Nothing here
runs unless it is asked for.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import anyio
import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.errors import InputError
from hybrid_async.kernel.search.population import Population
from hybrid_async.kernel.signal import Signal
from hybrid_async.model.checker import Checker
from hybrid_async.model.constraints.all_different import AllDifferent
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.drawing import Point
from hybrid_async.model.expression import Expr, Variable, bottom_up
from hybrid_async.model.model import Model
from hybrid_async.model.words import Words, runs_of
from hybrid_async.runtime.handle import RunHandle
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.outlook import outlook
from hybrid_async.runtime.progress import Step
from hybrid_async.runtime.result import Profile
from hybrid_async.runtime.solution import Solution
from hybrid_async.runtime.threads import in_thread
from hybrid_async.strategies.toolkit import Toolkit

if TYPE_CHECKING:
    from hybrid_async.charts.finding import Charts

MOST_NAMES = 20


class Snapshot(NamedTuple):
    point: Point
    local_search: bool  # else the point is a box, and only its fixed variables have values
    waiting: list[float]  # for each equal part of the search space, the share of it that waits
    leased: list[list[float]]  # the same for each worker's lease. What is in neither is closed
    failures: list[
        tuple[str, int]
    ]  # the constraints that fail most; under RL, those most often seen violated


class SearchView:
    def __init__(self, run: RunHandle, model: Model) -> None:
        self._run, self._model, self._words = run, model, Words(model)
        self._failures: dict[Hashable, Counter[int]] = {}
        self._seen_violated: Counter[int] = Counter()
        self._wholes: dict[Hashable, int] = {}  # the row that stands for each of the user's constraints
        self._leaders: dict[int, int] = {}  # the same by row
        self._inspector: Toolkit | None = None  # its own, so that no half-done step is disturbed

    @cached_property
    def variables(self) -> dict[str, Any]:
        """The output variables by name, each as a numpy array; a lone variable's has the shape `()`."""
        variables = self._model._variables
        return {
            name: np.fromiter(variables[each.start : each.indices.stop], object).reshape(each.shape)
            for name, each in self._model._declarations.outputs().items()
        }

    @property
    def improvements(self) -> Sequence[Step]:
        """Each better objective: its `seconds` of search, its `value`, and the `search` that found it."""
        return self._run.manager.progress.improvements if self._run.manager else ()

    @property
    def bounds(self) -> Sequence[Step]:
        """The same for the bound."""
        return self._run.manager.progress.bounds if self._run.manager else ()

    @property
    def outlook(self) -> str:
        """Where the run stands, in a sentence."""
        return outlook(self._run.manager, self._run.search.seconds)

    @property
    def incumbents(self) -> list[Solution]:
        """The best solution and the one that it beat, as far as there are any. Without an objective, the first."""
        if not (manager := self._run.manager):
            return []
        rows = [row for row in (manager.ledger.best, manager.ledger.beaten) if row is not None]
        return manager.solutions(np.array(rows)) if rows else []

    async def profile(self) -> Profile | None:
        """None without the `profile` option, and until the model is set up."""
        if not ((manager := self._run.manager) and manager.profiler):
            return None
        return await in_thread(manager.profiler.profile, self.outlook, abandon_on_cancel=True)

    async def charts(self) -> Charts:
        """The `drawings` that the model's structure gives, and its outputs as `tables` and `grids`."""
        from hybrid_async.charts.finding import charts_of

        return await in_thread(charts_of, self._model, abandon_on_cancel=True)

    async def printed(self, solution: Solution) -> str | None:
        """By a MiniZinc model's output item. None for any other model."""
        if not (printed := getattr(self._model, "printed", None)):
            return None
        return str((await in_thread(printed, [solution], abandon_on_cancel=True))[0])

    def in_words(self, variable: Expr, values: Sequence[int] = ()) -> tuple[str, str]:
        """A variable's name as the model has it, and these sorted values of it, as in "1..4, 7"."""
        index = self._model._index_of(variable)
        return self._words.name(index), self._words.domain(index, runs_of(values))

    async def snapshot(self, parts: int = 100) -> Snapshot | None:
        """The search now, with its space cut into so many parts. None until the model is set up."""
        if not isinstance(parts, int) or not 1 <= parts <= 10**6:
            raise InputError(f"parts must be a whole number from 1 to a million, not {parts!r}")
        # A remote slice works on a copy, so the leases can be read while it runs.
        remote = self._run.options.cluster is not None
        async with nullcontext(self._run.manager) if remote else self._run.held() as manager:
            if manager is None:
                return None
            point, local_search = self._live_point(manager)
            workers = manager.dealer.workers[: manager.setting.workers]
            waiting = manager.dealer.waiting.coverage(parts).tolist()
            leased = [worker.lease.coverage(parts).tolist() for worker in workers]
            for sight in filter(None, (worker.sight() for worker in workers)):
                self._failures[sight.source] = sight.failures
        counts = sum(self._failures.values(), Counter()) if manager.setting.splits else self._seen_violated
        return Snapshot(point, local_search, waiting, leased, self._worst(counts))

    async def individual(self, place: int) -> tuple[list[str], Point | None]:
        """One of the `stats.population` individuals: the conditions that lead to it, and its reduced box.

        The box is None if reduction empties it. Places hold only while the search is paused.
        """
        await self._run.until(lambda: self._run.manager or self._run.finished)
        async with self._run.held() as manager:
            within, copy = place, Population()
            for population in manager.dealer.at_rest() if manager else ():
                if 0 <= within < len(population):
                    copy.absorb(*population.forest([within]))
                within -= len(population)
        if not manager or not len(copy):
            raise InputError(f"the population has no individual {place}")
        return await in_thread(self._reduce, manager, copy, limiter=self._one_thread)

    async def point(self, solution: Solution) -> Point:
        """A solution of this run, or its best point, ready to draw."""
        manager = self._run.manager
        if manager and manager.ledger.best is not None and not self._solutions_may_violate:
            return Point(self._model, solution._point)
        return await in_thread(self._checked, solution._point, limiter=self._one_thread)

    @cached_property
    def _one_thread(self) -> anyio.CapacityLimiter:
        return anyio.CapacityLimiter(1)

    @cached_property
    def _hard(self) -> Sequence[int]:
        """Local search numbers the hard constraints only."""
        places, soft = range(len(self._model._constraints)), self._model._constraints.weights()
        return [place for place in places if place not in soft] if soft else places

    @property
    def _solutions_may_violate(self) -> bool:
        return self._run.options.max_csp or len(self._hard) < len(self._model._constraints)

    def _worst(self, counts: Counter[int]) -> list[tuple[str, int]]:
        """The counts of the rows of each of the user's constraints, added up."""
        constraints, totals = self._model._constraints, Counter[int]()
        for place, count in counts.items():
            if place >= 0:
                if place not in self._leaders:
                    self._leaders[place] = self._wholes.setdefault(constraints.whole(place), place)
                totals[self._leaders[place]] += count
        return [(constraints.name(place), count) for place, count in totals.most_common(MOST_NAMES)]

    def _live_point(self, manager: Manager) -> tuple[Point, bool]:
        """Of the worker that made the last step; at full speed, of one that is in a local search if any is."""
        at_work = [(worker, sight) for worker in manager.dealer.workers if (sight := worker.sight())]
        if not at_work:
            return self._box(manager.lowered.universe()), False
        paced = manager.credit is not None
        _, sight = max(
            at_work, key=lambda pair: (pair[0].started_at,) if paced else (pair[1].walking, pair[0].size > 0)
        )
        box = self._copied_box(*sight.domains)
        if not sight.walk:
            return box, False
        values, broken, conflicts = sight.walk
        violated = [self._hard[each] for each in sorted(broken) if each < len(self._hard)]
        self._seen_violated.update(violated)
        names = self._model._constraints.names(violated, MOST_NAMES)
        return Point(self._model, values, box._domain, conflicts, names), True

    def _box(self, store: Any) -> Point:
        return self._copied_box(*store.copy_domains(len(self._model._variables)))

    def _copied_box(self, table: Any, words: Any) -> Point:
        values = np.where(table[:, 0] == table[:, 1], table[:, 0].astype(object), np.array(None))
        return Point(self._model, values.tolist(), partial(_domain, table, words))

    def _reduce(self, manager: Manager, individual: Any) -> tuple[list[str], Point | None]:
        strong = manager.setting.strategy.reduce == "strong"
        if self._inspector is None or self._inspector.space.network.thrifty != strong:
            self._inspector = Toolkit(manager.lowered, Signal(), strong, None, 0)
        space = self._inspector.space
        space.attach(individual)
        path = _conditions(self._model._variables, self._words, individual.forest([0])[0][1:, 1:5].tolist())
        return path, self._box(space.store) if space.visit(0) else None

    def _checked(self, values: Sequence[int]) -> Point:
        checker = Checker(self._model, values)
        constraints = self._model._constraints
        seen: set[Expr] = set()
        rows: list[int] = []  # nodes of the flat form
        for place in checker.broken:
            if constraints.flat and place < constraints.n_flat and not constraints.is_a(place, AllDifferent):
                rows.append(int(constraints.flat.conditions[place]))
                continue
            for culprit in _culprits(constraints[place].condition, checker):
                for node in bottom_up(culprit, seen.__contains__):
                    seen.add(node)
        conflicts = {node.index for node in seen if isinstance(node, Variable)}
        if constraints.flat:
            conflicts |= constraints.flat.nodes.variables_under(rows)
        return Point(self._model, values, None, conflicts, constraints.names(checker.broken, MOST_NAMES))


def _domain(table: Any, words: Any, var: int) -> Sequence[int]:
    """From what `Store.copy_domains` gave."""
    lo, hi, base, first = table[var].tolist()
    if first < 0:
        return range(lo, hi + 1)
    own = words[first : first + (hi - base) // 64 + 1].astype("<u8")
    bits = np.unpackbits(own.view(np.uint8), bitorder="little")
    return tuple((lo + np.flatnonzero(bits[lo - base : hi - base + 1])).tolist())


def _conditions(variables: Sequence[Variable], words: Words, path: Iterable[Sequence[int]]) -> list[str]:
    """A path in words, with one condition for each variable."""
    left: dict[int, Domain] = {}
    for var, negated, lo, hi in path:
        kept = Domain([(lo, hi)]).complement(-LIMIT, LIMIT) if negated else Domain([(lo, hi)])
        left[var] = left.pop(var, variables[var].domain) & kept
    texts = {var: words.domain(var, domain.intervals) for var, domain in left.items()}
    return [
        f"{words.name(var)} = {text}" if left[var].size == 1 else f"{words.name(var)} in {{{text}}}"
        for var, text in texts.items()
    ]


def _culprits(condition: Expr, checker: Checker) -> Iterable[Expr]:
    """The parts of a violated condition that are to blame."""
    if not isinstance(condition, AllDifferent):
        return [condition]
    counts = Counter(map(checker.value, condition.args))
    return [item for item in condition.args if counts[checker.value(item)] > 1]
