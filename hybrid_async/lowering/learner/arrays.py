"""A learner's primitives, as the kernel takes them. `kernel/learner/trail.pxd` defines literals and views."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hybrid_async.caching import cached_property

Table = NDArray[np.int64]
Operand = tuple[int, int]  # view + offset

TRUE, FALSE = 0, 1
ZERO: Operand = (0, 0)


def minus(x: Operand) -> Operand:
    return x[0] ^ 1, -x[1]


def plus(x: Operand, offset: int) -> Operand:
    return x[0], x[1] + offset


@dataclass
class Arrays:
    n_booleans: int
    n_origins: int
    bounds: Table  # by integer: lo, hi
    n_values: Table  # by integer
    rungs: Table  # Boolean, view, bound
    equalities: Table  # integer, value, literal
    clauses: NDArray[np.int32]  # each clause's literals, then -2 - origin
    edges: Table  # source, target, weight, condition, origin
    row_heads: Table  # length, slack, condition, origin
    row_items: Table  # view or ~literal, weight, span
    group_sizes: Table
    group_members: Table
    group_origins: Table
    explainers: list[tuple[Any, tuple[Any, ...], int]]  # kind, arguments, origin
    lookups: list[
        tuple[Sequence[int], Sequence[int], Operand]
    ]  # literals of which one holds, values, and its value
    linear_clauses: Table  # first and end in `clauses`, of those for which a relaxation has tighter rows
    variables: Table  # the model's: view or ~literal, offset
    cost: Operand
    wished_literals: list[int]  # these and the next lower the cost
    wished_views: list[int]

    def new_explainers(self, trail: Any) -> list[Any]:
        """Here and not in the kernel, where a long loop would hold up the event loop."""
        built = []
        for kind, arguments, origin in self.explainers:
            built.append(kind(trail, *arguments))
            built[-1].origin = origin
        return built

    @cached_property
    def digest(self) -> str:
        """Learners can exchange clauses only where this is the same."""
        digest = hashlib.sha256(repr((self.n_booleans, self.cost)).encode())
        for field in fields(self):
            if isinstance(array := getattr(self, field.name), np.ndarray):
                digest.update(repr(array.shape).encode())
                digest.update(np.ascontiguousarray(array.ravel(), array.dtype.newbyteorder("<")).data)
        for kind, arguments, _ in self.explainers:
            data = [int(each) if isinstance(each, int) else each for each in arguments if not callable(each)]
            digest.update(repr((kind.__name__, data)).encode())
        return digest.hexdigest()
