% The states follow from the word, so they can be defined whether or not it is accepted. State 0 rejects.
predicate fzn_cost_regular_reif(
  array[int] of var int: x,
  int: states,
  int: symbols,
  array[int, int] of int: targets,
  int: start,
  set of int: finals,
  array[int, int] of int: costs,
  var int: cost,
  var bool: holds
) =
  let {
    int: n = length(x);
    array[1..n] of var int: word = array1d(x);
    array[1..n] of var 1..symbols: symbol = [max(1, min(symbols, word[i])) | i in 1..n];
    array[0..n] of var 0..states: state;
    constraint state[0] = start;
    constraint forall(i in 1..n)(state[i] = (state[i - 1] > 0) * targets[max(1, state[i - 1]), symbol[i]]);
  } in holds <-> (
    forall(i in 1..n)(word[i] in 1..symbols) /\ state[n] in finals /\
    cost = sum(i in 1..n)(costs[max(1, state[i - 1]), symbol[i]])
  );
