"""Local search inside an individual (section 2.3): what tabu search, descent and repair share.

A move is chosen in three parts: `gather` names the suspects, the variables worth moving; each of their
moves is tried and taken back; `conclude` makes one. The middle part may pause.
"""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.domain import (
    Var,
    after,
    contains,
    is_fixed,
    nearest_value,
    nth_value,
)
from cython.cimports.hybrid_async.kernel.local.graph import (
    ABSOLUTE,
    FORMULA,
    FREE,
    IS_ZERO,
    NON_POSITIVE,
    NON_ZERO,
    Formula,
    Graph,
    Nodes,
)
from cython.cimports.hybrid_async.kernel.local.walker import MOST_OPTIONS, Move, Visit
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FOUND,
    LIMIT,
    PAUSED,
    Status,
    f64,
    i32,
    i64,
    i64s,
)
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.search.workspace import STRAY, Source, Workspace
from cython.cimports.hybrid_async.kernel.store import Store
from cython.cimports.libc.math import INFINITY

# Past the end of its turn, a move takes the best option so far. Weighing them all can take a minute.
LONGEST_OVERRUN = cython.declare(i64, 1_000_000)


class Walker(Owner):
    def __init__(
        self, space: Workspace, graph: Graph, universe: Store, max_csp: cython.bint, moves: i64, roaming: f64
    ) -> None:
        self.space, self.graph, self.universe, self.max_csp = space, graph, universe, max_csp
        self.move_limit, self.roaming = moves, roaming
        self.point, self.movable = self.new_i64(graph.n_vars), self.new_i32(graph.n_vars)
        self.suspects, self.conflicts = self.new_i32(graph.n_vars), self.new_f64(graph.n_vars)
        self.stack = cython.cast(cython.pointer[Visit], self.allocate(graph.n_nodes, cython.sizeof(Visit)))
        self.visited = self.new_i64(graph.n_nodes)
        self.options = cython.cast(cython.pointer[Move], self.allocate(2 * MOST_OPTIONS, cython.sizeof(Move)))

    def begin(self, source: Source, fresh: cython.bint) -> None:
        """Start a search: from a random point, or from the last one with its lost values drawn again."""
        box: Var = self.universe.vars if self.unconfined else self.space.store.vars
        self.reach = self.universe.vars if self.roaming else box
        self.source, self.n_moves, self.work_end, self.weighing, self.n_movable = source, 0, LIMIT, False, 0
        fresh = fresh or not self.has_point
        for var in range(self.graph.n_vars):
            x: Var = box + var
            if fresh or not contains(x, self.point[var]):
                self.point[var] = nth_value(x, random_below(cython.address(self.space.random), x.size))
            if self.graph.nodes[var].shape == FREE and not is_fixed(self.reach + var):
                self.movable[self.n_movable] = var
                self.n_movable += 1
        if fresh:
            self.scatter()
        self.has_point = True
        self.load()
        self.best_score = self.score

    def move_to(self, point: Any) -> None:
        """Its next search goes on from here."""
        for var, value in enumerate(point.tolist()[: self.graph.n_vars]):
            self.point[var] = value
        self.has_point = True

    def scatter(self) -> None:
        """Rearrange a fresh random point, for a walker that wants more of it."""

    def load(self) -> None:
        self.graph.domains, self.n_outside = self.reach, 0
        for var in range(self.graph.n_vars):
            self.graph.nodes[var].value = self.point[var]
        self.graph.reset()
        self.score = self.measure()

    def sample(self) -> i64:
        """The eval of a random point of the individual."""
        self.begin(STRAY, True)
        return self.graph.score.eval

    def walk(self) -> Status:
        """FOUND once it has reported a solution, unless there is an objective; DONE when its moves are spent."""
        while True:
            if not self.weighing:
                if self.space.must_rest():
                    return PAUSED
                if self.judge_point() == FOUND:
                    if not self.space.cost:
                        return FOUND
                    self.score = self.best_score = self.measure()
                    continue
                if (
                    self.n_moves >= self.move_limit
                    or self.space.store.work >= self.work_end
                    or not self.n_movable
                ):
                    return DONE
                if self.space.moves >= self.space.move_quota:
                    return PAUSED
                self.n_options = self.next_option = self.next_suspect = self.n_ties = 0
                self.choice_score, self.weighing = INFINITY, True
                self.gather()
            while self.next_option < self.n_options or self.next_suspect < self.n_suspects:
                if self.space.signal.halted:
                    return PAUSED
                if self.n_ties and self.space.store.work + self.graph.work - LONGEST_OVERRUN > self.work_end:
                    break
                if self.next_option == self.n_options:
                    self.n_options = self.next_option = 0
                    self.list_moves(self.suspects[self.next_suspect])
                    self.next_suspect += 1
                    continue
                move: Move = self.options[self.next_option]
                self.next_option += 1
                score = self.weigh(move)
                if score > self.choice_score or (score >= self.best_score and self.forbids(move)):
                    continue
                self.n_ties = self.n_ties + 1 if score == self.choice_score else 1
                if self.n_ties == 1 or not random_below(cython.address(self.space.random), self.n_ties):
                    self.choice, self.choice_score = move, score
                if self.settles_for(score):
                    break
            self.conclude()
            self.weighing, self.best_score = False, min(self.best_score, self.score)
            self.n_moves += 1
            self.space.moves += 1
            self.space.store.work += 30 + self.graph.work
            self.graph.work = 0

    def judge_point(self) -> Status:
        """Record the point if it is the best so far, and report it if it is a solution."""
        found: i64 = self.graph.score.eval
        self.space.recent_eval = min(self.space.recent_eval, found)
        if found < self.space.best_eval:
            self.space.best_eval = found
            for var in range(self.graph.n_vars):
                self.space.best_point[var] = self.graph.nodes[var].value
        if found and not self.max_csp:
            return DONE
        self.space.bound = min(self.space.bound, cython.cast(i64, self.space.signal.bound))
        if self.holds_back() or self.cost() > self.space.bound:
            return DONE
        row: i64s = self.space.new_row(self.cost(), STRAY if self.roaming else self.source)
        for var in range(self.graph.n_vars):
            row[var] = self.graph.nodes[var].value
        if self.space.cost:
            self.space.set_guide(row)
        return FOUND

    def holds_back(self) -> cython.bint:
        """At a solution: whether to improve on it before reporting it."""
        return False

    def cost(self) -> i64:
        if self.max_csp:
            return self.graph.score.eval
        return self.graph.cost.value if self.graph.cost else 0

    def measure(self) -> f64:
        """What the moves minimise: eval, with the objective scaled below 1 so that it only breaks ties."""
        score: f64 = self.graph.score.eval + self.roaming * self.n_outside
        if self.graph.cost:
            score += (self.graph.cost.value - self.graph.cost.lo) / (
                1.0 + (self.graph.cost.hi - self.graph.cost.lo)
            )
        return score

    def forget_suspects(self) -> None:
        for place in range(self.n_suspects):
            self.conflicts[self.suspects[place]] = 0
        self.n_suspects = 0

    def suspect(self, node: Nodes, amount: f64) -> None:
        """Add a conflict to each movable variable through which the node's value could fall."""
        self.visit += 1
        self.stack[0] = Visit(node, -1)
        size: i32 = 1
        while size:
            size -= 1
            node, direction = self.stack[size].node, self.stack[size].direction
            if node.shape == FREE:
                var: i32 = node - self.graph.nodes
                if not is_fixed(self.reach + var):
                    if not self.conflicts[var]:
                        self.suspects[self.n_suspects] = var
                        self.n_suspects += 1
                    self.conflicts[var] += amount
                continue
            toward_zero: i32 = -1 if node.total > 0 else 1
            if node.shape == NON_POSITIVE:
                direction = -direction
            elif node.shape == ABSOLUTE or node.shape == NON_ZERO:
                direction = toward_zero if direction < 0 else 0
            elif node.shape == IS_ZERO:
                direction = toward_zero if direction > 0 else 0
            self.graph.work += 3 * node.n_inputs
            for position in range(node.n_inputs):
                source: Nodes = node.inputs[position].node
                way: i32 = direction if node.inputs[position].weight > 0 else -direction
                if node.shape == FORMULA:
                    way = 0
                    if not cython.cast(Formula, node.formula).depends_on(position):
                        continue
                stuck: cython.bint = source.value == (source.lo if way < 0 else source.hi) and way != 0
                if not stuck and self.visited[source - self.graph.nodes] != self.visit:
                    self.visited[source - self.graph.nodes] = self.visit
                    self.stack[size] = Visit(source, way)
                    size += 1

    def suspect_all(self) -> None:
        self.forget_suspects()
        for place in range(self.graph.n_violated):
            self.suspect(self.graph.roots[self.graph.violated[place]].node, 1.0)
        if not self.graph.n_violated and self.graph.cost:
            self.suspect(self.graph.cost, 1.0)

    def list_moves(self, var: i32) -> None:
        self.list_values(var, MOST_OPTIONS)

    def list_values(self, var: i32, most: i32) -> None:
        """Every other value; of a larger domain, steps of all sizes and random values."""
        x: Var = self.reach + var
        current = self.point[var]
        value = x.lo
        for index in range(min(x.size, most)):
            if x.size <= most:
                value = after(x, value) if index else x.lo
            else:
                step: i64 = (
                    min(self.hint, x.hi - x.lo)
                    if index < 2
                    else cython.cast(i64, 1) << min(index // 2 - 1, 62)
                )
                if step > x.hi - x.lo:
                    value = nth_value(x, random_below(cython.address(self.space.random), x.size))
                elif index % 2:
                    value = nearest_value(x, current + min(step, x.hi - current))
                else:
                    value = nearest_value(x, current - min(step, current - x.lo))
            if value != current:
                self.options[self.n_options] = Move(var, -1, value)
                self.n_options += 1

    def weigh(self, move: Move) -> f64:
        """The score after a move. Where that is above `choice_score`, any other score above it will do."""
        outside = self.n_outside
        score = self.attempt(move)
        self.graph.revert()
        self.n_outside = outside
        return score

    def attempt(self, move: Move) -> f64:
        old = self.point[move.var]
        if self.roaming:
            x: Var = self.space.store.vars + move.var
            self.n_outside += cython.cast(i64, contains(x, old)) - cython.cast(i64, contains(x, move.value))
        self.graph.change(move.var, move.value)
        if move.partner >= 0:
            self.graph.change(move.partner, old)
        self.graph.settle()
        self.graph.work += 15
        return self.measure()

    def make(self, move: Move) -> None:
        self.attempt(move)
        self.graph.commit()
        self.score = self.measure()
        if move.partner >= 0:
            self.point[move.partner] = self.point[move.var]
        self.point[move.var] = move.value

    def random_move(self, var: i32) -> Move:
        """To another value of `var`; of any movable variable if that is -1."""
        if var < 0:
            var = self.movable[random_below(cython.address(self.space.random), self.n_movable)]
        x: Var = self.reach + var
        value = nth_value(x, random_below(cython.address(self.space.random), x.size - 1))
        return Move(var, -1, x.hi if value == self.point[var] else value)

    def gather(self) -> None:
        self.suspect_all()

    def forbids(self, move: Move) -> cython.bint:
        """A forbidden move is still allowed to reach a new best point."""
        return False

    def settles_for(self, score: f64) -> cython.bint:
        """Whether to make the best move so far without trying the rest."""
        return False

    def conclude(self) -> None:
        self.make(self.choice if self.n_ties else self.random_move(-1))

    def current(self) -> list[int] | None:
        """The point that it is on, for Python."""
        return self.graph.point() if self.has_point else None
