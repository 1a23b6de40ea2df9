"""Arithmetic, extremes, elements, sets, counts, tables and predicates."""

from __future__ import annotations

import numpy as np

from hybrid_async.kernel.constraints.arithmetic import Arithmetic, Operation
from hybrid_async.kernel.constraints.cardinality import Occurrences
from hybrid_async.kernel.constraints.element import Element
from hybrid_async.kernel.constraints.extremum import Extremum
from hybrid_async.kernel.constraints.member import Member
from hybrid_async.kernel.constraints.n_values import DistinctCount
from hybrid_async.kernel.constraints.predicate import Predicate
from hybrid_async.lowering.network.encoder import CONDITIONS, FUNCTIONS, Encoder
from hybrid_async.lowering.network.plan import Recipe
from hybrid_async.lowering.network.tables import forbid_rows, post_rows
from hybrid_async.lowering.network.tabulate import TABLE_LIMITS, is_short_difference
from hybrid_async.lowering.terms.kinds.arithmetic import Binary, Extreme, extreme
from hybrid_async.lowering.terms.kinds.counting import Occurring, Variety
from hybrid_async.lowering.terms.kinds.element import InSet, Pick
from hybrid_async.lowering.terms.kinds.predicate import Called
from hybrid_async.lowering.terms.kinds.tables import InTable, Rows
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.term import Term, Values, values_of
from hybrid_async.model.constraints.table import STAR
from hybrid_async.model.domain import LIMIT

WORD = 64  # a distance between variables of at most this span has a propagator that shifts words
EXTREME_DISCOUNT = 64  # bounds already prune an extreme well, so its table must be so many times smaller


def _is_distance(table: Table, term: Term, span: int) -> bool:
    return term.params[0] == Operation.MAGNITUDE and bool(is_short_difference(table, term.args[0], span))


@FUNCTIONS.of(Binary)
def _binary(encoder: Encoder, term: Term, result: int) -> None:
    if encoder.plan.strong and _is_distance(encoder.terms.table, term, WORD):
        encoder.post_difference(term.args[0], result, True)
    else:
        encoder.plan.add(Arithmetic, term.params[0], *encoder.vars(term.args), result)


@TABLE_LIMITS.of(Binary)
def _binary_limit(table: Table, term: Term, usual: int) -> int:
    if not _is_distance(table, term, LIMIT):
        return usual
    # Between two long intervals, a distance's table costs far more than it prunes beyond the bounds.
    whole = all(len(values_of(arg).intervals) == 1 for arg in term.args[0].args)
    return 0 if whole or _is_distance(table, term, WORD) else usual


@FUNCTIONS.of(Extreme)
def _extreme(encoder: Encoder, term: Term, result: int) -> None:
    (variables, offsets), sign = encoder.views(term.args), term.params[0]
    encoder.plan.add(Extremum, variables, offsets, result, sign)
    for var, offset in zip(variables, offsets, strict=True):
        encoder.plan.add_linear(Recipe.IMPLIED, [(var, sign), (result, -sign)], sign * offset)


@TABLE_LIMITS.of(Extreme)
def _extreme_limit(table: Table, term: Term, usual: int) -> int:
    return usual // EXTREME_DISCOUNT


@FUNCTIONS.of(Pick)
def _pick(encoder: Encoder, term: Pick, result: int) -> None:
    plan, terms, (index, *cells) = encoder.plan, encoder.terms, term.args
    var, offset = encoder.view(index)
    if plan.domain(var).lo + offset < 0 or plan.domain(var).hi + offset >= len(cells):
        capped = extreme(terms, [index, terms.constant(len(cells) - 1)], -1)
        var, offset = encoder.view(extreme(terms, [capped, terms.false], 1))
    plan.restrict(result, term.cell_values())
    plan.add(Element, var, -offset, encoder.vars(cells), result)


@TABLE_LIMITS.of(Pick)
def _pick_limit(table: Table, term: Term, usual: int) -> int:
    return usual if term.args[0].args else 0


@FUNCTIONS.of(InSet)
def _in_set(encoder: Encoder, term: Term, result: int) -> None:
    var, offset = encoder.view(term.args[0])
    encoder.plan.add(Member, var, term.params[0].shifted(-offset).intervals, result)


@CONDITIONS.of(InSet)
def _confine(encoder: Encoder, term: InSet, holds: bool) -> None:
    var, offset = encoder.view(term.args[0])
    encoder.plan.restrict(var, term.allowed(holds).shifted(-offset))


@TABLE_LIMITS.of(InSet)
def _set_limit(table: Table, term: Term, usual: int) -> int:
    return 0  # it narrows its argument's variable, which an element's index relies on


@FUNCTIONS.of(Occurring)
def _occurring(encoder: Encoder, term: Term, result: int) -> None:
    encoder.plan.add(Occurrences, encoder.vars(term.args), term.params[0], result)


@FUNCTIONS.of(Variety)
def _variety(encoder: Encoder, term: Term, result: int) -> None:
    encoder.plan.add(DistinctCount, encoder.vars(term.args), *term.params, result)


@FUNCTIONS.of(Called)
def _called(encoder: Encoder, term: Term, result: int) -> None:
    encoder.plan.add(Predicate, encoder.vars(term.args), term.params[0], result)


@CONDITIONS.of(InTable)
def _table(encoder: Encoder, term: Term, holds: bool) -> None:
    (post_rows if holds else forbid_rows)(encoder.plan, term.params[0], encoder.vars(term.args))


@FUNCTIONS.of(InTable)
def _reified_table(encoder: Encoder, term: Term, result: int) -> None:
    """A row with result 0 is forbidden; with result 1, the items must match a row."""
    matrix, variables = term.params[0].matrix, [*encoder.vars(term.args), result]

    def both() -> tuple[Rows, Rows]:
        anything = _ending(np.full((1, len(term.args)), STAR), 0)
        return Rows(_ending(matrix, 0)), Rows(np.vstack([_ending(matrix, 1), anything]))

    denied, required = encoder.terms.common.once(("reified", term.params[0]), both)
    forbid_rows(encoder.plan, denied, variables)
    post_rows(encoder.plan, required, variables)


def _ending(matrix: Values, value: int) -> Values:
    return np.column_stack([matrix, np.full(len(matrix), value)])
