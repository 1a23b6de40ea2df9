"""The linear equations that all the rows of a table satisfy."""

import math

import numpy as np

from hybrid_async.lowering.terms.term import Values

MOST_COLUMNS = 32
MOST_CELLS = 20_000
LARGEST = 1 << 28  # of a cell and of a weight, so that a row's sum cannot overflow


def equations(matrix: Values) -> list[list[int]]:
    """Each is a weight for every column, then a constant; on every row they sum to 0. A large table gets none."""
    if matrix.shape[1] > MOST_COLUMNS or matrix.size > MOST_CELLS or np.abs(matrix).max() > LARGEST:
        return []
    points = np.column_stack([matrix, np.ones(len(matrix), np.int64)])
    basis: list[list[int]] = np.eye(points.shape[1], dtype=np.int64).tolist()
    while basis:
        sums = points @ np.array(basis).T
        broken = np.flatnonzero(sums.any(axis=1))
        if not len(broken):
            break
        # One equation that this row breaks is spent on mending the others.
        misses = sums[broken[0]].tolist()
        place = min(
            (place for place, miss in enumerate(misses) if miss), key=lambda place: abs(misses[place])
        )
        spent, step = basis.pop(place), misses.pop(place)
        for weights, miss in zip(basis, misses, strict=True):
            mended = [step * weight - miss * other for weight, other in zip(weights, spent, strict=True)]
            factor = math.gcd(*mended)
            weights[:] = [weight // factor for weight in mended]
        basis = [weights for weights in basis if max(map(abs, weights)) <= LARGEST]
    return basis
