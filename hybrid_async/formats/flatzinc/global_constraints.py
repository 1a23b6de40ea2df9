"""The global constraints that the solver's MiniZinc library keeps whole.

A `fzn_` name has the arguments of MiniZinc's own predicate. FlatZinc forgets index sets, so the library
passes those that matter to a `hybrid_async_` predicate.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.builtins import lookup, same_length, shifted
from hybrid_async.formats.flatzinc.program import Builtin
from hybrid_async.model.constraints.all_different import AllDifferentExcept, all_different
from hybrid_async.model.constraints.all_equal import all_equal
from hybrid_async.model.constraints.arg_max import arg_max
from hybrid_async.model.constraints.arg_min import arg_min
from hybrid_async.model.constraints.bin_packing import bin_packing
from hybrid_async.model.constraints.circuit import circuit
from hybrid_async.model.constraints.count import count
from hybrid_async.model.constraints.cumulative import cumulative
from hybrid_async.model.constraints.global_cardinality import global_cardinality
from hybrid_async.model.constraints.inverse import inverse
from hybrid_async.model.constraints.lex import lex
from hybrid_async.model.constraints.n_values import n_values
from hybrid_async.model.constraints.no_overlap import no_overlap
from hybrid_async.model.constraints.no_overlap_boxes import no_overlap_boxes
from hybrid_async.model.constraints.precedence import precedence
from hybrid_async.model.constraints.regular import regular
from hybrid_async.model.constraints.subcircuit import subcircuit
from hybrid_async.model.constraints.table import table
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Const, Expr
from hybrid_async.model.logic import any_of, if_then_else

MAX_TRANSITIONS = 10_000_000


def _from_zero(indices: list[Expr], first: int) -> list[Expr]:
    return [shifted(index, -first) for index in indices]


def _rows(cells: Sequence[Any], width: int) -> list[Sequence[Any]]:
    if width < 1 or len(cells) % width:
        raise InputError(f"{len(cells)} cells do not make rows of {width}")
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def _check_size(cells: Sequence[object], rows: int, columns: int) -> None:
    if len(cells) != rows * columns:
        raise InputError(f"{len(cells)} cells do not make {rows} rows of {columns}")


def _table(items: list[Expr], cells: NDArray[np.int64]) -> Expr:
    if not items or len(cells) % len(items):
        raise InputError(f"{len(cells)} cells do not make rows of {len(items)}")
    return table(items, cells.reshape(-1, len(items)))


def _element2d(row: Expr, column: Expr, rows: Domain, columns: Domain, cells: list[Expr]) -> Expr:
    _check_size(cells, rows.size, columns.size)
    return lookup([row, column], [rows, columns], cells)


def _if_then_else(conditions: list[Expr], branches: list[Expr]) -> Expr:
    same_length(conditions, branches)
    if not (conditions and isinstance(conditions[-1], Const) and conditions[-1].lo):
        raise InputError("the last condition of an if-then-else must be true")
    value = branches[-1]
    for place in reversed(range(len(branches) - 1)):
        value = if_then_else(conditions[place], branches[place], value)
    return value


def _cardinality_between(
    items: list[Expr], values: list[int], lows: list[int], highs: list[int], *, closed: bool = False
) -> Expr:
    same_length(values, lows, highs)
    counts = [range(low, high + 1) for low, high in zip(lows, highs, strict=True)]
    return global_cardinality(items, values, counts, closed=closed)


def _check_transitions(labels: Iterable[Domain]) -> None:
    if sum(label.size for label in labels) > MAX_TRANSITIONS:
        raise InputError(f"the constraint passes the limit of {MAX_TRANSITIONS:,} transitions")


def _regular(
    items: list[Expr], states: int, alphabet: Domain, targets: list[Any], start: int, finals: Domain
) -> Expr:
    """A target is a state, a set of states, or 0 for none."""
    _check_size(targets, states, alphabet.size)
    _check_transitions(each for each in targets if isinstance(each, Domain))
    transitions = [
        (source, symbol, target)
        for source, row in enumerate(_rows(targets, alphabet.size), 1)
        for symbol, cell in zip(alphabet, row, strict=True)
        for target in (cell if isinstance(cell, Domain) else [cell])
        if target
    ]
    return regular(items, transitions, start, list(finals & Domain([(1, states)])))


def _mdd(
    items: list[Expr],
    _: int,
    __: list[int],
    ___: int,
    sources: list[int],
    labels: list[Domain],
    ends: list[int],
) -> Expr:
    """Node 1 is the root and node 0 the terminal. The counts and levels follow from the edges."""
    same_length(sources, labels, ends)
    _check_transitions(labels)
    edges = zip(sources, labels, ends, strict=True)
    return regular(items, [(source, value, end) for source, label, end in edges for value in label], 1, [0])


def _circuit(successors: list[Expr], first: int) -> Expr:
    # In MiniZinc no node follows itself, even when it is the only one.
    return any_of() if len(successors) == 1 else circuit(_from_zero(successors, first))


def _inverse(forward: list[Expr], forward_first: int, backward: list[Expr], backward_first: int) -> Expr:
    if len(forward) != len(backward):
        return any_of()
    return inverse(_from_zero(forward, backward_first), _from_zero(backward, forward_first))


def _packing(limit: str) -> Callable[..., Expr]:
    return lambda limits, first, bins, sizes: bin_packing(_from_zero(bins, first), sizes, **{limit: limits})


def _is_ignored(zero_ignored: Expr, what: str) -> bool:
    if not isinstance(zero_ignored, Const):
        raise InputError(f"whether empty {what} are ignored must be true or false")
    return bool(zero_ignored.lo)


def _boxes(origins: list[Expr], sizes: list[Expr], dimensions: int, zero_ignored: Expr) -> Expr:
    return no_overlap_boxes(
        _rows(origins, dimensions), _rows(sizes, dimensions), _is_ignored(zero_ignored, "boxes")
    )


def _optional_disjunctive(
    present: list[Expr], starts: list[Expr], durations: list[Expr], zero_ignored: Expr
) -> Expr:
    return no_overlap(starts, durations, _is_ignored(zero_ignored, "tasks"), present=present)


GLOBALS = {
    "fzn_all_different_int": Builtin("V", all_different),
    "fzn_alldifferent_except": Builtin("Vs", lambda items, values: AllDifferentExcept(tuple(items), values)),
    "fzn_all_equal_int": Builtin("V", all_equal),
    "fzn_count_eq": Builtin("Vvv", count, 2),
    "fzn_cumulative": Builtin("VVVv", cumulative),
    "fzn_disjunctive": Builtin("VV", no_overlap),
    "fzn_disjunctive_strict": Builtin("VV", partial(no_overlap, zero_ignored=False)),
    "fzn_global_cardinality": Builtin("VIV", global_cardinality),
    "fzn_global_cardinality_closed": Builtin("VIV", partial(global_cardinality, closed=True)),
    "fzn_global_cardinality_low_up": Builtin("VIII", _cardinality_between),
    "fzn_global_cardinality_low_up_closed": Builtin("VIII", partial(_cardinality_between, closed=True)),
    "fzn_if_then_else_int": Builtin("BVv", _if_then_else, 2),
    "fzn_if_then_else_var_int": Builtin("BVv", _if_then_else, 2),
    "fzn_if_then_else_var_bool": Builtin("BBb", _if_then_else, 2),
    "fzn_lex_less_bool": Builtin("BB", lambda *rows: lex(rows, "<")),
    "fzn_lex_less_int": Builtin("VV", lambda *rows: lex(rows, "<")),
    "fzn_lex_lesseq_bool": Builtin("BB", lambda *rows: lex(rows, "<=")),
    "fzn_lex_lesseq_int": Builtin("VV", lambda *rows: lex(rows, "<=")),
    "fzn_mdd": Builtin("ViIiISI", _mdd),
    "fzn_nvalue": Builtin("vV", n_values, 0),
    "fzn_value_precede_chain_int": Builtin("IV", lambda values, items: precedence(items, values)),
    "fzn_value_precede_int": Builtin("iiV", lambda first, second, items: precedence(items, [first, second])),
    "hybrid_async_arg_max": Builtin("Viv", lambda items, first: shifted(arg_max(items), first), 2),
    "hybrid_async_arg_min": Builtin("Viv", lambda items, first: shifted(arg_min(items), first), 2),
    "hybrid_async_bin_capacities": Builtin("IiVI", _packing("capacities")),
    "hybrid_async_bin_loads": Builtin("ViVI", _packing("loads")),
    "hybrid_async_boxes": Builtin("VVib", _boxes),
    "hybrid_async_circuit": Builtin("Vi", _circuit),
    "hybrid_async_dfa": Builtin("VisIis", _regular),
    "hybrid_async_element2d": Builtin("vvssVv", _element2d, 5),
    "hybrid_async_inverse": Builtin("ViVi", _inverse),
    "hybrid_async_nfa": Builtin("VisSis", _regular),
    "hybrid_async_optional_cumulative": Builtin(
        "BVVVv", lambda present, *rest: cumulative(*rest, present=present)
    ),
    "hybrid_async_optional_disjunctive": Builtin("BVVb", _optional_disjunctive),
    "hybrid_async_subcircuit": Builtin("Vi", lambda nodes, first: subcircuit(_from_zero(nodes, first))),
    "hybrid_async_table": Builtin("VT", _table),
}
