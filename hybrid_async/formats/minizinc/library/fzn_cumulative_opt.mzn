predicate fzn_cumulative_opt(
  array[int] of var opt int: starts,
  array[int] of var int: durations,
  array[int] of var int: demands,
  var int: capacity
) =
  hybrid_async_optional_cumulative(
    [occurs(s) | s in starts], [deopt(s) | s in starts], array1d(durations), array1d(demands), capacity
  );
