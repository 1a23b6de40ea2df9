"""Seeded random programs on arrays of expressions. A seed makes the same calls whether or not they are deferred."""

import operator
import random

import numpy as np

from hybrid_async import InputError, Model, total

ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod]
COMPARISONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]
CONNECTIVES = [operator.and_, operator.or_, operator.xor, lambda a, b: a.implies(b)]
UFUNCS = [np.add, np.subtract, np.multiply, np.bitwise_or, np.minimum, np.logical_and]
SHAPES = [(), (2,), (3,), (1, 3), (2, 1), (2, 3), (3, 2)]


class Program:
    def __init__(self, seed):
        self.chance, self.model, self.errors = random.Random(seed), Model(), []
        x, b = self.model.int_vars("x", 3, range(-1, 2)), self.model.bool_vars("b", (2, 3))
        self.numbers, self.conditions, self.constants = [x, b, b.T, x[1]], [b, b[0], b[1, 1]], []
        steps = [self.calculate, self.compare, self.connect, self.reduce, self.multiply, self.post] * 3
        for step in self.chance.choices([*steps, self.look, self.change, self.misuse], k=30):
            try:
                step()
            except (InputError, TypeError, AttributeError, ValueError, IndexError, ArithmeticError) as error:
                self.errors.append((step.__name__, type(error), str(error)))
        if self.chance.random() < 0.5:
            self.model.minimize(total(self.pick(self.numbers)) - total(self.pick(self.conditions)))

    def pick(self, items):
        return self.chance.choice(items[-4:] if self.chance.random() < 0.5 else items)

    def constant(self, lo, hi):
        shape = self.chance.choice(SHAPES)
        cells = np.reshape([self.chance.randint(lo, hi) for _ in range(int(np.prod(shape)))], shape)
        self.constants.append(cells)
        return self.chance.choice([cells, cells, cells.astype(np.int8)[()], cells.tolist(), cells > 0])

    def pair(self, items, lo, hi):
        both = [self.pick(items), self.pick(items) if self.chance.random() < 0.6 else self.constant(lo, hi)]
        return both[:: self.chance.choice([1, -1])]

    def calculate(self):
        if self.chance.random() < 0.2:
            self.numbers.append(self.chance.choice([operator.neg, abs])(self.pick(self.numbers)))
        else:
            self.numbers.append(self.chance.choice(ARITHMETIC + UFUNCS[:3])(*self.pair(self.numbers, -2, 3)))

    def compare(self):
        left, right = self.pair(self.numbers, -2, 3)
        if self.chance.random() < 0.1 and hasattr(right, "implies"):
            left = np.asarray(self.numbers[0])
        self.conditions.append(self.chance.choice(COMPARISONS)(left, right))

    def connect(self):
        if self.chance.random() < 0.3:
            self.conditions.append(~self.pick(self.conditions))
        else:
            self.conditions.append(self.chance.choice(CONNECTIVES)(*self.pair(self.conditions, 0, 1)))

    def reduce(self):
        axis = self.chance.choice([None, None, 0, 1, -1])
        if self.chance.random() < 0.3:
            self.conditions.append(
                self.chance.choice([np.all, np.any])(self.pick(self.conditions), axis=axis)
            )
        else:
            self.numbers.append(self.pick(self.chance.choice([self.numbers, self.conditions])).sum(axis=axis))

    def multiply(self):
        self.numbers.append(self.chance.choice([operator.matmul, np.dot])(*self.pair(self.numbers, -2, 3)))

    def post(self):
        items = [self.pick(self.conditions) for _ in range(self.chance.choice([1, 1, 2]))]
        self.model.add(items, name=self.chance.choice([None, "c"]), weight=self.chance.choice([None, 1, 2]))

    def look(self):
        items = self.chance.choice([self.numbers, self.conditions])
        items.append(self.pick(items)[self.chance.choice([0, -1, slice(None, None, -1)])])

    def change(self):
        if self.constants:
            self.pick(self.constants)[...] = 1
        self.pick(self.numbers[:1] + self.numbers[4:])[0] = self.chance.choice([self.numbers[3], 2])

    def misuse(self):
        function = self.chance.choice(CONNECTIVES + UFUNCS + [lambda a, _: self.model.add(a)])
        function(self.pick(self.numbers), self.chance.choice([0.5, 2, 2**70, None, self.pick(self.numbers)]))
