"""Arithmetic, extremes and elements. A model can have millions, so these rules take a term's number, and no object."""

import cython
from cython.cimports.hybrid_async.kernel.constraints.arithmetic import MAGNITUDE
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64
from cython.cimports.hybrid_async.kernel.vectors import push, push_long
from cython.cimports.hybrid_async.lowering.network.encoder import Encoder
from cython.cimports.hybrid_async.lowering.network.plan import ARITHMETIC, ELEMENT, EXTREMUM
from cython.cimports.hybrid_async.lowering.network.tabulate import is_short_difference
from cython.cimports.hybrid_async.lowering.terms.functions import Functions, cell_values, parameter_of
from cython.cimports.hybrid_async.lowering.terms.table import Table, argument, arity, least, most

from hybrid_async.lowering.network.encoder import COMPILED_FUNCTIONS
from hybrid_async.lowering.network.tabulate import TABLE_LIMITS
from hybrid_async.lowering.terms.function_kinds import Binary, Extreme, Pick

WORD = 64  # a distance between variables of at most this span has a propagator that shifts words
EXTREME_DISCOUNT = 64  # bounds already prune an extreme well, so its table must be so many times smaller


@cython.cfunc
def is_distance(table: Table, term: i32, span: i64) -> cython.bint:
    return parameter_of(table, term) == MAGNITUDE and is_short_difference(
        table, argument(table, term, 0), span
    )


@COMPILED_FUNCTIONS.of(Binary)
def _binary(encoder: Encoder, term: i32, result: i32) -> None:
    table = encoder.table
    if encoder.plan.strong and is_distance(table, term, WORD):
        encoder.post_difference(argument(table, term, 0), result, True)
    else:
        x, y = encoder.var(argument(table, term, 0)), encoder.var(argument(table, term, 1))
        encoder.plan.add_pair(ARITHMETIC, x, y, parameter_of(table, term), result)


@TABLE_LIMITS.of(Binary)
def _binary_limit(table: Table, term: i32, usual: i64) -> int:
    if not is_distance(table, term, LIMIT):
        return usual
    # Between two long intervals, a distance's table costs far more than it prunes beyond the bounds.
    form: i32 = argument(table, term, 0)
    has_holes = (
        table.entries[argument(table, form, 0)].has_holes or table.entries[argument(table, form, 1)].has_holes
    )
    return usual if has_holes and not is_distance(table, term, WORD) else 0


@COMPILED_FUNCTIONS.of(Extreme)
def _extreme(encoder: Encoder, term: i32, result: i32) -> None:
    table, plan, items, sign = encoder.table, encoder.plan, encoder.sum, parameter_of(encoder.table, term)
    for place in range(arity(table, term)):
        encoder.base(argument(table, term, place))
    items.clear(0)
    for place in range(arity(table, term)):
        push(items.items, encoder.variables.at[argument(table, term, place)])
        push_long(items.weights, encoder.offsets.at[argument(table, term, place)])
    plan.add_sum(EXTREMUM, items, result, sign)


@TABLE_LIMITS.of(Extreme)
def _extreme_limit(table: Table, term: i32, usual: i64) -> int:
    return usual // EXTREME_DISCOUNT


@COMPILED_FUNCTIONS.of(Pick)
def _pick(encoder: Encoder, term: i32, result: i32) -> None:
    table, plan, items = encoder.table, encoder.plan, encoder.sum
    index, n_cells = argument(table, term, 0), arity(table, term) - 1
    var: i32 = encoder.base(index)
    if (
        plan.lows.at[var] + encoder.offsets.at[index] < 0
        or plan.highs.at[var] + encoder.offsets.at[index] >= n_cells
    ):
        index = cython.cast(Functions, encoder.terms.functions).clamped(index, 0, n_cells - 1)
        var = encoder.base(index)
    if not has_covering_cell(table, term):
        plan.restrict(result, cell_values(table, term))
    for place in range(n_cells):
        encoder.var(argument(table, term, 1 + place))
    items.clear(-encoder.offsets.at[index])
    for place in range(n_cells):
        push(items.items, encoder.var(argument(table, term, 1 + place)))
        push_long(items.weights, 0)
    plan.add_sum(ELEMENT, items, result, var)


@cython.cfunc
def has_covering_cell(table: Table, term: i32) -> cython.bint:
    """Whether one cell alone can take every value between an element's bounds."""
    for place in range(1, arity(table, term)):
        cell: i32 = argument(table, term, place)
        if (
            least(table, cell) == least(table, term)
            and most(table, cell) == most(table, term)
            and not table.entries[cell].has_holes
        ):
            return True
    return False


@TABLE_LIMITS.of(Pick)
def _pick_limit(table: Table, term: i32, usual: i64) -> int:
    return usual if arity(table, argument(table, term, 0)) else 0
