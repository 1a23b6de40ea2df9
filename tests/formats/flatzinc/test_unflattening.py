"""A flattened model reaches the solver as its author wrote it."""

import pytest

from tests.formats.flatzinc.support import brute_force, model_of, solutions_of, stated

XY = "var 1..3: x :: output_var; var 1..3: y :: output_var;"


def names(model):
    return [variable.name for variable in model._variables]


@pytest.mark.parametrize("claim", [":: defines_var(t)", ""])
def test_an_offset_becomes_an_expression(claim):
    model = model_of(f"""{XY} var 3..5: t;
        constraint fzn_all_different_int([x, t]);
        constraint int_lin_eq([1, -1], [y, t], -2) {claim};
        solve satisfy;""")
    assert (names(model), stated(model)) == (["x", "y"], ["all_different(x, y + 2)"])


def test_a_count_of_equalities_becomes_one_sum():
    model = model_of(f"""{XY} var bool: a; var bool: b; var 0..1: i; var 0..1: j;
        constraint int_lin_le([1, 1], [i, j], 1);
        constraint bool2int(a, i); constraint bool2int(b, j);
        constraint int_eq_reif(x, y, a); constraint int_eq_reif(x, 2, b);
        solve satisfy;""")
    assert (names(model), stated(model)) == (["x", "y"], ["(x == y) + (x == 2) <= 1"])


def test_a_clause_of_disequalities_becomes_one_disjunction():
    model = model_of(f"""{XY} var bool: a; var bool: b;
        constraint array_bool_or([a, b], true);
        constraint int_lin_ne_reif([1, -1], [x, y], 0, a); constraint int_ne_reif(x, 2, b);
        solve satisfy;""")
    assert stated(model) == ["(x != y) | (x != 2)"]


@pytest.mark.parametrize(
    ("domain", "kept"),
    [
        ("int", []),
        ("1..9", []),
        ("0..6", ["x * y <= 6"]),
        ("2..6", ["x * y >= 2", "x * y <= 6"]),
        ("{1, 4}", ["x * y in {1, 4}"]),
    ],
)
def test_a_domain_stays_only_where_it_is_not_implied(domain, kept):
    assert stated(model_of(f"{XY} var {domain}: t; constraint int_times(x, y, t); solve satisfy;")) == kept


def test_holes_are_followed_through_an_offset():
    text = "var {1, 5}: x :: output_var; var {2, 6}: t; constraint int_plus(x, 1, t); solve satisfy;"
    assert stated(model_of(text)) == []


@pytest.mark.parametrize(
    ("function", "defined"),
    [
        ("int_div(6, i, t)", {-1, 1, 2, 3}),
        ("int_mod(6, i, t)", {-1, 1, 2, 3}),
        ("int_pow(i, -1, t)", {-1, 1, 2, 3}),
        ("array_int_element(i, [4, 5], t)", {1, 2}),
    ],
)
def test_an_undefined_result_fails_the_model_even_under_a_condition(function, defined):
    text = f"""var -1..3: i :: output_var; var int: t; var bool: b;
        constraint {function} :: defines_var(t); constraint int_ne_reif(t, 99, b); solve satisfy;"""
    assert solutions_of(text) == {(value,) for value in defined}


def test_a_defined_output_is_equated_with_its_expression_and_gets_its_bounds():
    model = model_of(f"""{XY} var int: s :: output_var;
        array [1..1] of var int: again :: output_array([1..1]) = [s];
        constraint int_lin_eq([1, 1, -1], [x, y, s], 0); solve satisfy;""")
    assert stated(model) == ["s == x + y", "again[0] == s"]
    assert [repr(variable.domain) for variable in model._variables[2:]] == ["{2..6}", "{2..6}"]


def test_a_sum_of_the_authors_variables_defines_none_of_them():
    model = model_of(f"{XY} var 1..3: z; constraint int_lin_eq([1, 1, 1], [x, y, z], 6); solve satisfy;")
    assert stated(model) == ["x + y + z == 6"]


def test_the_objective_becomes_an_expression():
    model = model_of(f"{XY} var 2..6: t; constraint int_lin_eq([1, 1, -1], [x, y, t], 0); solve maximize t;")
    assert (names(model), repr(model._objective_expr()), model._objective.maximize) == (
        ["x", "y"],
        "x + y",
        True,
    )


def test_a_cycle_keeps_one_variable():
    text = """var 0..3: x :: output_var; var 0..3: a; var 0..3: b;
        constraint int_plus(b, x, a) :: defines_var(a); constraint int_abs(a, b) :: defines_var(b);
        solve satisfy;"""
    assert len(names(model_of(text))) == 2
    assert solutions_of(text) == {(0,)}


def test_searches_keep_their_variables_and_their_order():
    model = model_of(f"""{XY} var 2..6: t; var bool: b; constraint int_plus(x, y, t) :: defines_var(t);
        solve :: restart_geometric(1.5, 100) :: seq_search([
            seq_search([int_search([t, 4, t, x], first_fail, indomain_split, complete)]),
            bool_search([b], input_order, indomain_max)]) satisfy;""")
    phases = [([names(model)[var] for var in variables], *rules) for variables, *rules in model._phases]
    assert phases == [(["t", "x"], "first_fail", "indomain_split"), (["b"], "input_order", "indomain_max")]
    assert stated(model) == ["t == x + y"]


def chain(length, domain, step):
    lines = [f"var {domain}: v0 :: output_var;", *(f"var {domain}: v{i + 1};" for i in range(length))]
    lines += [f"constraint {step.format(f'v{i}', f'v{i + 1}')};" for i in reversed(range(length))]
    return model_of("\n".join(lines) + f"solve maximize v{length};")


def test_a_long_chain_of_definitions_needs_no_recursion():
    model = chain(5000, "-1..1", "int_abs({0}, {1})")
    assert list(brute_force(model)) == [((-1,), 1), ((0,), 0), ((1,), 1)]


def test_a_variable_stays_where_only_its_domain_keeps_values_small():
    # Unfolded, the last square could seem to reach 3 ** 4096, and the solver would refuse it.
    model = chain(12, "0..3", "int_times({0}, {0}, {1})")
    assert 1 < len(model._variables) < 6
    assert list(brute_force(model)) == [((0,), 0), ((1,), 1)]


def test_a_running_total_is_unfolded_only_in_short_stretches():
    assert 5 < len(chain(100, "0..200", "int_plus({0}, 1, {1})")._variables) < 20
