"""Every global constraint and function that CPMpy has, against its own checker. SEEDS=50 hunts for longer."""

import os
from random import Random

import cpmpy as cp
import pytest
from cpmpy.expressions.core import Comparison, Operator
from cpmpy.transformations.get_variables import get_variables

from tests.cpmpy_solver.examples import discovered, example
from tests.cpmpy_solver.oracle import SOLVER, accepted, check_every_form, listed, solver_of, values_by_point

SEEDS = int(os.environ.get("SEEDS", 1))
every_global = pytest.mark.parametrize("kind", discovered(), ids=lambda kind: kind.__name__)


@every_global
def test_a_global_has_the_solutions_that_cpmpy_accepts(kind):
    assert check_every_form(example(kind, Random(0), awkward=False), workers=1) == {False, True}


@every_global
def test_so_it_has_with_repeats_constants_and_undefined_arguments(kind):
    for seed in range(SEEDS):
        random = Random(f"{kind.__name__} {seed}")
        check_every_form(example(kind, random, awkward=True), workers=1, seed=seed)


def test_only_reservoirs_are_left_to_cpmpy_to_decompose():
    uses = [example(kind, Random(0), awkward=False) for kind in discovered()]
    names = {(use.args[0] if isinstance(use, Comparison) else use).name for use in uses}
    native = cp.SolverLookup.lookup(SOLVER).supported_global_constraints
    assert names - native <= {"reservoir", "reservoir_optional"}


@pytest.mark.parametrize("name", [*Operator.allowed, *sorted(Comparison.allowed)])
def test_operators(name):
    x, y, flag = cp.intvar(-2, 2), cp.intvar(-1, 1), cp.boolvar()
    if name in Comparison.allowed:
        constraint = Comparison(name, x // y, flag) & Comparison(name, 1, cp.BoolVal(name[-1] == "="))
    elif Operator.allowed[name][1]:
        constraint = Operator(
            name, [x // y > 0, ~flag, cp.BoolVal(name == "and")][: Operator.allowed[name][0] or 3]
        )
    else:
        args = [[2, -3, 1], [x % y, flag, 1]] if name == "wsum" else [x // y, flag, 1]
        constraint = Operator(name, args[: Operator.allowed[name][0] or 3]) == y
    check_every_form(constraint, workers=1)


@pytest.mark.parametrize("dividend", [(-7, 7), (0, 7), (-7, -1)])
@pytest.mark.parametrize("divisor", [(-3, 3), (1, 3), (-3, -1), (0, 0)])
def test_division_rounds_toward_zero_whatever_the_signs(dividend, divisor):
    variables = x, y, quotient, rest = cp.intvar(*dividend), cp.intvar(*divisor), *cp.intvar(-7, 7, shape=2)
    quotients, rests = values_by_point(x // y, [x, y]), values_by_point(x % y, [x, y])
    expected = [(*point, value, rests[point]) for point, value in quotients.items() if value is not None]
    assert listed(solver_of(x // y == quotient, x % y == rest), variables) == expected


class Spread(cp.expressions.globalfunctions.GlobalFunction):
    """A user's own function, whose decomposition has a variable."""

    def __init__(self, items):
        super().__init__("spread", (items,))

    def value(self):
        values = cp.expressions.utils.argvals(self.args[0])
        return max(values) - min(values)

    def get_bounds(self):
        return 0, 9

    def decompose(self):
        spread = cp.intvar(0, 9)
        return spread, [spread == cp.max(self.args[0]) - cp.min(self.args[0])]


class SomeEqual(cp.expressions.globalconstraints.GlobalConstraint):
    """A user's own constraint, whose positive decomposition leaves its variable a choice."""

    def __init__(self, items, value):
        super().__init__("some_equal", (items, value))

    def value(self):
        items, value = cp.expressions.utils.argvals(self.args)
        return value in items

    def decompose(self):
        return [cp.Count(*self.args) > 0], []

    def decompose_positive(self):
        return [cp.cpm_array(self.args[0])[cp.intvar(0, len(self.args[0]) - 1)] == self.args[1]], []


@pytest.mark.parametrize("container", [list, cp.cpm_array])
def test_a_users_global_is_decomposed_without_forcing_its_arguments_to_be_defined(container):
    x, y = cp.intvar(-2, 2, shape=2)
    assert check_every_form(Spread(container([x // y, x, 1])) <= 1) == {False, True}
    assert check_every_form(SomeEqual(container([x // y, x, y]), 1)) == {False, True}


def test_a_direct_constraint_calls_one_of_ours():
    x = cp.intvar(0, 2, shape=3)
    direct = cp.DirectConstraint("ordered", (x, "<=", [1, 0]), novar=[1])
    assert listed(solver_of(direct), x) == accepted((x[0] < x[1]) & (x[1] <= x[2]), get_variables(x))
    with pytest.raises(cp.exceptions.NotSupportedError, match="no constraint named 'AddCircuit'"):
        solver_of(cp.DirectConstraint("AddCircuit", x))
