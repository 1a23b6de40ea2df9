predicate fzn_cumulative_opt_reif(
  array[int] of var opt int: starts,
  array[int] of var int: durations,
  array[int] of var int: demands,
  var int: capacity,
  var bool: holds
) =
  hybrid_async_optional_cumulative_reif(
    [occurs(s) | s in starts], [deopt(s) | s in starts], array1d(durations), array1d(demands), capacity, holds
  );
