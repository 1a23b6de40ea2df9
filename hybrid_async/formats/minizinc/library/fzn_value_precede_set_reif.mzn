% A set with `later` and without `earlier` comes only after one with `earlier` and without `later`.
predicate fzn_value_precede_set_reif(int: earlier, int: later, array[int] of var set of int: x, var bool: holds) =
  holds <-> forall(j in index_set(x))(
    (later in x[j] /\ not (earlier in x[j])) ->
      exists(i in index_set(x) where i < j)(earlier in x[i] /\ not (later in x[i]))
  );
