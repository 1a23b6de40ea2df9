"""A population in a file: the nodes of its paths by column, and a row an individual."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hybrid_async.kernel.search.columns import NEGATED, OPEN_ABOVE, OPEN_BELOW
from hybrid_async.kernel.store import bitset_span
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.model import Model
from hybrid_async.runtime.checkpoint.archive import Member, narrowed, require
from hybrid_async.runtime.checkpoint.checks import Members, array, integers

Forest = tuple[Any, Any, Any]  # as `Population.forest` gives it


def population_members(prefix: str, copy: Mapping[str, Any]) -> Iterator[tuple[str, Member]]:
    """From what `columns` gave."""
    for name, column in copy.items():
        if name == "least_cost" and column.max() == -LIMIT:
            yield f"{prefix}/{name}", column[:0]
        else:
            yield f"{prefix}/{name}", column if name == "spans" else narrowed(column)


def read_forest(members: Members, prefix: str, model: Model) -> Forest:
    parent = integers(members, f"{prefix}/parent", None, lo=-1)
    count, inner = len(parent), parent >= 0
    variable = integers(members, f"{prefix}/variable", count, lo=0, hi=max(0, len(model._variables) - 1))
    relation = integers(members, f"{prefix}/relation", count, lo=0, hi=OPEN_BELOW + OPEN_ABOVE)
    lo, hi = (integers(members, f"{prefix}/{end}", count, lo=1 - LIMIT, hi=LIMIT - 1) for end in ("lo", "hi"))
    lo[relation & OPEN_BELOW > 0], hi[relation & OPEN_ABOVE > 0] = -LIMIT, LIMIT
    negated = relation & NEGATED > 0
    require(
        np.all(parent < np.arange(count)) and np.all(relation[~inner] == OPEN_BELOW + OPEN_ABOVE), "paths"
    )
    require(model._variables or not inner.any(), "paths")
    require(np.all(lo <= hi) and np.all(lo[negated] == hi[negated]), "conditions")
    require(_keep_holes(model, variable[negated], lo[negated]), "conditions on wide domains")

    leaves = integers(members, f"{prefix}/individuals", None, lo=0, hi=count - 1)
    uses = np.bincount(leaves, minlength=count)
    require(uses.max(initial=0) <= 1 and not uses[parent[inner]].any(), "individuals: some overlap")
    least_cost, spans = np.full(count, -LIMIT), np.zeros((count, 2))
    if len(costs := integers(members, f"{prefix}/least_cost", None)):
        require(len(costs) == len(leaves), "bounds")
        least_cost[leaves] = costs
    spans[leaves] = array(members, f"{prefix}/spans", "f", len(leaves), 2)
    require(np.all((spans >= 0) & (spans <= 1.001)), "shares of the search space")
    return np.column_stack([parent, variable, negated, lo, hi, least_cost]), spans, leaves


def _keep_holes(model: Model, variables: Any, values: Any) -> bool:
    """A wide domain would ignore the removal of an inner value, and two individuals would overlap."""
    lo, hi = (ends[variables] for ends in bounds(model))
    return bool(np.all((hi - lo < bitset_span(True)) | (values <= lo) | (values >= hi)))


def bounds(model: Model) -> tuple[Any, Any]:
    domains = model._variables.domains()
    lo, hi = [each.intervals[0][0] for each in domains], [each.intervals[-1][1] for each in domains]
    return np.array(lo, np.int64), np.array(hi, np.int64)
