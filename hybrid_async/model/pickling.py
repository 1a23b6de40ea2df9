"""Expressions as flat lists, since `pickle` recurses once for each level of nesting."""

from __future__ import annotations

import pickle
from collections.abc import Iterable
from typing import Any, TypeAlias

from hybrid_async.model.expression import Bounded, Expr, bottom_up

MODULE_PREFIX = "_hybrid_async_model_"  # of the module in which a model file runs

# A leaf, which pickle itself keeps shared; or a class, the places of its arguments, and its parameters.
Step: TypeAlias = Expr | tuple[type[Expr], list[int], tuple[Any, ...]]


def flattened(roots: Iterable[Expr]) -> tuple[list[Step], list[int]]:
    """Each node once, after its arguments; and the places of the roots."""
    steps: list[Step] = []
    places: dict[Expr, int] = {}
    ends = []
    for root in roots:
        for node in bottom_up(root, places.__contains__):
            places[node] = len(steps)
            arguments = [places[arg] for arg in node.args]
            steps.append(node if isinstance(node, Bounded) else (type(node), arguments, node.params))
        ends.append(places[root])
    return steps, ends


def rebuilt(steps: list[Step], ends: list[int]) -> list[Expr]:
    nodes: list[Expr] = []
    for step in steps:
        if isinstance(step, tuple):
            kind, arguments, params = step
            step = kind(tuple(nodes[place] for place in arguments), *params)
        nodes.append(step)
    return [nodes[place] for place in ends]


def rebuilt_root(steps: list[Step], ends: list[int]) -> Expr:
    return rebuilt(steps, ends)[0]


def can_travel(function: object) -> bool:
    """Whether another process could unpickle it."""
    try:
        return MODULE_PREFIX.encode() not in pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
