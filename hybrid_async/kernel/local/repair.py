"""The local search of `auto`: graded violations, a focus on conflicts, swaps, tabu and constraint weights."""

from collections.abc import Sequence
from itertools import accumulate

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below, random_fraction, scramble
from cython.cimports.hybrid_async.kernel.domain import Var, contains, is_fixed, nearest_value
from cython.cimports.hybrid_async.kernel.local.graph import FREE
from cython.cimports.hybrid_async.kernel.local.scores import MoveScores, change_of
from cython.cimports.hybrid_async.kernel.local.walker import MOST_OPTIONS, Move, Walker
from cython.cimports.hybrid_async.kernel.machine import LIMIT, f64, i32, i64, i64s, magnitude, u64
from cython.cimports.libc.math import INFINITY, exp2, floor

TABU_SLOTS = cython.declare(i64, 1 << 14)
MOST_VALUES = cython.declare(i32, 256)
PATIENT_TRIES = cython.declare(i64, 2000)  # after this many tries, the first move that loses nothing is taken
WIDE_DOMAIN = cython.declare(i64, 4096)  # where trying a few hundred values finds little
JUMPS, JUMP_SPREAD = cython.declare(i32, 6), cython.declare(f64, 3)  # the latter in powers of two, each way
LONGEST_POLISH = cython.declare(i64, 50_000_000)


class Repair(Walker):
    def configure(
        self,
        cache: MoveScores,
        groups: Sequence[tuple],
        most_roots: i32,
        most_suspects: i32,
        tenure: i64,
        weight_step: f64,
        noise: f64,
        patience: i64,
        memory: f64,
    ) -> None:
        """A group is a root, its variables, and the values that they take between them."""
        self.most_roots, self.most_suspects, self.tenure = most_roots, most_suspects, tenure
        self.weight_step, self.noise, self.patience, self.cost_weight = weight_step, noise, patience, 1.0
        self.n_groups, self.group_roots = len(groups), self.copy_i32([group[0] for group in groups])
        self.members = self.copy_i32([var for group in groups for var in group[1]])
        self.values = self.copy_i64([value for group in groups for value in group[2]])
        self.starts = self.copy_i64([0, *accumulate([len(group[1]) for group in groups])])
        self.group_of = self.copy_i32([-1] * self.graph.n_vars)
        for index in range(self.n_groups):
            for place in range(self.starts[index], self.starts[index + 1]):
                self.group_of[self.members[place]] = index
        self.memory = memory
        self.cache, self.least_eval = cache, LIMIT
        self.free_at, self.weights = self.new_i64(TABU_SLOTS), self.new_f64(self.graph.n_roots)
        for index in range(self.graph.n_roots):
            self.weights[index] = 1.0

    def scatter(self) -> None:
        """Deal each group's values to its variables, the fixed ones first, as far as their domains allow."""
        random = cython.address(self.space.random)
        for group in range(self.n_groups):
            start, end = self.starts[group], self.starts[group + 1]
            for place in range(end - 1, start, -1):
                other = start + random_below(random, place - start + 1)
                self.values[place], self.values[other] = self.values[other], self.values[place]
            dealt = start
            for unfixed in range(2):
                for place in range(start, end):
                    x: Var = self.reach + self.members[place]
                    for other in range(dealt, end if is_fixed(x) != unfixed else dealt):
                        if contains(x, self.values[other]):
                            self.point[x.index] = self.values[other]
                            self.values[other], self.values[dealt] = self.values[dealt], self.values[other]
                            dealt += 1
                            break
        self.least_violation, self.last_gain, self.n_greedy = LIMIT, self.clock, self.n_movable

    def load(self) -> None:
        self.polishing = False
        for index in range(self.graph.n_roots):
            self.graph.roots[index].weight = self.weights[index]
        Walker.load(self)
        self.cache.load(self.reach)
        self.wants_polish = self.wants_polish and not self.graph.score.eval

    def holds_back(self) -> cython.bint:
        """It sweeps over the variables, making each move that keeps the solution and lowers its cost, until none does.

        That may outlast its turn. A first solution is reported before it, and not lost to a time limit.
        """
        if (
            not (self.graph.cost and self.space.cost and self.n_movable)
            or self.max_csp
            or self.move_limit < LIMIT
        ):
            return False
        if self.polishing:
            if self.space.store.work < self.polish_end and (self.n_greedy or self.sweep_gained):
                if not self.n_greedy:
                    self.n_greedy, self.sweep_gained = self.n_movable, False
                return True
            self.polishing, self.n_greedy, self.work_end = False, 0, self.turn_end
        elif self.space.bound == LIMIT:
            self.wants_polish = True
        elif self.wants_polish or self.graph.cost.value <= self.space.bound:
            self.polishing, self.wants_polish, self.sweep_gained, self.n_greedy = (
                True,
                False,
                False,
                self.n_movable,
            )
            self.polish_end, self.turn_end, self.work_end = (
                self.space.store.work + LONGEST_POLISH,
                self.work_end,
                LIMIT,
            )
        self.score = self.best_score = self.measure()
        return self.polishing

    def weigh(self, move: Move) -> f64:
        if move.partner >= 0 or self.polishing or not self.cache.rows[move.var].scores:
            return Walker.weigh(self, move)
        change: f64 = change_of(self.cache, move.var, move.value)
        self.graph.work += 4
        if self.cache.penalty + change > self.choice_score:  # even if it mended every other root
            return self.cache.penalty + change
        node = self.graph.nodes + move.var
        if not node.n_tried_uses and node != self.graph.cost:
            return self.measure() + change
        self.graph.skips_cached = True
        change += Walker.weigh(self, move)
        self.graph.skips_cached = False
        return change

    def make(self, move: Move) -> None:
        self.cache.move(move.var, move.value)
        Walker.make(self, move)

    def measure(self) -> f64:
        if self.polishing:
            return INFINITY if self.graph.score.eval else self.graph.cost.value
        score: f64 = self.graph.score.penalty
        if self.graph.cost and self.graph.cost.value > self.space.bound:
            score += self.cost_weight * (self.graph.cost.value - self.space.bound)
        return score

    def gather(self) -> None:
        random = cython.address(self.space.random)
        self.forget_suspects()
        self.hint = 1
        self.greedy = self.n_greedy > 0
        if self.greedy:  # the greedy start: each variable in turn takes the best of a few moves
            self.n_greedy = min(self.n_greedy, self.n_movable) - 1
            self.suspects[0], self.n_suspects = self.movable[self.n_greedy], 1
            return
        n_violated = self.graph.n_violated
        over_bound: cython.bint = self.graph.cost != cython.NULL and self.graph.cost.value > self.space.bound
        first = random_below(random, n_violated + over_bound)
        for turn in range(min(n_violated + over_bound, self.most_roots)):
            place = (first + turn) % (n_violated + over_bound)
            self.focus = self.graph.violated[place] if place < n_violated else -1
            node = self.graph.roots[self.focus].node if self.focus >= 0 else self.graph.cost
            self.hint = node.value if self.focus >= 0 else node.value - self.space.bound
            self.suspect(node, 1.0)
        for place in range(min(self.n_suspects, self.most_suspects)):
            other = place + random_below(random, self.n_suspects - place)
            self.suspects[place], self.suspects[other] = self.suspects[other], self.suspects[place]
        while self.n_suspects > self.most_suspects:
            self.n_suspects -= 1
            self.conflicts[self.suspects[self.n_suspects]] = 0

    def list_moves(self, var: i32) -> None:
        group = self.group_of[var]
        if group >= 0:
            self.list_swaps(var, group)
        if self.n_options and not self.graph.roots[self.group_roots[group]].node.value:
            return
        if self.greedy or (self.reach + var).size < WIDE_DOMAIN or not self.list_jumps(var):
            self.list_values(var, 16 if self.greedy else MOST_VALUES)

    def list_jumps(self, var: i32) -> cython.bint:
        """To where the root in focus would just hold, were it linear (Luteberget and Sartor 2023), and round there.

        False if a step does not change it.
        """
        x: Var = self.reach + var
        node = self.graph.roots[self.focus].node if self.focus >= 0 else self.graph.cost
        before, value = node.value, self.point[var]
        step: i64 = 1 if value < x.hi else -1
        self.graph.change(var, value + step)
        self.graph.settle()
        slope: i64 = (node.value - before) * step
        self.graph.revert()
        if not slope:
            return False
        room: i64 = value - x.lo if slope > 0 else x.hi - value
        jump: i64 = (self.hint - 1) // magnitude(slope) + 1
        for index in range(JUMPS):
            far: f64 = jump * exp2(JUMP_SPREAD * (2 * random_fraction(cython.address(self.space.random)) - 1))
            step = min(room, cython.cast(i64, min(far, LIMIT)) if index else jump)
            landing: i64 = nearest_value(x, value - step if slope > 0 else value + step)
            self.options[self.n_options] = Move(var, -1, landing)
            self.n_options += landing != value
        return True

    def list_swaps(self, var: i32, group: i32) -> None:
        start, size = self.starts[group], self.starts[group + 1] - self.starts[group]
        place = random_below(cython.address(self.space.random), size)
        mine = self.point[var]
        for _ in range(min(size, 16 if self.greedy else MOST_OPTIONS)):
            place = place + 1 if place + 1 < size else 0
            partner: i32 = self.members[start + place]
            theirs = self.point[partner]
            if theirs != mine and contains(self.reach + var, theirs) and contains(self.reach + partner, mine):
                self.options[self.n_options] = Move(var, partner, theirs)
                self.n_options += 1
        self.graph.work += 4 * self.n_options

    def tabu_slot(self, var: i32, value: i64) -> i64s:
        return self.free_at + (scramble((cython.cast(u64, value) << 24) + var) & (TABU_SLOTS - 1))

    def forbids(self, move: Move) -> cython.bint:
        return self.tabu_slot(move.var, move.value)[0] > self.clock or (
            move.partner >= 0 and self.tabu_slot(move.partner, self.point[move.var])[0] > self.clock
        )

    def settles_for(self, score: f64) -> cython.bint:
        return score <= self.score and self.graph.work > 30 * PATIENT_TRIES

    def take(self, move: Move) -> None:
        until = (
            self.clock + 1 + self.tenure + random_below(cython.address(self.space.random), self.tenure + 1)
        )
        self.tabu_slot(move.var, self.point[move.var])[0] = until
        if move.partner >= 0:
            self.tabu_slot(move.partner, move.value)[0] = until
        self.make(move)

    def conclude(self) -> None:
        self.clock += 1
        if self.greedy:
            if self.choice_score < self.score:
                self.make(self.choice)
                self.sweep_gained = True
            return
        if self.choice_score < self.score or (self.n_ties and not self.weight_step):
            self.take(self.choice)
        elif not self.n_ties or random_fraction(cython.address(self.space.random)) < self.noise:
            self.shake(1)
        else:
            if self.choice_score == self.score:
                self.take(self.choice)
            self.raise_weights()
        self.least_eval = min(self.least_eval, self.graph.score.eval)
        if self.graph.score.eval < self.least_violation:
            self.least_violation, self.last_gain = self.graph.score.eval, self.clock
        elif self.clock - self.last_gain > self.patience:
            self.shake(2 + self.n_movable // 20)
            self.least_violation, self.last_gain, self.best_score = LIMIT, self.clock, self.score

    def shake(self, count: i64) -> None:
        """A partial reset: random moves, which keep the groups whole where they can."""
        for _ in range(count):
            move: Move = self.random_move(-1)
            self.n_options = 0
            if self.group_of[move.var] >= 0:
                self.list_swaps(move.var, self.group_of[move.var])
            self.take(self.options[0] if self.n_options else move)

    def raise_weights(self) -> None:
        if self.focus < 0:
            self.cost_weight += self.weight_step / max(1, self.hint)
        else:
            self.reweigh(self.focus, self.weights[self.focus] + self.weight_step)
            self.raised += 1
            if self.raised > self.memory * self.graph.n_roots:
                self.smooth()
        self.score = self.best_score = self.measure()

    def reweigh(self, root: i32, weight: f64) -> None:
        self.weights[root] = weight
        self.graph.reweigh(self.graph.roots + root, weight)
        self.cache.reweigh(root, weight)

    def smooth(self) -> None:
        """Halve what the weights have gained, so that old conflicts fade."""
        self.raised = 0
        for root in range(self.graph.n_roots):
            if self.weights[root] > 1:
                self.reweigh(root, 1 + floor((self.weights[root] - 1) / 2))
        self.graph.work += self.graph.n_roots

    def both_scores(self, var: i32, value: i64) -> tuple[float, float] | None:
        """For Python: a move's score through the cache, and on the whole graph. None if it is not a move."""
        if not (self.has_point and 0 <= var < self.graph.n_vars and self.graph.nodes[var].shape == FREE):
            return None
        if not contains(self.reach + var, value):
            return None
        best, self.choice_score = self.choice_score, INFINITY
        scores = self.weigh(Move(var, -1, value)), Walker.weigh(self, Move(var, -1, value))
        self.choice_score = best
        return scores
