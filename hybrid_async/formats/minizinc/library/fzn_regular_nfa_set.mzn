predicate fzn_regular_nfa_set(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int, int] of set of int: targets,
  int: start,
  set of int: finals
) =
  hybrid_async_nfa(x, states, symbols, array1d(targets), start, finals);

% Older releases call it by this name.
predicate fzn_regular_nfa(
  array[int] of var int: x,
  int: states,
  set of int: symbols,
  array[int, int] of set of int: targets,
  int: start,
  set of int: finals
) =
  hybrid_async_nfa(x, states, symbols, array1d(targets), start, finals);
