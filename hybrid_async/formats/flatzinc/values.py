"""Which values a node can take: `model/values.py` on numbered sets, which it leaves rare and huge cases to."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.graph import (
    CHOICE,
    CONDITION,
    GREATEST,
    LEAST,
    LOOKUP,
    NUMBER,
    TIMES,
    TOTAL,
    Graph,
    Role,
    child,
    n_children,
    prototype_of,
    role_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.sets import (
    NO_SET,
    ZERO_OR_ONE,
    Sets,
    greatest,
    is_wide,
    least,
    n_intervals,
    reach,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import LIMIT, f64, i32, i64, i64s, magnitude
from cython.cimports.hybrid_async.kernel.vectors import Ints, PairMap, pop, push

from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Const
from hybrid_async.model.values import _MAX_INTERVALS, values_of

MAX_INTERVALS = cython.declare(i64, _MAX_INTERVALS)
SAFE = cython.declare(f64, LIMIT / 2)  # a size reckoned in floating point that is surely inside the limit


class Values:
    """Supersets of nodes' values, never empty. The caller may note smaller ones."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.sets, self.results = graph, graph.sets, PairMap()
        self.of_nodes, self.of_variables = Ints(), Ints()
        self.waiting, self.args, self.last_used = Ints(), Ints(), Ints()

    def of(self, node: i32) -> i32:
        found: i32 = self.known(node)
        if found != NO_SET:
            return found
        waiting: Ints = self.waiting
        push(waiting, node)
        while waiting.size:
            top: i32 = waiting.at[waiting.size - 1]
            if self.known(top) != NO_SET:
                pop(waiting)
                continue
            height: i64 = waiting.size
            self.args.size = 0
            for place in range(n_children(self.graph, top)):
                found = self.known(child(self.graph, top, place))
                push(self.args, found)
                if found == NO_SET:
                    push(waiting, child(self.graph, top, place))
            spend(1 + self.args.size)
            if waiting.size == height:
                self.note(top, self.computed(top))
        return self.known(node)

    def known(self, node: i32) -> i32:
        """NO_SET if they have yet to be computed."""
        if node < 0:
            if ~node < self.of_variables.size and self.of_variables.at[~node] != NO_SET:
                return self.of_variables.at[~node]
            return self.graph.domains.at[~node]
        if node < self.of_nodes.size and self.of_nodes.at[node] != NO_SET:
            return self.of_nodes.at[node]
        return ZERO_OR_ONE if role_of(self.graph, node) == CONDITION else NO_SET

    def note(self, node: i32, values: i32) -> cython.int:
        noted: Ints = self.of_variables if node < 0 else self.of_nodes
        place: i64 = ~node if node < 0 else node
        noted.fill_to(place + 1, NO_SET)
        noted.at[place] = values
        return 0

    def computed(self, node: i32) -> i32:
        """From `args`."""
        role: Role = role_of(self.graph, node)
        if role == NUMBER:
            return self.sets.span(self.graph.builder.values.at[node], self.graph.builder.values.at[node])
        for place in range(self.args.size):
            if is_wide(self.sets, self.args.at[place]):
                return self.in_python(node)
        if role == TOTAL:
            return self.total(node)
        if role == TIMES:
            return self.product(node)
        if role in (LEAST, GREATEST):
            return self.extreme(role == LEAST)
        if role == LOOKUP:
            return self.lookup(node)
        if role == CHOICE:
            return self.either(node, 1)
        return self.remembered(node) if 1 <= self.args.size <= 2 else self.in_python(node)

    def total(self, node: i32) -> i32:
        sets: Sets = self.sets
        args: Ints = self.args
        if not args.size:
            return sets.span(0, 0)
        weights: i64s = self.graph.builder.weights.at + self.graph.builder.values.at[node]
        lo: i64 = 0
        hi: i64 = 0
        size: f64 = 0
        for place in range(args.size):
            weight, values = weights[place], args.at[place]
            size += cython.cast(f64, magnitude(weight)) * reach(sets, values)
            if size > SAFE:
                return self.in_python(node)
            lo += weight * (least(sets, values) if weight > 0 else greatest(sets, values))
            hi += weight * (greatest(sets, values) if weight > 0 else least(sets, values))
        if (
            args.size == 2
            and weights[0] == weights[1] == 1
            and n_intervals(sets, args.at[0]) <= MAX_INTERVALS
        ):
            offset: i64 = least(sets, args.at[1])
            if offset == greatest(sets, args.at[1]):
                sets.gather_set(args.at[0], offset)
                return sets.gathered()
        return sets.span(lo, hi)

    def product(self, node: i32) -> i32:
        sets: Sets = self.sets
        left, right = self.args.at[0], self.args.at[1]
        if cython.cast(f64, reach(sets, left)) * reach(sets, right) > SAFE:
            return self.in_python(node)
        a, b, c, d = least(sets, left), greatest(sets, left), least(sets, right), greatest(sets, right)
        return sets.span(min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d))

    def extreme(self, is_least: cython.bint) -> i32:
        lo, hi = least(self.sets, self.args.at[0]), greatest(self.sets, self.args.at[0])
        for place in range(1, self.args.size):
            low, high = least(self.sets, self.args.at[place]), greatest(self.sets, self.args.at[place])
            lo = min(lo, low) if is_least else max(lo, low)
            hi = min(hi, high) if is_least else max(hi, high)
        return self.sets.span(lo, hi)

    def lookup(self, node: i32) -> i32:
        n_indices: i64 = len(prototype_of(self.graph, node).params[0])
        if n_indices == 1:  # only the cells that the index can reach
            args: Ints = self.args
            size: i64 = 1
            for place in range(1, args.size):
                if self.sets.contains(args.at[0], place - 1):
                    args.at[size] = args.at[place]
                    size += 1
            args.size = size
        return self.either(node, n_indices)

    def either(self, node: i32, first: i64) -> i32:
        """The union of `args` from this place on."""
        sets: Sets = self.sets
        if first == self.args.size:
            return sets.span(0, 0)
        keeps_holes: cython.bint = True
        for place in range(first, self.args.size):
            keeps_holes = keeps_holes and n_intervals(sets, self.args.at[place]) <= MAX_INTERVALS
        self.last_used.fill_to(sets.starts.size, -1)
        for place in range(first, self.args.size):
            values: i32 = self.args.at[place]
            if self.last_used.at[values] == node:
                continue
            self.last_used.at[values] = node
            if keeps_holes:
                sets.gather_set(values, 0)
            else:
                sets.gather(least(sets, values), greatest(sets, values))
        return sets.gathered()

    def remembered(self, node: i32) -> i32:
        operator: i64 = self.graph.builder.operators.at[node]
        key: i64 = cython.cast(i64, self.args.at[0]) << 32 | self.args.at[self.args.size - 1]
        found: i32 = self.results.get(operator, key, NO_SET)
        if found == NO_SET:
            found = self.in_python(node)
            self.results.put(operator, key, found)
        return found

    def in_python(self, node: i32) -> i32:
        expr = prototype_of(self.graph, node)
        if isinstance(expr, Const):
            return self.sets.number(Domain([(expr.lo, expr.lo)]))
        if role_of(self.graph, node) == TOTAL:
            weights: i64s = self.graph.builder.weights.at + self.graph.builder.values.at[node]
            expr = Sum((), tuple([weights[place] for place in range(self.args.size)]))
        domains = [self.sets.domain(self.args.at[place]) for place in range(self.args.size)]
        return self.sets.number(values_of(expr, domains))
