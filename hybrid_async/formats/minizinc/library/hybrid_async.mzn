% The solver's own predicates. FlatZinc forgets index sets, so they take the first index as an argument.

predicate hybrid_async_arg_max(array[int] of var int: x, int: first, var int: place);
predicate hybrid_async_arg_max_reif(array[int] of var int: x, int: first, var int: place, var bool: holds);

predicate hybrid_async_arg_min(array[int] of var int: x, int: first, var int: place);
predicate hybrid_async_arg_min_reif(array[int] of var int: x, int: first, var int: place, var bool: holds);

predicate hybrid_async_bin_capacities(
  array[int] of int: capacities, int: first, array[int] of var int: bins, array[int] of int: sizes
);
predicate hybrid_async_bin_capacities_reif(
  array[int] of int: capacities,
  int: first,
  array[int] of var int: bins,
  array[int] of int: sizes,
  var bool: holds
);

predicate hybrid_async_bin_loads(
  array[int] of var int: loads, int: first, array[int] of var int: bins, array[int] of int: sizes
);
predicate hybrid_async_bin_loads_reif(
  array[int] of var int: loads,
  int: first,
  array[int] of var int: bins,
  array[int] of int: sizes,
  var bool: holds
);

predicate hybrid_async_boxes(
  array[int] of var int: origins, array[int] of var int: sizes, int: dimensions, bool: zero_ignored
);
predicate hybrid_async_boxes_reif(
  array[int] of var int: origins,
  array[int] of var int: sizes,
  int: dimensions,
  bool: zero_ignored,
  var bool: holds
);

predicate hybrid_async_circuit(array[int] of var int: x, int: first);
predicate hybrid_async_circuit_reif(array[int] of var int: x, int: first, var bool: holds);

predicate hybrid_async_optional_cumulative(
  array[int] of var bool: present,
  array[int] of var int: starts,
  array[int] of var int: durations,
  array[int] of var int: demands,
  var int: capacity
);
predicate hybrid_async_optional_cumulative_reif(
  array[int] of var bool: present,
  array[int] of var int: starts,
  array[int] of var int: durations,
  array[int] of var int: demands,
  var int: capacity,
  var bool: holds
);

predicate hybrid_async_optional_disjunctive(
  array[int] of var bool: present,
  array[int] of var int: starts,
  array[int] of var int: durations,
  bool: zero_ignored
);
predicate hybrid_async_optional_disjunctive_reif(
  array[int] of var bool: present,
  array[int] of var int: starts,
  array[int] of var int: durations,
  bool: zero_ignored,
  var bool: holds
);

predicate hybrid_async_subcircuit(array[int] of var int: x, int: first);
predicate hybrid_async_subcircuit_reif(array[int] of var int: x, int: first, var bool: holds);

predicate hybrid_async_element2d(
  var int: i, var int: j, set of int: rows, set of int: columns, array[int] of var int: cells, var int: cell
);
predicate hybrid_async_element2d_reif(
  var int: i,
  var int: j,
  set of int: rows,
  set of int: columns,
  array[int] of var int: cells,
  var int: cell,
  var bool: holds
);

predicate hybrid_async_inverse(
  array[int] of var int: x, int: x_first, array[int] of var int: y, int: y_first
);
predicate hybrid_async_inverse_reif(
  array[int] of var int: x, int: x_first, array[int] of var int: y, int: y_first, var bool: holds
);

predicate hybrid_async_dfa(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int] of int: targets,
  int: start,
  set of int: finals
);
predicate hybrid_async_dfa_reif(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int] of int: targets,
  int: start,
  set of int: finals,
  var bool: holds
);

predicate hybrid_async_nfa(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int] of set of int: targets,
  int: start,
  set of int: finals
);
predicate hybrid_async_nfa_reif(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int] of set of int: targets,
  int: start,
  set of int: finals,
  var bool: holds
);

predicate hybrid_async_table(array[int] of var int: x, array[int] of int: cells);
predicate hybrid_async_table_reif(array[int] of var int: x, array[int] of int: cells, var bool: holds);

function int: hybrid_async_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

function array[int] of int: hybrid_async_chain(array[int] of var int: x) =
  if length(x) = 0 then [] else [value | value in 1..ub_array(x)] endif;

% MiniZinc's boxes may have negative sizes. The solver's may not.
predicate hybrid_async_diffn(
  array[int, int] of var int: origins, array[int, int] of var int: sizes, bool: zero_ignored
) =
  let { set of int: axes = index_set_2of2(origins) } in
  if card(axes) > 0 /\ forall(size in array1d(sizes))(has_bounds(size) /\ lb(size) >= 0) then
    hybrid_async_boxes(array1d(origins), array1d(sizes), card(axes), zero_ignored)
  else
    forall(a, b in index_set_1of2(origins) where a < b)(exists(k in axes, box in [a, b])(
      origins[box, k] + sizes[box, k] <= origins[a + b - box, k] \/ (zero_ignored /\ sizes[box, k] = 0)
    ))
  endif;

function array[int, int] of var int: hybrid_async_pairs(array[int] of var int: x, array[int] of var int: y) =
  array2d(1..length(x), 1..2, [if k = 1 then x[i] else y[i] endif | i in index_set(x), k in 1..2]);
