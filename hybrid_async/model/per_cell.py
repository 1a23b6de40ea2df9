"""Reads a domain or a weight for each cell of an array. One with fewer dimensions is spread as numpy would."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.domain import Domain
from hybrid_async.model.inputs import as_integer, is_collection, members, nested, paired, unwrapped


def cell_domains(domain: object, shape: tuple[int, ...], name: str) -> list[Domain]:
    """In row order. A collection of integers is one domain, and a list of such collections is several."""
    found, given = _domains(domain)
    if not given:
        return found * math.prod(shape)
    if given == (math.prod(shape),):
        return found
    if (spread := _spread(found, given, shape)) is None:
        raise InputError(f"{name!r} has the shape {shape}, but its domains have the shape {given}")
    return spread


def _domains(domain: Any) -> tuple[list[Domain], tuple[int, ...]]:
    if isinstance(domain, range | Domain | dict) or not is_collection(domain := unwrapped(domain)):
        return [Domain.of(domain)], ()
    items = members(domain, "a domain", ordered=False)
    if not items or not is_collection(items[0]):
        return [Domain.of(items)], ()
    if isinstance(domain, set | frozenset):
        raise InputError("got a set of domains, which has no order: write a list")
    parts = list(map(_domains, items))
    if len({shape for _, shape in parts}) > 1:
        raise InputError("the rows of domains must be of one length")
    return [each for row, _ in parts for each in row], (len(parts), *parts[0][1])


def weighted_conditions(constraints: Sequence[object], weights: object) -> list[tuple[Any, int]]:
    """In row order. Weights are spread only over a single array, whose axes are plain to see."""
    conditions = constraints[0] if len(constraints) == 1 else constraints
    if isinstance(conditions, np.ndarray):
        cells, shape = nested(weights := members(weights, "the weights"))
        if all(isinstance(size, int) for size in shape):
            weights = _spread(cells, shape, conditions.shape) or weights
    cells, given = paired("add", conditions=conditions, weights=weights)
    numbers = [as_integer(each, "a weight") for each in given]
    if min(numbers, default=0) < 0:
        raise InputError(f"a soft constraint's weight cannot be negative, as {min(numbers)} is")
    return list(zip(cells, numbers, strict=True))


def _spread(cells: list[Any], given: tuple[int, ...], shape: tuple[int, ...]) -> list[Any] | None:
    try:
        places = np.broadcast_to(np.arange(len(cells)).reshape(given), shape)
    except ValueError:
        return None
    return [cells[place] for place in places.ravel().tolist()]
