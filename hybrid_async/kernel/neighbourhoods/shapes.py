"""Which members of a basis a neighbourhood frees."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.chance import random_below, random_fraction, random_word, scramble
from cython.cimports.hybrid_async.kernel.learner.analysis import Atom
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import NONE, TRUE
from cython.cimports.hybrid_async.kernel.learner.variables import plain
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64, i64s, magnitude, u64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.neighbourhoods.basis import (
    COSTLY,
    GIVEN,
    NEAR,
    POSITION,
    SCATTERED,
    WINDOWS,
    Basis,
    Way,
    holds,
    value_of,
)
from cython.cimports.libc.string import memcpy, memset

NO_KEY = cython.declare(i64, -(2**63) + 1)  # such a member is always freed
MOST_WINDOWS = cython.declare(i64, 3)
MOST_SEEDS = cython.declare(i64, 2)  # from which links are followed at once
DRAWS = cython.declare(i32, 50)  # to find a member with a key, or a part of the cost that could fall
STALLED = cython.declare(i64, 30)  # tries for each node reached, after which growth begins again elsewhere


class Shapes(Owner):
    def __init__(self, learner: Learner, layout: Any) -> None:
        """`layout` is a `lowering.learner.layout.Layout`. Set `random` before drawing."""
        self.learner, self.starts, self.links = (
            learner,
            self.copy_i32(layout.starts),
            self.copy_i32(layout.links),
        )
        self.reached, self.is_reached = self.new_i32(len(layout.starts)), self.new_u8(len(layout.starts))
        self.parts, self.n_parts = self.copy_i32(layout.parts), len(layout.parts)
        self.keys = self.new_i64(max([len(basis.members) for basis in layout.bases]))

    def read_keys(self, basis: Basis, way: Way) -> None:
        if way.key == GIVEN:
            memcpy(self.keys, way.given, 8 * basis.size)
        elif way.key == POSITION:
            basis.number_route(self.keys)
        else:
            for member in range(basis.size):
                self.keys[member] = value_of(self.learner, basis.members[member])

    def draw(self, basis: Basis, way: Way, share: f64) -> None:
        """Free about this share of the members."""
        memset(basis.freed, 0, basis.size)
        self.cheaper = Atom(0, NONE, TRUE)
        self.learner.trail.work += 10 * basis.size
        if way.shape == SCATTERED:
            self.read_keys(basis, way)
            self.scatter(basis, share)
        elif way.shape == WINDOWS:
            self.read_keys(basis, way)
            count: i64 = 1 + random_below(self.random, MOST_WINDOWS)
            for _ in range(count):
                self.open_window(basis, share / count)
        elif way.shape == NEAR:
            self.surround(basis, way.given, share)
        else:
            self.grow(basis, min(basis.size, 2 + cython.cast(i32, share * basis.size)), way.shape == COSTLY)

    def shuffle_parts(self) -> None:
        for place in range(1, self.n_parts):
            other: i64 = random_below(self.random, place + 1)
            self.parts[place], self.parts[other] = self.parts[other], self.parts[place]
        self.learner.trail.work += 4 * self.n_parts

    def pivot(self, basis: Basis) -> i32:
        member: i32 = 0
        for _ in range(DRAWS):
            member = random_below(self.random, basis.size)
            if self.keys[member] != NO_KEY:
                break
        return member

    def scatter(self, basis: Basis, share: f64) -> None:
        """There is at least one key."""
        salt: u64 = random_word(self.random)
        limit: u64 = cython.cast(u64, share * 2.0**32)
        first: i64 = self.keys[self.pivot(basis)]
        for member in range(basis.size):
            key: i64 = self.keys[member]
            basis.freed[member] = (
                key == NO_KEY or key == first or scramble(salt + cython.cast(u64, key)) >> 32 < limit
            )

    def open_window(self, basis: Basis, share: f64) -> None:
        """Its radius is found by bisection. It is rounded at random, so that the share holds on average."""
        centre: i64 = self.keys[self.pivot(basis)]
        if centre == NO_KEY:
            return
        n_keyed: i64 = 0
        wide: i64 = 0
        for member in range(basis.size):
            if self.keys[member] != NO_KEY:
                n_keyed, wide = n_keyed + 1, max(wide, magnitude(self.keys[member] // 2 - centre // 2) + 1)
        wanted: f64 = share * n_keyed
        narrow: f64 = 0
        radius: f64 = 2.0 * wide
        n_narrow: i64 = 0
        n_wide: i64 = n_keyed
        while radius - narrow > 0.5 + 0.02 * radius:
            middle: f64 = (narrow + radius) / 2
            count: i64 = 0
            for member in range(basis.size):
                count += (
                    self.keys[member] != NO_KEY
                    and abs(cython.cast(f64, self.keys[member]) - centre) <= middle
                )
            if count < wanted:
                narrow, n_narrow = middle, count
            else:
                radius, n_wide = middle, count
            self.learner.trail.work += basis.size
        if random_fraction(self.random) * (n_wide - n_narrow) > wanted - n_narrow:
            radius = narrow
        for member in range(basis.size):
            key: i64 = self.keys[member]
            basis.freed[member] |= key == NO_KEY or abs(cython.cast(f64, key) - centre) <= radius

    def surround(self, basis: Basis, nearest: i64s, share: f64) -> None:
        n_seeds: i64 = 1 + random_below(self.random, MOST_SEEDS)
        for _ in range(n_seeds):
            row: i64s = nearest + random_below(self.random, basis.size) * basis.size
            for place in range(min(basis.size, 1 + cython.cast(i64, share * basis.size / n_seeds))):
                basis.freed[row[place]] = True

    def costly_node(self, basis: Basis) -> i32:
        """Failing that, any member's."""
        for _ in range(DRAWS if self.n_parts else 0):
            code: i32 = self.parts[random_below(self.random, self.n_parts)]
            if code < 0 and not self.learner.trail.truth[~code] and holds(self.learner, ~code):
                self.cheaper = plain(self.learner.trail, ~code ^ 1)
                view: i32 = self.cheaper.view
                return self.learner.trail.n_integers + (~code >> 1) if view == NONE else view >> 1
            if code >= 0:
                value: i64 = value_of(self.learner, code >> 1) * (-1 if code & 1 else 1)
                if value > self.learner.trail.root_lo[code]:
                    self.cheaper = Atom(1 - value, code ^ 1, NONE)
                    return code >> 1
        return basis.members[random_below(self.random, basis.size)]

    def grow(self, basis: Basis, count: i32, from_cost: cython.bint) -> None:
        """A node that has been reached tries a random link, so small constraints are crossed before large ones."""
        n_nodes: i32 = self.learner.trail.n_integers + self.learner.trail.n_planned
        n_seeds: i64 = 1 + random_below(self.random, MOST_SEEDS)
        size: i32 = 0
        n_misses: i64 = 0
        while count:
            node: i32
            if n_seeds > 0 and from_cost:
                node = self.costly_node(basis)
            elif n_seeds > 0 or n_misses > STALLED * size:
                node = basis.members[random_below(self.random, basis.size)]
            else:
                node = self.reached[random_below(self.random, size)]
                if self.starts[node] < self.starts[node + 1]:
                    degree: i32 = self.starts[node + 1] - self.starts[node]
                    node = self.links[self.starts[node] + random_below(self.random, degree)]
            n_seeds, n_misses = n_seeds - 1, n_misses + 1
            self.learner.trail.work += 12
            if self.is_reached[node]:
                continue
            self.is_reached[node], self.reached[size], n_misses = True, node, 0
            size += 1
            if node < n_nodes and basis.places[node] != NONE:
                basis.freed[basis.places[node]] = True
                count -= 1
        for place in range(size):
            self.is_reached[self.reached[place]] = False
