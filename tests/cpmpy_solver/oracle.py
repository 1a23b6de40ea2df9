"""Compares the back end with CPMpy's own checker, the `value()` of its expressions, at every point."""

from itertools import product

import cpmpy as cp
from cpmpy.exceptions import IncompleteFunctionError
from cpmpy.expressions.utils import argval
from cpmpy.transformations.get_variables import get_variables

import hybrid_async.cpmpy  # noqa: F401

SOLVER = "hybrid_async"


def solver_of(*constraints, **objective):
    return cp.SolverLookup.get(SOLVER, cp.Model(list(constraints), **objective))


def values_by_point(expression, variables):
    """None where it is undefined."""
    values = {}
    for point in product(*(range(each.lb, each.ub + 1) for each in variables)):
        for variable, value in zip(variables, point, strict=True):
            variable._value = bool(value) if variable.is_bool() else value
        try:
            values[point] = argval(expression)
        except IncompleteFunctionError:
            values[point] = None
    return values


def accepted(constraint, variables):
    return [point for point, holds in values_by_point(constraint, variables).items() if holds]


def listed(solver, variables, **options):
    """What `solveAll` displays, sorted, with any repeats."""
    points = []
    count = solver.solveAll(lambda: points.append(tuple(each.value() for each in variables)), **options)
    assert count == len(points)
    return sorted(points)


def check_every_form(constraint, **options):
    """Plain, negated, implied and reified. Returns the truth values that it takes."""
    variables, flag = get_variables(constraint), cp.boolvar()
    truth = {point: bool(value) for point, value in values_by_point(constraint, variables).items()}
    forms = {
        "plain": (constraint, lambda holds, _: holds),
        "negated": (~constraint, lambda holds, _: not holds),
        "implied": (flag.implies(constraint), lambda holds, flag: holds or not flag),
        "reified": (flag == constraint, lambda holds, flag: holds == flag),
    }
    for name, (form, allows) in forms.items():
        expected = [(*point, on) for point, holds in truth.items() for on in (0, 1) if allows(holds, on)]
        solver = solver_of(form, flag | ~flag)
        assert listed(solver, [*variables, flag], **options) == expected, f"{name}: {constraint}"
    return set(truth.values())
