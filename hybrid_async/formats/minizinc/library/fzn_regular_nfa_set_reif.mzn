predicate fzn_regular_nfa_set_reif(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int, int] of set of int: targets,
  int: start,
  set of int: finals,
  var bool: holds
) =
  hybrid_async_nfa_reif(x, states, symbols, array1d(targets), start, finals, holds);

% Older releases call it by this name.
predicate fzn_regular_nfa_reif(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int, int] of set of int: targets,
  int: start,
  set of int: finals,
  var bool: holds
) =
  hybrid_async_nfa_reif(x, states, symbols, array1d(targets), start, finals, holds);
