"""Small models of freely nested expressions, against brute force."""

import operator
from random import Random

import pytest

import hybrid_async as ha
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.lowering.terms.table import CUT_HEIGHT
from hybrid_async.model.checker import Checker
from hybrid_async.model.expression import RELATIONS, as_expr
from tests.kernel.draw import Draw, brute_force, drawing, points, seeds
from tests.kernel.entries import ENTRIES, FUNCTIONS
from tests.kernel.harness import check, check_local_search, check_propagation
from tests.kernel.learner_harness import check_learner


class Nested(Draw):
    """Hands the entries sub-expressions over a few variables, where `Draw` hands them new variables."""

    def __init__(self, seed):
        super().__init__(seed)
        self.depth = 0
        self.known = [self.variable(self.pick(-2, 0), 3, 4) for _ in range(3)] + [self.variable(0, 1)]

    def item(self, lo=-2, hi=3, most=6):
        if self.chance(0.15):
            return as_expr(self.number(lo, hi))
        if self.chance(0.35 / (1 + self.depth) ** 2):
            self.known.append(self._nest(self.pick(FUNCTIONS, FUNCTIONS, ENTRIES)))
            return self.known[-1]
        return self.pick(*self.known, *self.model._variables)

    def flag(self):
        if self.chance(0.5 / (1 + self.depth) ** 2):
            return self._nest(ENTRIES)
        return self.pick(*RELATIONS.values())(self.item(), self.item())

    def constraint(self):
        definition = self.pick(*self.model._variables) == self._nest(FUNCTIONS)
        return self.pick(
            definition, self._nest(ENTRIES), self.pick(operator.or_, operator.eq)(*self.flags(2))
        )

    def _nest(self, entries):
        self.depth += 1
        built = self.pick(*entries.values())(self)
        self.depth -= 1
        return built

    def problem(self, optimising):
        """With an objective, some of its constraints are soft."""
        model = self.fill((None, None, 2) if optimising else (None,))
        if optimising:
            self.pick(model.minimize, model.maximize)(self.pick(*FUNCTIONS.values())(self))
        return model

    def fill(self, weights=(None,)):
        for _ in range(self.pick(1, 2, 3)):
            constraint = self.constraint()
            self.notes.append(repr(constraint))
            self.model.add(constraint, weight=self.pick(*weights))
        return self.model


def test_satisfaction():
    for seed in seeds(120):
        with drawing(seed, Nested) as draw, draw.trying("hard"):
            check(draw.fill(), brute_force(draw.model), draw.random)


def test_objectives_and_soft_constraints():
    for seed in seeds(60):
        with drawing(seed, Nested) as draw, draw.trying("soft"):
            model = draw.fill((None, 1, 3))
            draw.pick(model.minimize, model.maximize)(draw.pick(*FUNCTIONS.values())(draw))
            check(model, brute_force(model), draw.random)


def test_max_csp_counts_what_the_checker_counts():
    for seed in seeds(40):
        with drawing(seed, Nested) as draw, draw.trying("max-csp"):
            model = draw.fill()
            model.add(ha.all_different(draw.items(3)))
            lowered = Lowered(model, max_csp=True)
            evals = {point: Checker(model, point).eval() for point in points(model)}
            check_propagation(lowered, list(evals), draw.random, evals)
            check_learner(lowered, list(evals), draw.random, evals)
            check_local_search(lowered, draw.random)


@pytest.mark.parametrize("depth", [29, 45, 100])
def test_deep_nesting(depth):
    for seed in seeds(4):
        with drawing(seed, Nested) as draw, draw.trying(f"depth {depth}"):
            draw.depth, deep = 9, draw.known[0]
            for _ in range(depth):
                deep = draw.pick(ha.maximum(deep, draw.item()) - 1, abs(deep - 1), (deep > 0) + draw.item())
                draw.known[-1] = deep
            check(draw.fill(), brute_force(draw.model), draw.random)


@pytest.mark.parametrize("depth", range(CUT_HEIGHT - 2, CUT_HEIGHT + 3))
def test_an_all_different_counts_its_pairs_at_any_depth(depth):
    model = ha.Model()
    x = model.int_vars("x", 3, range(2))
    deep = x[0]
    for level in range(depth):
        deep = (ha.minimum, ha.maximum)[level % 2](deep, x[1] + x[2])
    model.add(ha.all_different(*x, deep))
    for max_csp in (False, True):
        check_local_search(Lowered(model, max_csp=max_csp), Random(depth))


@pytest.mark.parametrize("name", ENTRIES)
def test_a_search_lists_the_solutions_and_finds_the_optimum(name):
    for seed in seeds(1):
        with drawing(seed) as draw, draw.trying("search"):
            model = draw.model
            model.add(ENTRIES[name](draw))
            options = {
                "strategy": draw.pick("auto", "auto", "HP", "HDC", "HAC"),
                "workers": 1,
                "time_limit": 20,
            }
            draw.notes.append(f"{model._constraints[0].name} with {options}")
            expected, result = brute_force(model), ha.solve(model, all_solutions=True, **options)
            assert result.complete
            assert sorted(tuple(solution.values()) for solution in result.solutions) == expected
            model.maximize(ha.total(x % 7 for x in model._variables))
            best = max((Checker(model, point).objective() for point in expected), default=None)
            result = ha.solve(model, **options)
            assert (result.status, result.objective) == ("optimal" if expected else "unsatisfiable", best)
