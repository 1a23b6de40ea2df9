"""What each kind of expression holds in a file. A line here is a promise: saved files depend on it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.model.constraints.table import STAR
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import RELATIONS, Bounded, Condition, Expr
from hybrid_async.runtime.checkpoint.checks import integer, typed


class Parameter(NamedTuple):
    write: Callable[[Any], Any]  # to what JSON holds, and a dict can have as a key
    read: Callable[[Any], Any]


def _values(items: Any) -> tuple[int, ...]:
    return tuple(typed(item, int, "parameters") for item in items)


FLAG = Parameter(bool, lambda value: typed(value, bool, "parameters"))
COUNT = Parameter(int, lambda value: integer(value, "parameters"))
WORD = Parameter(str, lambda value: typed(value, str, "parameters"))
VALUES = Parameter(tuple, _values)
ROWS = Parameter(tuple, lambda rows: tuple(map(_values, rows)))
DOMAIN = Parameter(lambda domain: domain.intervals, lambda pairs: Domain(ROWS.read(pairs)))
# These two are kept apart, once each however many nodes share them. A node holds a number.
MATRIX = Parameter(lambda matrix: matrix, COUNT.read)
FUNCTION = Parameter(lambda function: function, COUNT.read)


class Signature(NamedTuple):
    parameters: tuple[Parameter, ...] = ()
    fits: Callable[..., object] = lambda *_: True  # given the arguments, then each parameter


def _exactly(count: int, *parameters: Parameter) -> Signature:
    return Signature(parameters, lambda args, *_: len(args) == count)


def _conditions(args: Sequence[Expr]) -> bool:
    return all(isinstance(arg, Condition | Bounded) and arg.is_boolean for arg in args)


def _grid(cells: int, height: int) -> bool:
    return cells % height == 0 if height else not cells


def _inside(values: Any) -> bool:
    return bool(np.all((values > -LIMIT) & (values < LIMIT)))


def _element(args: Sequence[Expr], shape: tuple[int, ...], boolean: bool) -> bool:
    cells = args[len(shape) :]
    regular = min(shape, default=0) >= 0 and len(args) == len(shape) + math.prod(shape)
    return regular and (not boolean or all(cell.is_boolean for cell in cells))


def _if_then_else(args: Sequence[Expr], boolean: bool) -> bool:
    return len(args) == 3 and _conditions(args[:1]) and (not boolean or all(a.is_boolean for a in args))


def _lists(args: Sequence[Expr], height: int, excepted: Sequence[Sequence[int]]) -> bool:
    return _grid(len(args), height) and all(len(row) * height == len(args) for row in excepted)


def _optional_tasks(args: Sequence[Expr], columns: int) -> bool:
    return len(args) % columns == 0 and _conditions(args[len(args) - len(args) // columns :])


def _optional_boxes(args: Sequence[Expr], boxes: int, _: bool) -> bool:
    end = len(args) - boxes
    return end >= boxes and _grid(end, 2 * boxes) and _conditions(args[end:])


def _packing(args: Sequence[Expr], sizes: Sequence[int], relation: str) -> bool:
    return len(sizes) <= len(args) and min(sizes, default=0) >= 0 and relation in ("==", "<=")


def _regular(_: Sequence[Expr], arcs: Any, finals: Sequence[int]) -> bool:
    if arcs.shape[1] != 3:
        return False
    states = np.concatenate([arcs[:, 0], arcs[:, 2], np.array(finals, np.int64)])
    return _inside(arcs) and bool(np.all((states >= 0) & (states <= 2 * len(arcs))))


_SOME = Signature((), len)
_CONNECTIVE = Signature((), _conditions)

SIGNATURES: dict[str, Signature] = {
    "abs": _exactly(1),
    "all_different": Signature(),
    "all_different_except": Signature((DOMAIN,)),
    "all_different_lists": Signature((COUNT, ROWS), _lists),
    "all_equal": Signature(),
    "and": _CONNECTIVE,
    "arg_min": _SOME,
    "bin_packing": Signature((VALUES, WORD), _packing),
    "channel": _SOME,
    "circuit": Signature(),
    "comparison": Signature((WORD,), lambda args, relation: len(args) == 2 and relation in RELATIONS),
    "count": _SOME,
    "cumulative": Signature((), lambda args: len(args) % 3 == 1),
    "element": Signature((VALUES, FLAG), _element),
    "global_cardinality": Signature((VALUES, FLAG), lambda args, values, _: len(args) >= 2 * len(values)),
    "if_then_else": Signature((FLAG,), _if_then_else),
    "inverse": Signature((COUNT,), lambda args, length: length <= len(args)),
    "lex": Signature((COUNT, FLAG), lambda args, length, _: length <= len(args)),
    "maximum": _SOME,
    "member": _exactly(1, DOMAIN),
    "minimum": _SOME,
    "n_values": Signature((DOMAIN,)),
    "no_overlap": Signature((FLAG,), lambda args, _: len(args) % 2 == 0),
    "no_overlap_boxes": Signature(
        (COUNT, FLAG), lambda args, boxes, _: _grid(len(args), 2 * boxes) and len(args) >= boxes
    ),
    "not": Signature((), lambda args: len(args) == 1 and _conditions(args)),
    "optional_boxes": Signature((COUNT, FLAG), _optional_boxes),
    "optional_cumulative": Signature((), lambda args: _optional_tasks(args[:-1], 4) and len(args)),
    "optional_no_overlap": Signature((FLAG,), lambda args, _: _optional_tasks(args, 3)),
    "or": _CONNECTIVE,
    "power": _exactly(2),
    "precedence": Signature((VALUES, FLAG)),
    "predicate": Signature((FUNCTION,)),
    "product": _exactly(2),
    "quotient": _exactly(2, FLAG),
    "regular": Signature((MATRIX, VALUES), _regular),
    "remainder": _exactly(2, FLAG),
    "routes": Signature(
        (COUNT,), lambda args, size: 0 < len(args) == size * (size + 1) and _conditions(args)
    ),
    "subcircuit": Signature(),
    "sum": Signature((VALUES,), lambda args, weights: len(args) == len(weights)),
    "table": Signature(
        (MATRIX, FLAG), lambda args, rows, _: rows.shape[1] == len(args) and _inside(rows[rows != STAR])
    ),
    "xor": _CONNECTIVE,
}
