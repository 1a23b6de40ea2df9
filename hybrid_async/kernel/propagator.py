"""What all propagators share.

A propagator is built as `Kind(store, ...)` from variable indices, and says there what it watches. It runs
once at the start. It must never remove a value of a solution, must fail when its variables are all fixed
and break its constraint, and must fix a function's result once the arguments are fixed. A variable may
appear twice, and `remove` may leave an inner value of a wide domain in place. A run adds its rough cost
to `store.work`, in units of 2 or 3 ns, and should last well under a pause's 100 ms.
"""

from collections import Counter
from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.domain import Var, Vars, is_fixed
from cython.cimports.hybrid_async.kernel.machine import address, f64, i32, reserve
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.hybrid_async.kernel.store import Request, Store

MOST_POSITIONS = cython.declare(i32, 2**27)


class Propagator(Owner):
    def watch(self, store: Store, var: i32, events: i32, position: i32) -> Var:
        if not 0 <= var < store.n_vars or position >= MOST_POSITIONS:
            raise IndexError(var)
        if not reserve(
            cython.address(store.requests),
            cython.address(store.request_room),
            store.n_requests + 1,
            cython.sizeof(Request),
        ):
            raise MemoryError
        store.requests[store.n_requests] = Request(cython.cast(address, self), var, 16 * position + events)
        store.n_requests += 1
        self.arity += 1
        return store.vars + var

    def watch_all(self, store: Store, variables: Sequence[int], events: i32) -> Vars:
        for var in variables:
            self.watch(store, var, events, -1)
        return self.variables(store, variables)

    def variables(self, store: Store, variables: Sequence[int]) -> Vars:
        found: Vars = cython.cast(Vars, self.allocate(len(variables), cython.sizeof(Var)))
        index: i32
        var: i32
        for index, var in enumerate(variables):
            found[index] = store.vars + var
        return found

    def propagate(self, store: Store) -> cython.bint:
        """False on failure. One that does all its work in `on_change` keeps this."""
        return True

    def on_change(self, store: Store, position: i32) -> cython.bint:
        """Hears at once of a variable watched with a position, also at the start. False on failure."""
        return True

    def blame(self, store: Store, amount: f64) -> None:
        """Share a failure among the unfixed variables."""
        unfixed: i32 = 0
        for index in range(self.arity):
            unfixed += not is_fixed(self.scope[index])
        for index in range(self.arity):
            x: Var = self.scope[index]
            if not unfixed:
                x.weight += amount / self.arity
            elif not is_fixed(x):
                x.weight += amount / unfixed
        store.work += 2 * self.arity

    def latest_origin(self) -> i32:
        """Of what it has just run."""
        return self.origin

    def count_failures(self, counts: Counter) -> None:
        counts[self.origin] += self.failures
