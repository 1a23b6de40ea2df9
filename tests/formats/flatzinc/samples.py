"""Small files that between them reach most of the reader."""

SAMPLE = """% Größe; a "comment"
predicate fzn_all_different_int(array [int] of var int: x);
int: two = 0x2;
float: unused = 1.5e3;
set of int: odd = {1, 3};
array [1..2] of int: weights = [1, -1];
array [1..2] of set of int: sets = [1..0o3, {}];
var 1..3: a :: mzn_path("a;b%c\\"");
var {1, 2, 3}: b ::var_is_introduced;
var 0..9: c :: output_var = b;
var bool: flag :: output_var;
var 2..6: sum :: is_defined_var;
array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [a, two, b, a];
constraint fzn_all_different_int([a, b]) :: domain;
constraint set_in_reif(a, odd, flag);
constraint int_plus(a, b, sum) :: defines_var(sum);
constraint int_lin_le(weights, [a,  % within an item
    b], -1);
constraint hybrid_async_table([a, sum], [1, 3, 2, 5, 1, 9]);
constraint hybrid_async_dfa([a], 2, 1..2, [2, 2, 0, 0], 1, {2});
solve :: seq_search([int_search(grid, first_fail, indomain_min, complete)]) minimize sum;
"""

ARITHMETIC = """array [1..4] of int: costs = [7, 2, 9, 2];
array [1..2] of var 0..4: xs :: output_array([1..2]);
var {-3, 0, 2, 5}: y :: output_var;
var 0..5: i; var 2..8: c; var -9..9: p; var 0..3: q; var -2..2: r; var 0..9: m; var 0..90: w; var 0..4: n;
var int: t :: var_is_introduced; var int: u; var -50..50: s :: var_is_introduced;
var int: again :: output_var = p;
var int: twice :: output_var = p;
constraint array_int_element(i, costs, c) :: "lookup";
constraint int_times(y, c, p) :: defines_var(p) :: mzn_path("a.mzn|3|1|3|9|ca|f;b.mzn|1|1|1|2|ca|g;");
constraint int_div(c, y, q);
constraint int_mod(p, xs[1], r);
constraint array_int_maximum(m, [q, xs[2], 1]) :: mzn_constraint_name("most");
constraint int_pow(m, 2, w);
constraint int_abs(r, n);
constraint int_lin_eq([2, 3, -1], [w, y, t], 4);
constraint int_times(t, t, u);
constraint int_lin_eq([1, 2, 1, 1], [s, n, s, q], 0);
constraint int_lin_ne([-1, 1], [u, 5], 3);
solve :: int_search([m, y, m], input_order, indomain_max) maximize u;
"""

LOGIC = """var 1..4: a :: output_var; var 1..4: b :: output_var; var 1..3: k;
var bool: p; var bool: q; var bool: r :: var_is_introduced; var bool: s; var bool: t; var bool: e;
var 0..1: i; var 0..6: v; var 1..9: g; var 0..3: n; var 1..4: 'é f';
constraint int_lin_le_reif([1, -1], [a, b], -1, p) :: defines_var(p);
constraint int_eq_imp(a, 2, q);
constraint array_bool_and([p, q], r);
constraint bool_clause([r, s], [t]) :: "either";
constraint bool_not(s, t); constraint bool_not(t, s);
constraint array_var_bool_element(k, [p, true, r], e);
constraint bool2int(e, i);
constraint bool_lin_eq([2, 1], [e, s], n);
constraint fzn_if_then_else_var_int([r, true], [a, 7], v);
constraint hybrid_async_element2d(k, i, 1..2, 0..1, [v, 3, b, 9], g);
constraint fzn_count_eq([a, g, 2], b, n);
constraint fzn_cumulative([a, b], [1, g], [1, 2], 2);
constraint int_eq('é f', k);
constraint array_bool_and([p, e], true);
solve :: bool_search([s, t], input_order, indomain_min) satisfy;
"""

SAMPLES = [SAMPLE, ARITHMETIC, LOGIC]
