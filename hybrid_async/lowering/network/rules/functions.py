"""Sets, counts, tables and predicates."""

from __future__ import annotations

import numpy as np

from hybrid_async.kernel.constraints.cardinality import Occurrences
from hybrid_async.kernel.constraints.member import Member
from hybrid_async.kernel.constraints.n_values import DistinctCount
from hybrid_async.kernel.constraints.predicate import Predicate
from hybrid_async.lowering.network.encoder import CONDITIONS, FUNCTIONS, Encoder
from hybrid_async.lowering.network.tables import forbid_rows, post_rows
from hybrid_async.lowering.network.tabulate import TABLE_LIMITS
from hybrid_async.lowering.terms.function_kinds import InSet
from hybrid_async.lowering.terms.kinds.counting import Occurring, Variety
from hybrid_async.lowering.terms.kinds.predicate import Called
from hybrid_async.lowering.terms.kinds.tables import InTable, Rows
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.term import Term, Values
from hybrid_async.model.constraints.table import STAR


@FUNCTIONS.of(InSet)
def _in_set(encoder: Encoder, term: Term, result: int) -> None:
    var, offset = encoder.view(term.args[0])
    encoder.plan.add(Member, var, term.params[0].shifted(-offset).intervals, result)


@CONDITIONS.of(InSet)
def _confine(encoder: Encoder, term: InSet, holds: bool) -> None:
    var, offset = encoder.view(term.args[0])
    encoder.plan.restrict(var, term.allowed(holds).shifted(-offset))


@TABLE_LIMITS.of(InSet)
def _set_limit(table: Table, term: int, usual: int) -> int:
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
