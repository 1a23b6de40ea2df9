"""CPMpy's solver interface, and the tools that are built on it."""

import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import cpmpy as cp
import numpy as np
import pytest
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools import explain

import hybrid_async
from hybrid_async import InputError
from tests.cpmpy_solver.oracle import SOLVER, accepted, listed, solver_of

CUT_SHORT = {"strategy": "BTP", "workers": 1, "iterations": 200}


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)


def golomb(n):
    marks = cp.intvar(0, n * n, shape=n)
    differences = [b - a for a, b in combinations(marks, 2)]
    return cp.Model(cp.IncreasingStrict(marks), cp.AllDifferent(differences), minimize=marks[-1])


def test_it_is_listed_once_and_is_not_the_default():
    hybrid_async.cpmpy._register()
    names = [name for name, _ in cp.SolverLookup.base_solvers()]
    assert names.count(SOLVER) == 1
    assert names[0] == "ortools"


@pytest.mark.parametrize(
    ("cpmpy", "message"),
    [("None", "needs CPMpy"), ("types.SimpleNamespace(__version__='0.10.1')", "CPMpy 0.10.1 is too old")],
)
def test_without_a_cpmpy_to_serve_the_import_says_what_to_install(cpmpy, message):
    error = python(f"import sys, types; sys.modules['cpmpy'] = {cpmpy}; import hybrid_async.cpmpy").stderr
    assert message in error
    assert error.endswith("pip install 'hybrid-async[cpmpy]'\n")


def test_constraints_add_up_and_an_objective_replaces_the_last():
    x, flag = cp.intvar(0, 9), cp.boolvar()
    solver = solver_of(flag == (x > 4))
    assert solver.solve()
    assert (solver.status().exitstatus, solver.objective_value()) == (ExitStatus.FEASIBLE, None)
    solver.maximize(x)
    assert solver.solve()
    assert (solver.status().exitstatus, solver.objective_value()) == (ExitStatus.OPTIMAL, 9)
    assert flag.value() is True
    solver += ~flag
    assert solver.solve()
    assert (x.value(), solver.result.bound) == (4, 4)
    solver.minimize(x - 3)
    assert solver.solve()
    assert solver.objective_value() == -3
    solver += x > 4
    assert solver.solve() is False
    assert solver.status().exitstatus == ExitStatus.UNSATISFIABLE
    assert (x.value(), flag.value(), solver.objective_value()) == (None, None, None)


def test_an_objective_must_be_defined_only_while_it_is_the_objective():
    x = cp.intvar(0, 2)
    solver = solver_of(minimize=cp.Among([2 // x], [1, 2]) + x)
    assert solver.solve()
    assert (x.value(), solver.objective_value()) == (1, 2)
    solver.minimize(x)
    assert solver.solve()
    assert x.value() == 0


def test_a_float_sum_is_optimised_exactly():
    x = cp.boolvar(3)
    solver, price = (
        solver_of(cp.sum(x) == 2),
        cp.FloatSum([19.99, 20.0, -19.98], [x[0], x[1], ~x[2]], const=0.5),
    )
    solver.minimize(price)
    assert solver.solve()
    assert x.value().tolist() == [True, False, True]
    assert (price.value(), solver.objective_value()) == (pytest.approx(20.49), None)


def test_with_an_objective_only_optimal_solutions_are_listed():
    x = cp.intvar(0, 3, shape=3)
    solver = solver_of(cp.AllDifferent(x), maximize=x[0] + x[1])
    assert listed(solver, x) == accepted(cp.AllDifferent(x) & (x[0] + x[1] == 5), x)
    assert (solver.status().exitstatus, solver.objective_value()) == (ExitStatus.OPTIMAL, 5)
    assert [a + b for a, b, _ in listed(solver, x, solution_limit=3)] == [5, 5, 5]
    assert solver.status().exitstatus == ExitStatus.FEASIBLE


def test_no_optimal_solution_is_claimed_before_the_proof():
    solver, shown = cp.SolverLookup.get(SOLVER, golomb(8)), []
    assert solver.solveAll(lambda: shown.append(1), **CUT_SHORT) == 0
    assert solver.result.status == "satisfiable"
    assert (solver.status().exitstatus, shown) == (ExitStatus.UNKNOWN, [])


def test_limits_end_a_listing_and_leave_the_solver_as_it_was():
    x = cp.boolvar(40)
    solver = solver_of(cp.any(x))
    assert len(set(listed(solver, x, solution_limit=10))) == 10
    assert solver.status().exitstatus == ExitStatus.FEASIBLE
    assert len(listed(solver, x[:1], time_limit=0.1)) > 0
    assert solver.status().exitstatus == ExitStatus.FEASIBLE
    solver += cp.sum(x) == 1
    assert solver.solveAll() == 40
    assert solver.status().exitstatus == ExitStatus.OPTIMAL
    solver += x[0] & x[1]
    assert solver.solveAll() == 0
    assert (solver.status().exitstatus, x[0].value()) == (ExitStatus.UNSATISFIABLE, None)


def test_a_run_that_ends_early_is_not_called_proved():
    model = golomb(8)
    assert model.solve(SOLVER, **CUT_SHORT)
    assert model.status().exitstatus == ExitStatus.FEASIBLE
    model = golomb(12)
    model += model.objective_ < 85
    assert not model.solve(SOLVER, time_limit=0.1)
    assert model.status().exitstatus == ExitStatus.UNKNOWN


def test_an_interrupt_is_not_passed_off_as_a_refutation(monkeypatch):
    def interrupted(model, **options):
        return replace(hybrid_async.solve(model, time_limit=0), stopped_by="interrupt", solution=None)

    monkeypatch.setattr("hybrid_async.cpmpy.solver.solve", interrupted)
    with pytest.raises(KeyboardInterrupt):
        golomb(5).solve(SOLVER)


def test_display_prints_expressions_and_follows_improvements(capsys):
    x = cp.intvar(1, 2, shape=2)
    assert cp.Model(x[0] < x[1]).solveAll(SOLVER, display=[x, x[0] + x[1]]) == 1
    assert capsys.readouterr().out == "[[1, 2], 3]\n"
    model, lengths = golomb(6), []
    assert model.solve(
        SOLVER, display=lambda: lengths.append(model.objective_value()) or True, strategy="BTP", workers=1
    )
    assert lengths == sorted(set(lengths), reverse=True)
    assert lengths[0] > lengths[-1] == 17


def test_an_error_in_display_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        cp.Model(cp.any(cp.boolvar(3))).solveAll(SOLVER, display=lambda: 1 // 0)


def test_a_hint_is_the_first_solution_and_a_wrong_one_does_no_harm():
    x, flag, unused = cp.intvar(0, 5, shape=(2, 3)), cp.boolvar(), cp.intvar(0, 5)
    solver = solver_of(cp.AllDifferent(x), flag | (x[0, 0] > 0))
    for values, off in (([[4, 0, 5], [2, 3, 1]], True), ([[1, 3, 2], [5, 0, 4]], False)):
        solver.solution_hint([x, ~flag, unused], [np.array(values), off, 3])
        assert solver.solve()
        assert (x.value().tolist(), flag.value()) == (values, not off)
    solver.solution_hint(x, [0, 0, 0, 9, -1, None])
    assert solver.solve()
    assert cp.AllDifferent(x).value()


def test_a_core_holds_the_assumptions_that_conflict():
    a, b, c = cp.boolvar(3)
    solver = solver_of(a.implies(b), c | b)
    assert solver.solve(assumptions=iter([c, a, ~b])) is False
    assert sorted(map(str, solver.get_core())) == sorted(map(str, [a, ~b]))
    assert solver.solve(assumptions={~b})
    with pytest.raises(InputError, match="proved unsatisfiable"):
        solver.get_core()
    assert listed(solver, [a, b, c], assumptions=[a]) == [(1, 1, 0), (1, 1, 1)]
    solver += a & ~b
    assert solver.solve() is False
    assert solver.get_core() == []


def test_a_variable_counts_in_a_listing_once_a_constraint_has_it():
    a, b = cp.boolvar(2)
    solver = solver_of(a | ~a)
    assert solver.solve(assumptions=[b])
    assert solver.solveAll() == 2
    solver += a | b
    assert listed(solver, [a, b]) == [(0, 1), (1, 0), (1, 1)]


def test_cpmpys_explanation_tools_find_minimal_and_maximal_sets():
    x = cp.intvar(0, 2, shape=3)
    soft = [x[0] < x[1], x[1] < x[2], x[2] < x[0], cp.sum(x) < 3, cp.AllDifferent(x), x[1] * x[0] == 2]
    holds = [set(accepted(each, x)) for each in soft]
    subsets = [set(each) for size in range(1, 7) for each in combinations(range(6), size)]
    failing = [each for each in subsets if not set.intersection(*(holds[i] for i in each))]
    passing = [each for each in subsets if each not in failing]
    minimal = [each for each in failing if not any(other < each for other in failing)]
    maximal = [each for each in passing if not any(other > each for other in passing)]

    def places(constraints):
        return {i for i, each in enumerate(soft) if any(each is found for found in constraints)}

    assert places(explain.mus(soft, solver=SOLVER)) in minimal
    assert places(explain.quickxplain(soft, solver=SOLVER)) in minimal
    assert len(explain.smus(soft, solver=SOLVER, hs_solver=SOLVER)) == min(map(len, minimal))
    assert places(explain.mss_grow(soft, solver=SOLVER)) in maximal
    assert len(explain.mss(soft, solver=SOLVER)) == max(map(len, maximal))
    assert set(range(6)) - places(explain.mcs(soft, solver=SOLVER)) in maximal
    every = explain.marco(soft, solver=SOLVER, map_solver=SOLVER, return_mcs=False)
    assert sorted(sorted(places(each)) for _, each in every) == sorted(map(sorted, minimal))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda solver, x: solver.solve(time_limit=0), "time_limit must be positive"),
        (lambda solver, x: solver.solve(num_workers=2), "did you mean 'workers'"),
        (lambda solver, x: solver.solve(assumptions=[x > 1]), "Boolean variable or its negation"),
        (lambda solver, x: solver.solveAll(solution_limit=0), "solution_limit"),
        (lambda solver, x: solver.solution_hint([x], [1, 2]), "1 variables but 2 values"),
        (lambda solver, x: solver.solution_hint([x + 1], [1]), "takes variables"),
        (lambda solver, x: solver.add([x > 1, cp.intvar(0, 9) <= 2.5]), "2.5"),
        (lambda solver, x: solver.add([x > 1, cp.intvar(0, 2**62) > x]), "2\\^62"),
        (lambda solver, x: solver.minimize(cp.FloatSum([1 / 3], [x])), "Round it"),
        (lambda solver, x: cp.SolverLookup.get(f"{SOLVER}:HP"), "no subsolver 'HP'"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(call, message):
    x = cp.intvar(0, 3)
    solver = solver_of(x > 0)
    with pytest.raises(InputError, match=message):
        call(solver, x)
    assert listed(solver, [x]) == [(1,), (2,), (3,)]
