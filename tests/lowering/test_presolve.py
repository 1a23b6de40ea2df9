"""Each step of presolve does its work, and none changes the solutions or their costs."""

from itertools import combinations

import pytest

import hybrid_async as ha
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.lowering.terms.term import Disjunction, IsZero
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import Domain
from tests.kernel.draw import drawing, seeds
from tests.kernel.learner_harness import FOUND, new_learner
from tests.kernel.test_random_models import Nested
from tests.lowering.primitives import Primitives


def solutions_of_learner(lowered):
    """Each point that the learner's constraints allow, with its cost."""
    learner, found = new_learner(lowered), {}
    domains, boxes = lowered.problem.domains, [[]]
    while boxes:
        if learner.solve(box := boxes.pop()) != FOUND:
            continue
        if len(box) < len(domains):
            boxes += [[*box, (len(box), value, value)] for value in domains[len(box)]]
        else:
            cost = None if lowered.cost is None else lowered.objective(learner.cost_found())
            found[tuple(value for _, value, _ in box)] = cost
    return found


def solutions_of_network(model):
    """By the paper's loop, which presolve does not touch, and with the checker's costs."""
    hard = model._only([place for place, each in enumerate(model._constraints) if each.weight is None])
    listed = ha.solve(hard, all_solutions=True, strategy="BTP", workers=1).solutions
    checkers = {tuple(each._point): Checker(model, each._point) for each in listed}
    scored = model._objective or model._constraints.weights()
    return {
        point: each.objective() if scored else None for point, each in checkers.items() if not each.fault()
    }


def test_presolve_changes_no_solution_and_no_optimum():
    for seed in seeds(150):
        with drawing(seed, Primitives if seed % 5 else Nested) as draw:
            model = draw.fill()
            try:
                plain = solutions_of_learner(Lowered(model, presolve=False))
                expected = solutions_of_network(model)
            except ha.InputError as error:
                assert "2^62" in str(error)  # noqa: PT017
                continue
            assert solutions_of_learner(Lowered(model)) == plain == expected
            on, off = (
                ha.solve(model, strategy="learning", workers=1, presolve=each) for each in (True, False)
            )
            assert (on.status, on.objective) == (off.status, off.objective)


def presolved(model):
    _, facts, aliases = Lowered(model).presolved()
    return facts.listed(), aliases.all_domains()


def test_bounds_follow_a_chain_of_precedences():
    model = ha.Model()
    x = model.int_vars("x", 3, range(100))
    model.add(x[0] + 10 <= x[1], x[1] + 20 <= x[2])
    assert presolved(model)[1] == [Domain([ends]) for ends in ((0, 69), (10, 79), (30, 99))]


def test_a_fixed_variable_takes_its_constraints_with_it():
    model = ha.Model()
    b, x = model.bool_vars("b", 3), model.int_vars("x", 2, range(9))
    model.add(b[0], b[0].implies(~b[1]), b[1].implies(x[0] + x[1] == 7), b[0] | b[2])
    assert presolved(model)[0] == []


@pytest.mark.parametrize(
    "link",
    [
        lambda a, b, c: [a == b],
        lambda a, b, c: [a.implies(b), b.implies(c), c.implies(a)],
        lambda a, b, c: [a + b <= 1, a + b >= 1],
    ],
)
def test_equivalent_literals_become_one(link):
    model = ha.Model()
    model.add(link(*model.bool_vars("b", 3)))
    plan = Lowered(model).learner_plan()
    assert ~plan.variables[0, 0] >> 1 == ~plan.variables[1, 0] >> 1
    assert not len(plan.clauses)


def test_rows_that_are_alike_but_for_an_alias_become_one():
    model = ha.Model()
    x, y, z = model.int_vars("v", 3, range(50))
    model.add(y == x + 3, x + 2 * z <= 60, y + 2 * z <= 63)
    assert len(presolved(model)[0]) == 1


def test_only_the_tightest_rows_on_a_sum_stay():
    model = ha.Model()
    x = model.int_vars("x", 3, range(10))
    model.add(x.sum() <= 20, 2 * x.sum() <= 31, x.sum() <= 17, x.sum() >= 12, x.sum() >= 3)
    assert sorted((fact.args[0].params[1], holds) for fact, holds in presolved(model)[0]) == [
        (-15, True),
        (-11, False),
    ]
    model.add(x.sum() >= 15)
    assert [type(fact) for fact, _ in presolved(model)[0]] == [IsZero]


def test_a_big_m_is_made_as_small_as_it_can_be():
    model = ha.Model()
    x, b = model.int_vars("x", 3, range(5)), model.bool_var("b")
    model.add(x.sum() <= 1_000_000 * b)
    ((fact, _),) = presolved(model)[0]
    assert fact.args[0].params == ((1, 1, 1, -12), 0)


def test_repeated_and_subsumed_clauses_go():
    model = ha.Model()
    a, b, c, d = model.bool_vars("b", 4)
    model.add(a | b, b | a, a | c | b, b | c | d, d | b | c, b + c + d >= 1)
    assert [(type(fact), len(fact.args)) for fact, _ in presolved(model)[0]] == [
        (Disjunction, 2),
        (Disjunction, 3),
    ]


def test_pairs_that_exclude_each_other_become_one_group():
    model = ha.Model()
    model.add([~a | ~b for a, b in combinations(model.bool_vars("b", 8), 2)])
    plan = Lowered(model).learner_plan()
    assert (plan.group_sizes.tolist(), len(plan.clauses)) == ([8], 0)


def test_probing_keeps_what_both_values_imply():
    model = ha.Model()
    (a, b, c), x = model.bool_vars("b", 3), model.int_var("x", range(100))
    model.add(a.implies(x >= 40), (~a).implies(x >= 25), b.implies(c), b.implies(~c))
    domains = presolved(model)[1]
    assert (domains[b.index], domains[x.index]) == (Domain([(0, 0)]), Domain([(25, 99)]))


def test_disjunctions_of_precedences_become_a_machine():
    model = ha.Model()
    model.add(
        [(a + 3 <= b) | (b + 3 <= a) for a, b in combinations(model.int_vars("start", 5, range(40)), 2)]
    )
    assert [kind.__name__ for kind, _, _ in Lowered(model).learner_plan().explainers] == ["EdgeFinding"]


def test_a_path_outside_the_presolved_domains_holds_no_solution():
    model = ha.Model()
    x, y = model.int_vars("v", 2, range(10))
    model.add(x + 5 <= y)
    learner = new_learner(Lowered(model))
    assert [learner.solve([(0, lo, 9)]) == FOUND for lo in (4, 5)] == [True, False]
