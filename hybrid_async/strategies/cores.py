"""Bounds from below, by cores: OLL (Andres and others 2012), in strata (Ansótegui and others 2012).

A *penalty* is an atom with a weight. Invariant: every solution that beats the incumbent costs at least `least` plus the
weights of the penalties that hold in it. A core is some penalties of which one must hold. Its least weight moves into
`least`, and "two of them hold" becomes a penalty. Counting waits until a stratum has no core left (Berg and
Järvisalo 2017).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import count, pairwise
from typing import Any

import numpy as np

from hybrid_async.kernel.learner.implications import implications
from hybrid_async.kernel.search.learning import Assuming
from hybrid_async.lowering.learner.arrays import FALSE, Arrays
from hybrid_async.lowering.learner.linear.cost import CostSum
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.status import DONE, FAILED, FOUND, PAUSED

Atom = tuple[int, int]  # view >= bound, or ~literal and 0
Penalties = Iterator[tuple[Atom, int]]  # each implies those before it
Questions = Generator[None, None, Any]  # yields wherever it may pause

SPARE_BOOLEANS = 30_000  # for counting
STRATUM_RATIO = 2
PROBING_STEPS, PROBING_STEP, MOST_PAIRS = 5, 4_000_000, 50_000  # for penalties that exclude each other
MOST_SHRUNK = 60  # members of a core that are each tried without
SHRINKING_CONFLICTS = 50
QUESTION_WORK, ATOM_WORK, CLAUSE_WORK = 10_000, 100, 1_000  # that Python takes


def _negated(atom: Atom) -> Atom:
    return atom[0] ^ 1, 1 - atom[1] if atom[0] >= 0 else 0


class _Counter:
    """A totaliser (Bailleux and Boufkhad 2003), built on demand: `outputs[k]` holds if more than k atoms do."""

    def __init__(self, atoms: Sequence[Atom]) -> None:
        self.size, half = len(atoms), len(atoms) // 2
        self.outputs = [] if half else list(atoms)
        self._halves = (_Counter(atoms[:half]), _Counter(atoms[half:])) if half else ()

    def extend(self, length: int, spare: Iterator[int], clauses: list[list[Atom]]) -> bool:
        """False once the spare Booleans have run out."""
        if not all(half.extend(length, spare, clauses) for half in self._halves):
            return False
        for total in range(len(self.outputs) + 1, min(length, self.size) + 1):
            if (boolean := next(spare, None)) is None:
                return False
            left, right = (half.outputs for half in self._halves)
            self.outputs.append((~(2 * boolean), 0))
            for taken in range(max(0, total - len(right)), min(total, len(left)) + 1):
                premises = left[:taken][-1:] + right[: total - taken][-1:]
                clauses.append([*map(_negated, premises), self.outputs[-1]])
        return True


class Cores:
    """An activity. Its learner has SPARE_BOOLEANS more than the plan, and tells no other what it learns."""

    def __init__(self, space: Any, learner: Any, plan: Arrays, cost: CostSum) -> None:
        self.learner, self.is_spent = learner, False
        self._space, self._kernel, self._turn_end = space, Assuming(space, learner), 0
        self.account = _Account(space, self._kernel, plan, cost)
        self._questions = self.account.search()

    def begin_turn(self, work: int) -> None:
        self._turn_end = self._space.store.work + work
        self._kernel.begin_turn(work)

    def run(self) -> int:
        while self._space.store.work < self._turn_end and not self.is_spent:
            if self._space.root_failed:
                return FAILED
            self.is_spent = next(self._questions, True) is True
            if not self.is_spent and (status := self._kernel.run()) != DONE:
                return int(status)
        return FAILED if self._space.root_failed else DONE

    def in_step(self) -> bool:
        return False

    def walking(self) -> bool:
        return False


class _Account:
    """The penalties, and what has been paid."""

    def __init__(self, space: Any, kernel: Any, plan: Arrays, cost: CostSum) -> None:
        self.learner, self.least, self._space, self._kernel = kernel.learner, cost.least, space, kernel
        self._spare = iter(range(plan.n_booleans, plan.n_booleans + SPARE_BOOLEANS))
        self._weights: dict[Atom, int] = {}
        self._next: dict[Atom, Penalties] = {}  # what follows a penalty that has been in no core yet
        self._clauses: list[list[Atom]] = []
        values = {result[0]: (each, result[1]) for _, each, result in plan.lookups}
        for code, weight in cost.parts.items():
            self._add(_steps(plan, values, code, weight))

    def search(self) -> Questions:
        yield from self._merge_exclusive()
        lightest, uncounted = max(self._weights.values(), default=0), []
        while True:
            self._harden()
            stratum = [atom for atom, weight in self._weights.items() if weight * STRATUM_RATIO > lightest]
            answer = yield from self._ask(stratum, LIMIT)
            if answer == FAILED:
                core = yield from self._shrunk([stratum[place] for place in self.learner.core()])
                if not core:
                    self._space.prove(LIMIT)
                    return
                uncounted.append(_counts(core, self._pay(core), self._spare, self._clauses))
            elif answer != FOUND:
                return
            elif uncounted:
                while uncounted:
                    self._add(uncounted.pop())
            elif len(stratum) < len(self._weights):
                lightest = max(each for each in self._weights.values() if each * STRATUM_RATIO <= lightest)

    def _merge_exclusive(self) -> Questions:
        """Of some penalties at most one can be escaped: all but one are paid, and "all hold" is a new one (RC2)."""
        literals = {self.learner.literal_of(*atom) ^ 1: atom for atom in self._weights}
        escapes = np.array([each for each in literals if each > FALSE], np.int64)
        if (yield from self._ask([], 0)) != DONE:  # which leaves it at its root's fixpoint
            return
        wanted, found = np.zeros(2 * self.learner.trail.n_planned, bool), [np.empty((0, 2), np.int32)]
        wanted[escapes ^ 1] = True
        while len(escapes) and len(found) <= PROBING_STEPS:
            before = self.learner.trail.work
            pairs, n_probed = implications(self.learner, escapes, wanted, PROBING_STEP)
            self._space.store.work += self.learner.trail.work - before
            found.append(pairs[pairs[:, 1] != FALSE] ^ np.array([0, 1], np.int32))
            escapes = escapes[n_probed:]
            yield
        for clique in heaviest_cliques(
            np.concatenate(found), lambda each: self._weights.get(literals[each], 0)
        ):
            self._space.store.work += QUESTION_WORK * len(clique)
            yield
            members = [literals[each] for each in clique]
            if (boolean := next(self._spare, None)) is None:
                return
            self._clauses.append([*map(_negated, members), (~(2 * boolean), 0)])
            self._weights[~(2 * boolean), 0] = self._pay(members, len(members) - 1)

    def _ask(self, penalties: Sequence[Atom], conflicts: int) -> Questions:
        """Whether none of them need hold."""
        if self._clauses:
            rows = [row for clause in self._clauses for row in ((len(clause), 1), *clause)]
            self.learner.exchange.receive(np.array(rows, np.int64))
        self._space.store.work += (
            QUESTION_WORK + ATOM_WORK * len(penalties) + CLAUSE_WORK * len(self._clauses)
        )
        self._clauses.clear()
        self._kernel.ask(list(map(_negated, penalties)), conflicts)
        while self._kernel.answer == PAUSED:
            yield
        return self._kernel.answer

    def _shrunk(self, core: list[Atom]) -> Questions:
        """Without the members that a short search shows to be needless. The lightest are tried first."""
        for member in sorted(core, key=self._weights.__getitem__)[:MOST_SHRUNK]:
            rest = [each for each in core if each != member]
            if 0 < len(rest) < len(core) and (yield from self._ask(rest, SHRINKING_CONFLICTS)) == FAILED:
                core = [rest[place] for place in self.learner.core()]
        return core

    def _pay(self, core: Sequence[Atom], n_held: int = 1) -> int:
        paid = min(map(self._weights.__getitem__, core))
        self.least += paid * n_held
        self._space.prove(min(self.least, LIMIT))
        self._clauses.append(list(core))
        for atom in core:
            self._weights[atom] -= paid
            if not self._weights[atom]:
                del self._weights[atom]
            if atom in self._next:
                self._add(self._next.pop(atom))
        return paid

    def _harden(self) -> None:
        """A penalty that would pass the bound cannot hold."""
        room = self._space.guide_bound - self.least
        for atom in [atom for atom, weight in self._weights.items() if weight > room]:
            self._clauses.append([_negated(atom)])
            del self._weights[atom]
        self._space.store.work += ATOM_WORK * len(self._weights)

    def _add(self, penalties: Penalties) -> None:
        """The first of them."""
        if (first := next(penalties, None)) is not None:
            self._weights[first[0]], self._next[first[0]] = first[1], penalties


def _counts(core: Sequence[Atom], weight: int, spare: Iterator[int], clauses: list[list[Atom]]) -> Penalties:
    counter = _Counter(core)
    for length in range(2, len(core) + 1):
        if not counter.extend(length, spare, clauses):
            return
        yield counter.outputs[length - 1], weight


def heaviest_cliques(pairs: Any, weight: Callable[[int], int]) -> Iterator[list[int]]:
    """Greedily, heavy members first, among those that still have some weight. The caller takes some from each."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for a, b in pairs[:MOST_PAIRS].tolist():
        neighbours[a].add(b)
        neighbours[b].add(a)
    for first in sorted(neighbours, key=lambda each: (-weight(each), len(neighbours[each]))):
        while weight(first) and (rest := set(filter(weight, neighbours[first]))):
            clique = [first]
            for other in sorted(rest, key=lambda each: (-weight(each), -len(rest & neighbours[each]))):
                if other in rest:
                    clique.append(other)
                    rest &= neighbours[other]
            yield clique


def _steps(plan: Arrays, values: dict[int, tuple[Sequence[int], int]], code: int, weight: int) -> Penalties:
    """A part of the cost. `values` has those of some views, each with an offset to take away."""
    if code < 0:
        yield (code, 0), weight
        return
    lo, hi = sorted(-each if code & 1 else each for each in plan.bounds[code >> 1].tolist())
    steps: Any = count(lo)
    for sign, view in ((1, code), (-1, code ^ 1)):
        if view in values:
            listed = {sign * (each - values[view][1]) for each in values[view][0]}
            steps = [lo, *sorted(each for each in listed if each > lo)]
    for below, value in pairwise(steps):
        if value > hi:
            return
        yield (code, value), weight * (value - below)
