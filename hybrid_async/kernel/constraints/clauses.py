"""c1 or c2 or ..., for any number of clauses over conditions such as `x <= 4` and `y != 7`.

Two conditions of each clause are watched, so undoing costs nothing.
"""

from collections import Counter

import cython
from cython.cimports.hybrid_async.kernel.constraints.clauses import Clause, Watcher, Watchers
from cython.cimports.hybrid_async.kernel.domain import REMOVED, Condition, Conditions, Var, is_false, is_true
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i32s, i64, reserve, u8s
from cython.cimports.hybrid_async.kernel.meter import NO_ORIGIN
from cython.cimports.hybrid_async.kernel.propagator import Propagator
from cython.cimports.hybrid_async.kernel.store import Store
from cython.cimports.hybrid_async.kernel.vectors import breathe
from cython.cimports.libc.stdlib import free, malloc


class Clauses(Propagator):
    def __init__(self, store: Store) -> None:
        self.watchers = cython.cast(
            cython.pointer[Watchers], self.allocate(store.n_vars, cython.sizeof(Watchers))
        )
        self.n_vars, self.idle = store.n_vars, True

    def load(
        self, store: Store, conditions: Conditions, sizes: i32s, origins: i32s, count: i64
    ) -> cython.int:
        """Before it joins a network. Each clause has two or more conditions."""
        used: u8s = self.new_u8(store.n_vars)
        first: Conditions = conditions
        for clause in range(count):
            for place in range(sizes[clause]):
                used[first[place].var] = True
                self.watchers[first[place].var].room += place < 2
            first += sizes[clause]
            breathe(clause)
        for var in range(store.n_vars):
            watchers = self.watchers + var
            if used[var]:
                self.watch(store, var, REMOVED, var)
            if watchers.room:  # just enough, since most lists never grow
                watchers.items = cython.cast(
                    cython.pointer[Watcher], malloc(watchers.room * cython.sizeof(Watcher))
                )
                if not watchers.items:
                    raise MemoryError
        for clause in range(count):
            self.add(store, conditions, sizes[clause], origins[clause])
            conditions += sizes[clause]
            breathe(clause)
        return 0

    def __dealloc__(self) -> None:
        for var in range(self.n_vars):
            free(self.watchers[var].items)
        free(self.conditions)
        free(self.clauses)

    def add(self, store: Store, conditions: Conditions, size: i32, origin: i32) -> None:
        if not reserve(
            cython.address(self.conditions),
            cython.address(self.condition_room),
            self.n_conditions + size,
            cython.sizeof(Condition),
        ) or not reserve(
            cython.address(self.clauses),
            cython.address(self.clause_room),
            self.n_clauses + 1,
            cython.sizeof(Clause),
        ):
            store.out_of_memory = True
            return
        self.clauses[self.n_clauses] = Clause(self.n_conditions, size, origin, 0)
        for index in range(size):
            self.conditions[self.n_conditions + index] = conditions[index]
        self.attach(store, conditions, self.n_clauses)
        self.attach(store, conditions + 1, self.n_clauses)
        self.n_conditions += size
        self.n_clauses += 1
        self.idle = False

    def attach(self, store: Store, condition: Conditions, clause: i64) -> None:
        watchers = self.watchers + condition.var
        if reserve(
            cython.address(watchers.items),
            cython.address(watchers.room),
            watchers.size + 1,
            cython.sizeof(Watcher),
        ):
            watchers.items[watchers.size] = Watcher(condition[0], clause)
            watchers.size += 1
        else:
            store.out_of_memory = True

    def on_change(self, store: Store, position: i32) -> cython.bint:
        x: Var = store.vars + position
        watchers = self.watchers + position
        store.work += 2 * watchers.size
        # Backwards, so that removing a watcher and adding one both leave the unvisited ones in place.
        for place in range(watchers.size - 1, -1, -1):
            if not is_false(x, cython.address(watchers.items[place].condition)):
                continue
            watcher: Watcher = watchers.items[place]
            clause, self.latest = self.clauses + watcher.clause, watcher.clause
            pair: Conditions = self.conditions + clause.start
            mine: i32 = not (
                pair.var == position
                and pair.lo == watcher.condition.lo
                and pair.hi == watcher.condition.hi
                and pair.negated == watcher.condition.negated
            )
            other: Conditions = pair + (1 - mine)
            store.work += 6
            if is_true(store.vars + other.var, other):
                continue
            spare: i32 = 2
            while spare < clause.size and is_false(store.vars + pair[spare].var, pair + spare):
                spare += 1
            store.work += 2 * spare
            if spare < clause.size:
                pair[mine], pair[spare] = pair[spare], watcher.condition
                watchers.size -= 1
                watchers.items[place] = watchers.items[watchers.size]
                self.attach(store, pair + mine, watcher.clause)
            elif not store.impose(other):
                clause.failures += 1
                return False
        return True

    def blame(self, store: Store, amount: f64) -> None:
        clause = self.clauses + self.latest
        for index in range(clause.size):
            store.vars[self.conditions[clause.start + index].var].weight += amount / clause.size

    def latest_origin(self) -> i32:
        origin: i32 = self.clauses[self.latest].origin if self.n_clauses else NO_ORIGIN
        return origin if origin >= 0 else NO_ORIGIN

    def count_failures(self, counts: Counter) -> None:
        for index in range(self.n_clauses):
            if self.clauses[index].failures:
                counts[self.clauses[index].origin] += self.clauses[index].failures
