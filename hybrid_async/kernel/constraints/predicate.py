"""control <=> function(x), for a Python function that never raises. It prunes nothing until x is fixed."""

from collections.abc import Callable, Sequence

import cython
from cython.cimports.hybrid_async.kernel.domain import FIXED, is_fixed
from cython.cimports.hybrid_async.kernel.local.graph import Formula, input_value
from cython.cimports.hybrid_async.kernel.machine import i32, i64
from cython.cimports.hybrid_async.kernel.propagator import HEAVIEST, Propagator
from cython.cimports.hybrid_async.kernel.store import Store, fix


class Predicate(Propagator):
    def __init__(self, store: Store, items: Sequence[int], function: Callable, control: i32) -> None:
        self.items, self.size = self.watch_all(store, items, FIXED), len(items)
        self.control, self.function, self.priority = store.vars + control, function, HEAVIEST

    def propagate(self, store: Store) -> cython.bint:
        for index in range(self.size):
            if not is_fixed(self.items[index]):
                return True
        store.work += 500
        with cython.gil:
            holds: i64 = self.function([self.items[index].lo for index in range(self.size)])
        return fix(store, self.control, holds)


class PredicateValue(Formula):
    def __init__(self, function: Callable) -> None:
        self.function = function
        self.calls_python = True

    def reset(self) -> i64:
        with cython.gil:
            holds: i64 = self.function(
                [input_value(self, position) for position in range(self.node.n_inputs)]
            )
        return holds
