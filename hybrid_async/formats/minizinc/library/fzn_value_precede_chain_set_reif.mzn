include "value_precede.mzn";

predicate fzn_value_precede_chain_set_reif(array[int] of int: chain, array[int] of var set of int: x, var bool: holds) =
  holds <-> forall(i in index_set(chain) where i > min(index_set(chain)))(value_precede(chain[i - 1], chain[i], x));
