"""Random models of the clauses, rows and aliases that presolve works on."""

from itertools import combinations

import hybrid_async as ha
from hybrid_async.model.expression import RELATIONS
from tests.kernel.draw import Draw


class Primitives(Draw):
    """Most constraints hold at one planted point, so that a model has some solutions and few."""

    def __init__(self, seed):
        super().__init__(seed)
        self.scale = self.pick(1, 1, 1, 7, 2**20, 2**40)
        self.booleans = list(self.model.bool_vars("b", self.pick(3, 5, 7)))
        shift = self.pick(0, 0, -3, 2**45 // self.scale)
        domains = [range(3), range(-2, 4), range(1, 3), {0, 2, 5}, range(4, 5)]
        self.integers = [
            self.model.int_var(f"i{place}", [value + shift for value in self.pick(*domains)])
            for place in range(self.pick(0, 2, 3))
        ]
        self.planted = [self.pick(*variable.domain) for variable in self.model._variables]

    def at_planted(self, expr):
        return ha.Solution(self.model, self.planted)[expr]

    def literal(self):
        if self.integers and self.chance(0.25):
            x = self.pick(*self.integers)
            return self.pick(*RELATIONS.values())(x, self.pick(*x.domain))
        flag = self.pick(*self.booleans)
        return self.pick(flag, ~flag)

    def some_sum(self):
        items = [self.pick(self.literal(), *self.integers) for _ in range(self.pick(2, 2, 3, 5))]
        return ha.total(items, [self.pick(-9, -2, -1, 1, 1, 3, 9) * self.pick(1, self.scale) for _ in items])

    def near(self, expr):
        relation = self.pick("<=", "<=", ">=", ">=", "<", "==", "!=")
        return RELATIONS[relation](expr, self.at_planted(expr) + self.pick(0, 0, 0, 1, -1, self.scale))

    def constraints(self):
        match self.pick("clause", "clause", "same", "alias", "row", "rows", "reified", "clique", "function"):
            case "clause":
                literals = [self.literal() for _ in range(self.pick(2, 2, 3, 4))]
                return [ha.any_of(literals), ha.any_of(literals[::-1], self.literal())][: self.pick(1, 2)]
            case "same":
                a, b = self.literal(), self.literal()
                return self.pick([a == b], [a.implies(b), b.implies(a)], [a ^ b])
            case "alias":
                x, y = (self.pick(*self.integers, *self.booleans) for _ in range(2))
                form = self.pick(x + y, x - y)
                value = self.at_planted(form)
                return self.pick([form == value], [form <= value, form >= value])
            case "row":
                return [self.near(self.some_sum())]
            case "rows":
                form = self.some_sum()
                return [self.near(self.pick(1, 2, -1) * form) for _ in range(3)]
            case "reified":
                flag, row = self.literal(), self.near(self.some_sum())
                return [self.pick(flag == row, flag.implies(row), row | self.near(self.some_sum()))]
            case "clique":
                pool = [*self.booleans, self.literal()]
                members = self.random.sample(pool, min(len(pool), self.pick(5, 6)))
                members = [~each if self.at_planted(each) and self.chance(0.8) else each for each in members]
                return [
                    self.pick(~a | ~b, a + b <= 1) for a, b in combinations(members, 2) if self.chance(0.97)
                ]
        items = [self.pick(*self.integers, *self.booleans) for _ in range(3)]
        function = self.pick(
            ha.maximum(items), ha.element(items, self.pick(*items)), abs(items[0] - items[1])
        )
        return [self.pick(function == self.pick(*items), ha.all_different(items[:2]))]

    def fill(self):
        for _ in range(self.pick(2, 3, 5, 8)):
            for constraint in self.constraints():
                if self.at_planted(constraint) or self.chance(0.05):
                    self.notes.append(repr(constraint))
                    self.model.add(constraint, weight=self.pick(*[None] * 12, 2))
        if self.chance():
            self.pick(self.model.minimize, self.model.maximize)(self.some_sum())
        return self.model
