"""Posts that some variables match a row of a table, or match none."""

import cython
from cython.cimports.hybrid_async.lowering.network.plan import UNEQUAL, NetworkPlan

from hybrid_async.kernel.constraints.relation import Relation
from hybrid_async.kernel.constraints.table import CompactTable
from hybrid_async.lowering.terms.kinds.tables import Rows


def post_rows(plan: NetworkPlan, rows: Rows, variables: list) -> cython.int:
    if not len(rows.matrix):
        return plan.fail()
    plan.poll()  # one table takes as long as hundreds of other constraints
    columns: list = rows.columns
    has_star: cython.bint = False
    for place in range(len(variables)):
        if columns[place] is None:
            has_star = True
        else:
            plan.restrict(variables[place], columns[place])
    variables = distinct(plan, variables)
    if not has_star:
        plan.tables.append((variables, rows.matrix))
    narrow_pair = len(variables) == 2 and plan.keeps_holes(variables[0]) and plan.keeps_holes(variables[1])
    pairs = rows.pairs if narrow_pair else None
    if pairs is not None and pairs.is_difference:
        plan.add_pair(UNEQUAL, variables[0], variables[1], 0)
    elif pairs is not None:
        plan.add(Relation, variables, pairs)
    elif len(variables) > 1:
        plan.add(CompactTable, variables, rows.sets, False)
    return 0


def forbid_rows(plan: NetworkPlan, rows: Rows, variables: list) -> None:
    rest = rows.complement(tuple([plan.domain(var) for var in variables]))
    if rest is not None:
        post_rows(plan, rest, variables)
    else:
        plan.add(CompactTable, distinct(plan, variables), rows.sets, True)


def distinct(plan: NetworkPlan, variables: list) -> list:
    """With a copy in place of each variable that has come before."""
    if len(set(variables)) == len(variables):
        return variables
    found: dict = {}
    for var in variables:
        found[plan.new_copy(var, 0) if var in found else var] = None
    return list(found)
