predicate fzn_disjunctive_strict_opt_reif(
  array[int] of var opt int: starts, array[int] of var int: durations, var bool: holds
) =
  hybrid_async_optional_disjunctive_reif(
    [occurs(s) | s in starts], [deopt(s) | s in starts], array1d(durations), false, holds
  );
