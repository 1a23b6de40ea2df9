"""Tables and automata, as clauses on which unit propagation is domain consistent (Bacchus 2007)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from hybrid_async.lowering.learner.arrays import FALSE, TRUE, Table
from hybrid_async.lowering.learner.encoder import CONDITIONS, GLOBALS, Encoder
from hybrid_async.lowering.learner.rules.sets import confine
from hybrid_async.lowering.terms.kinds.sequences import Accepted
from hybrid_async.lowering.terms.kinds.tables import InTable
from hybrid_async.lowering.terms.term import Term, values_of
from hybrid_async.model.constraints.table import STAR
from hybrid_async.model.domain import Domain

DENSE = 1.25  # points a row, up to which a table is the clauses of the points that it lacks
MOST_STARRED_SUPPORTS = 8  # times the rows: past this, a column with stars has no support clauses


@CONDITIONS.of(InTable)
def _table(encoder: Encoder, term: Term, holds: bool, condition: int) -> None:
    plan, matrix = encoder.plan, term.params[0].matrix
    if holds and len(term.args) > 2:
        domains = tuple(map(values_of, term.args))
        if math.prod(domain.size for domain in domains) <= DENSE * len(matrix):
            others = term.params[0].complement(domains)
            matrix, holds = (matrix, True) if others is None else (others.matrix, False)
    cells = np.empty_like(matrix)
    for place, item in enumerate(term.args):
        values, ranks = np.unique(matrix[:, place], return_inverse=True)
        literals = [TRUE if value == STAR else encoder.equals(item, value) for value in values.tolist()]
        cells[:, place] = np.array(literals)[ranks]
    possible = (cells != FALSE).all(axis=1)
    matrix, cells = matrix[possible], cells[possible]
    if not holds:
        plan.clauses(np.column_stack([np.full(len(cells), condition), cells]) ^ 1)
        return
    starred = (matrix == STAR).any(axis=0)
    for item, column, has_star in zip(term.args, matrix.T, starred, strict=True):
        if not has_star:
            confine(encoder, item, Domain.of(np.unique(column).tolist()), condition)
    if len(term.args) <= 2 and not starred.any():
        for place in range(2 * (len(term.args) - 1)):
            for literal, others in _grouped(cells[:, place], cells[:, 1 - place]):
                plan.clause([condition ^ 1, literal ^ 1, *others])
        return
    rows = plan.new_literal(len(cells)) + 2 * np.arange(len(cells))
    plan.clause([condition ^ 1, *rows.tolist()])
    if condition != TRUE:
        plan.clauses(np.column_stack([rows ^ 1, np.full(len(rows), condition)]))
    for column in cells.T:
        free = rows[column == TRUE].tolist()
        plan.clauses(np.column_stack([rows ^ 1, column])[column != TRUE])
        groups = list(_grouped(column[column != TRUE], rows[column != TRUE]))
        if len(groups) * len(free) <= MOST_STARRED_SUPPORTS * len(rows):
            for literal, supports in groups:
                plan.clause([condition ^ 1, literal ^ 1, *supports, *free])


def _grouped(keys: Table, items: Table) -> Iterator[tuple[int, list[int]]]:
    order = keys.argsort(kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    listed, ends = items[order].tolist(), [*starts.tolist(), len(keys)]
    for place, key in enumerate(distinct.tolist()):
        yield key, listed[ends[place] : ends[place + 1]]


@GLOBALS.of(Accepted)
def _automaton(encoder: Encoder, term: Term) -> bool:
    """A literal for each state and each pair of states, in each layer, says that an accepting path uses it."""
    plan, states = encoder.plan, {0: TRUE}
    for item, layer in zip(term.args, term.params[0].layers(term.args), strict=True):
        labels: dict[tuple[int, int], list[int]] = defaultdict(list)
        for source, value, target in layer:
            labels[source, target].append(value)
        targets = {target: plan.new_literal() for target in sorted({target for _, target in labels})}
        supports: dict[tuple[int, int], list[int]] = defaultdict(list)  # of sources, targets and values
        for (source, target), values in labels.items():
            step = plan.new_literal()
            plan.clause([step ^ 1, states[source]])
            plan.clause([step ^ 1, targets[target]])
            plan.clause([step ^ 1, *[encoder.equals(item, value) for value in values]])
            for supported in ((0, source), (1, target), *[(2, value) for value in values]):
                supports[supported].append(step)
        for (kind, key), steps in supports.items():
            literal = states[key] if kind == 0 else targets[key] if kind == 1 else encoder.equals(item, key)
            plan.clause([literal ^ 1, *steps])
        confine(encoder, item, Domain.of([key for kind, key in supports if kind == 2]))
        states = targets
    return True
