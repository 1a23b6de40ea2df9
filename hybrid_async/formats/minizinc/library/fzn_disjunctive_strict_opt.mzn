predicate fzn_disjunctive_strict_opt(array[int] of var opt int: starts, array[int] of var int: durations) =
  hybrid_async_optional_disjunctive([occurs(s) | s in starts], [deopt(s) | s in starts], array1d(durations), false);
