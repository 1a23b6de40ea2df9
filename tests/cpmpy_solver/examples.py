"""Random uses of CPMpy's globals. A class that takes just a list of items needs no entry."""

import inspect

import cpmpy as cp
import numpy as np
from cpmpy.expressions import globalconstraints, globalfunctions
from cpmpy.expressions.core import Comparison


def discovered():
    bases = {
        globalconstraints: globalconstraints.GlobalConstraint,
        globalfunctions: globalfunctions.GlobalFunction,
    }
    return [
        each
        for module, base in bases.items()
        for _, each in inspect.getmembers(module, inspect.isclass)
        if issubclass(each, base) and each is not base
    ]


class Draws:
    """Arguments over a few variables. `awkward` adds repeats, constants, negative values and partial terms."""

    def __init__(self, random, awkward):
        self.random, self.awkward = random, awkward
        self.integers = [cp.intvar(random.choice([-1, 0]) if awkward else 0, 2) for _ in range(3)]
        self.flags = list(cp.boolvar(2))
        self.turn = 0

    def variable(self):
        self.turn += 1
        return self.random.choice(self.integers) if self.awkward else self.integers[self.turn % 3]

    def term(self):
        x, y = self.variable(), self.random.choice(self.integers)
        if not self.awkward or self.random.random() < 0.5:
            return x
        return self.random.choice([x + 1, -x, x - y, x // y, x % y, cp.cpm_array([2, y])[x], cp.max([x, y])])

    def item(self):
        if self.awkward and self.random.random() < 0.3:
            value = self.value()
            return self.random.choice([value, np.int64(value), self.flag()])
        return self.term()

    def items(self, count=None, make=None):
        count = count or (self.random.randint(1, 4) if self.awkward else 3)
        return [(make or self.item)() for _ in range(count)]

    def value(self):
        return self.random.randint(-1 if self.awkward else 0, 2)

    def values(self, count=2):
        return self.items(count, self.value) if self.awkward else self.random.sample(range(3), count)

    def flag(self):
        flag = self.random.choice(self.flags)
        return self.random.choice([flag, ~flag, self.term() > 0]) if self.awkward else flag

    def condition(self):
        if self.awkward and self.random.random() < 0.25:
            return self.random.choice([True, False, np.True_, cp.BoolVal(False)])
        return self.flag()

    def rows(self):
        return [self.values(3) for _ in range(4)]

    def amounts(self):
        return [self.item() if self.awkward else 1 for _ in range(2)]

    def tasks(self):
        """Starts, durations and perhaps ends."""
        starts, durations = self.items(2), self.amounts()
        ends = [starts[0] + durations[0], self.item()]
        return starts, durations, self.random.choice([None, ends])

    def transitions(self):
        arcs = [(state, value, self.random.choice("ab")) for state in "ab" for value in range(3)]
        return [("a", 0, "b"), ("b", 1, "b"), *self.random.sample(arcs[1:4] + arcs[5:], 2)]

    def diagram(self):
        """With a dead end, and a node that the root does not reach."""
        a, b, c = self.random.sample(range(3), 3)
        return [
            (0, a, 1),
            (0, b, 2),
            (0, c, 7),
            (1, a, 3),
            (2, b, 3),
            (2, c, 4),
            (3, a, 5),
            (4, b, 5),
            (6, a, 5),
        ]


ARGUMENTS = {
    "AllDifferentExceptN": lambda d: (d.items(), d.random.choice([d.value(), d.values()])),
    "AllEqualExceptN": lambda d: (d.items(), d.value()),
    "Circuit": lambda d: (d.items(3),),
    "Inverse": lambda d: (d.items(2), d.items(2)) if d.awkward else (d.items(3), [1, 2, 0]),
    "Table": lambda d: (d.items(3), d.rows()),
    "NegativeTable": lambda d: (d.items(3), d.rows()),
    "ShortTable": lambda d: (d.items(3), [*d.rows(), ["*", d.value(), "*"]]),
    "Regular": lambda d: (d.items(3, d.term), d.transitions(), "a", ["b"]),
    "MDD": lambda d: (d.items(3, d.term), d.diagram()),
    "IfThenElse": lambda d: d.items(3, d.condition) if d.awkward else (d.term() > 0, *d.flags),
    "InDomain": lambda d: (d.term(), d.values()),
    "Xor": lambda d: (d.items(None, d.condition),),
    "Cumulative": lambda d: (*d.tasks(), d.amounts(), d.item()),
    # With no task present, CPMpy's checker and its decompositions disagree about a negative capacity.
    "CumulativeOptional": lambda d: (*d.tasks(), d.amounts(), abs(d.term()), d.items(2, d.condition)),
    "NoOverlap": lambda d: d.tasks(),
    "NoOverlapOptional": lambda d: (*d.tasks(), d.items(2, d.condition)),
    "Reservoir": lambda d: (d.items(3), [2, -1, -1], -1, 1),
    "ReservoirOptional": lambda d: (d.items(3), [2, -1, -1], -1, 1, d.items(3, d.condition)),
    "Precedence": lambda d: (d.items(), d.values(3)),
    "GlobalCardinalityCount": lambda d: (d.items(), d.values(), [d.item(), 1], d.random.random() < 0.5),
    "LexLess": lambda d: (d.items(2), d.items(2)),
    "LexLessEq": lambda d: (d.items(2), d.items(2)),
    "LexChainLess": lambda d: ([d.items(2) for _ in range(3 if d.awkward else 2)],),
    "LexChainLessEq": lambda d: ([d.items(2) for _ in range(3)],),
    "Abs": lambda d: (d.term(),),
    "Multiplication": lambda d: (d.item(), d.term()),
    "Division": lambda d: (3 * d.item() - 2, d.item()),
    "Modulo": lambda d: (3 * d.item() - 2, d.item()),
    "Power": lambda d: (d.term(), d.random.randint(0 if d.awkward else 2, 3)),
    "Element": lambda d: (d.items(), d.term()),
    "NDElement": lambda d: ([d.items(3), d.items(3)], d.items(2, d.term)),
    "Count": lambda d: (d.items(), d.item()),
    "Among": lambda d: (d.items(), d.values()),
    "NValueExcept": lambda d: (d.items(), d.value()),
}


def example(kind, random, awkward):
    """A condition: a function is compared with a variable."""
    draws = Draws(random, awkward)
    use = kind(*ARGUMENTS.get(kind.__name__, lambda d: (d.items(),))(draws))
    if use.is_bool():
        return use
    return Comparison(random.choice(["==", "!=", "<"]) if awkward else "==", use, cp.intvar(-2, 2))
