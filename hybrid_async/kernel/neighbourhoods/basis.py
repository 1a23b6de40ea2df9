"""What a neighbourhood keeps of the learner's target. A node is an integer, or after those a Boolean."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.chance import random_below
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import NONE
from cython.cimports.hybrid_async.kernel.learner.variables import plain
from cython.cimports.hybrid_async.kernel.machine import i32, i64, i64s, u64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.neighbourhoods.bandit import Bandit
from cython.cimports.hybrid_async.kernel.neighbourhoods.basis import Way


def value_of(learner: Learner, node: i32) -> i64:
    if node < learner.trail.n_integers:
        return learner.phases.target_values[node]
    return learner.phases.target[node - learner.trail.n_integers]


def holds(learner: Learner, literal: i32) -> cython.bint:
    if learner.trail.truth[literal]:
        return learner.trail.truth[literal] > 0
    return learner.phases.target[literal >> 1] != (literal & 1)


class Basis(Owner):
    """Its methods are for a learner at its root."""

    def __init__(self, learner: Learner, plan: Any) -> None:
        """`plan` is a `lowering.learner.layout.Basis`."""
        self.learner, self.size, self.members = learner, len(plan.members), self.copy_i32(plan.members)
        places = np.full(learner.trail.n_integers + learner.trail.n_planned, NONE)
        places[plan.members] = np.arange(self.size)
        self.places, self.freed = self.copy_i32(places), self.new_u8(self.size + 1) + 1
        self.values, self.n_values = self.copy_i32(plan.values.ravel()), len(plan.values)
        self.orders, self.n_orders = self.copy_i32(plan.orders.ravel()), len(plan.orders)
        self.keeps_zeros = plan.keeps_zeros
        self.arcs = cython.NULL if plan.arcs is None else self.copy_i32(plan.arcs)
        self.bandit = Bandit(len(plan.ways))
        self.ways = cython.cast(cython.pointer[Way], self.allocate(len(plan.ways), cython.sizeof(Way)))
        place: i32
        for place, (shape, key, given) in enumerate(plan.ways):
            self.ways[place] = Way(shape, key, self.copy_i64(given))

    def keep(self) -> None:
        """Assume what belongs to no freed member."""
        n_integers: i32 = self.learner.trail.n_integers
        for place in range(self.n_values):
            node: i32 = self.values[2 * place]
            if self.freed[self.values[2 * place + 1]]:
                continue
            if node >= n_integers:
                literal: i32 = 2 * (node - n_integers)
                if self.keeps_zeros or holds(self.learner, literal):
                    self.learner.branching.assume(Atom(0, NONE, literal ^ (not holds(self.learner, literal))))
                continue
            value: i64 = value_of(self.learner, node)
            if value or self.keeps_zeros:
                self.learner.branching.assume(Atom(value, 2 * node, NONE))
                self.learner.branching.assume(Atom(-value, 2 * node + 1, NONE))
        for place in range(self.n_orders):
            order = self.orders + 3 * place
            if not (self.freed[order[1]] or self.freed[order[2]]) and holds(self.learner, order[0]):
                self.learner.branching.assume(plain(self.learner.trail, order[0]))
        self.learner.trail.work += 3 * (self.n_values + self.n_orders)

    def change(self, member: i32, random: cython.pointer[u64]) -> Atom:
        """An atom that the member's value does not satisfy. A time must come earlier, since later is no change."""
        if (
            self.arcs != cython.NULL and not self.n_values
        ):  # routes have arcs, and no variable for a successor
            return plain(self.learner.trail, self.arcs[member * self.size + self.following(member)] ^ 1)
        node: i32 = self.members[member]
        value: i64 = value_of(self.learner, node)
        if node >= self.learner.trail.n_integers:
            return Atom(0, NONE, 2 * (node - self.learner.trail.n_integers) + value)
        below: i64 = value - self.learner.trail.root_lo[2 * node]
        above: i64 = 0 if self.n_orders else -self.learner.trail.root_lo[2 * node + 1] - value
        if above > 0 and random_below(random, below + above) < above:
            return Atom(value + 1, 2 * node, NONE)
        return Atom(1 - value, 2 * node + 1, NONE)

    def following(self, member: i32) -> i32:
        other: i32 = 0
        while other < self.size - 1 and not holds(self.learner, self.arcs[member * self.size + other]):
            other += 1
        return other

    def number_route(self, positions: i64s) -> None:
        """Each member's position along the circuit, or along the routes end to end. Those left out come last."""
        for member in range(self.size):
            positions[member] = NONE
        positions[0] = 0
        count: i64 = 1
        for anywhere in range(2):  # first from where the arcs of member 0 lead
            for first in range(self.size):
                node: i32 = first if anywhere or holds(self.learner, self.arcs[first]) else 0
                while positions[node] == NONE:
                    positions[node] = count
                    count += 1
                    node = self.following(node)
        self.learner.trail.work += self.size * self.size
