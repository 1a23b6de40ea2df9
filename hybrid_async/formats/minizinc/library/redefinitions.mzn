% MiniZinc reads this file for every model.

include "nosets.mzn";  % set variables become Booleans
include "hybrid_async.mzn";

% `xorall` and `iffall` under a condition.
predicate array_bool_xor_reif(array[int] of var bool: x, var bool: holds);
