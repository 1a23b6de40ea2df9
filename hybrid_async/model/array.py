"""numpy arrays of expressions, and what numpy's own functions do with expressions."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, cast

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model import batching, decimal_batches
from hybrid_async.model.arithmetic import Sum, maximum, minimum, total
from hybrid_async.model.batch import Batch, DeferredSum
from hybrid_async.model.constraints.arg_max import arg_max
from hybrid_async.model.constraints.arg_min import arg_min
from hybrid_async.model.constraints.element import element
from hybrid_async.model.decimals import Scaled
from hybrid_async.model.disguise import disguiser, revealed
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr, as_condition, as_expr
from hybrid_async.model.inputs import unwrapped, widened
from hybrid_async.model.logic import And, Or, all_of, any_of, if_then_else, odd_number_of

_cell: Any = np.ndarray.__getitem__


def elementwise(function: Callable[..., object], *operands: object) -> Any:
    return _wrapped(np.frompyfunc(function, len(operands), 1)(*_broadcastable(operands)))


def deferred(ufunc: str, *inputs: object) -> Any:
    """The result as an array whose cells are built when they are asked for; None if they must be built now."""
    if ufunc == "matmul":
        return (batch := batching.matrix_product(*inputs)) and _disguised(batch)
    batch = batching.cell_by_cell(ufunc, *inputs) or decimal_batches.cell_by_cell(ufunc, *inputs)
    return batch and _disguised(batch, *inputs)


def _wrapped(result: Any) -> Any:
    if isinstance(result, np.ndarray) and result.dtype == object:
        return result.view(ExprArray) if result.ndim else result.item()
    return type(result)(map(_wrapped, result)) if type(result) in (list, tuple) else result


def _plain(value: Any) -> Any:
    """As numpy takes it without calling back."""
    if isinstance(value, ExprArray | Expr | Scaled):
        return np.asarray(value, dtype=object)
    return type(value)(map(_plain, value)) if type(value) in (list, tuple) else value


def _reduction(function: Callable[[Any], Expr], kind: type[Expr] | None = None) -> Callable[..., Any]:
    """`kind` is that of the expressions that `function` makes, if they can be deferred."""

    def method(
        self: Any, axis: Any = None, dtype: None = None, out: None = None, keepdims: bool = False
    ) -> Any:
        if kind and not keepdims:
            if batch := batching.along(kind, self, axis):
                return _disguised(batch)
            if kind is Sum and axis is None and (batch := batching.batch_of(self)):
                return _sum_of(batch)
        array = np.asarray(self, dtype=object)
        axes = range(array.ndim) if axis is None else np.atleast_1d(axis).tolist()
        lines = np.moveaxis(array, axes, range(-len(axes), 0))
        result = np.empty(lines.shape[: array.ndim - len(axes)], dtype=object)
        for place in np.ndindex(result.shape):
            result[place] = function(lines[place])
        return _wrapped(np.expand_dims(result, tuple(axes)) if keepdims else result)

    return method


def _sum_of(batch: Batch) -> Expr | Scaled:
    if isinstance(batch, decimal_batches.ScaledBatch):
        return Scaled(cast(Expr, _sum_of(batch.numerators)), batch.denominator)
    return DeferredSum(batch, (1,) * batch.size)  # type: ignore[arg-type]


def _dot(left: list[Any], right: list[Any]) -> Expr:
    """One flat sum, where numpy would nest as many sums as there are items."""
    for items, weights in ((left, right), (right, left)):
        if not any(isinstance(weight, Expr | Scaled) for weight in weights):
            return total(items, weights)
    return total(map(operator.mul, left, right))


def _matmul(first: object, second: object) -> Any:
    if (result := deferred("matmul", first, second)) is not None:
        return result
    a, b = _objects(first), _objects(second)
    if not a.ndim or not b.ndim or a.shape[-1] != b.shape[-min(b.ndim, 2)]:
        raise InputError(f"@ cannot multiply arrays of the shapes {a.shape} and {b.shape}")
    if a.ndim > 2 or b.ndim > 2:
        return _wrapped(np.matmul(a, b))
    result = np.empty(a.shape[:-1] + b.shape[1:], dtype=object)
    for row in np.ndindex(a.shape[:-1]):
        for column in np.ndindex(b.shape[1:]):
            result[row + column] = _dot(a[row].tolist(), b.T[column].tolist())
    return _wrapped(result)


# numpy would ask each of these for a truth value, or look for a method that expressions lack.
_UFUNCS: dict[str, Callable[..., object]] = {
    "equal": operator.eq,
    "not_equal": operator.ne,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "minimum": minimum,
    "maximum": maximum,
    "clip": lambda item, least, most: minimum(maximum(item, least), most),
    "logical_and": all_of,
    "logical_or": any_of,
    "logical_xor": odd_number_of,
    "logical_not": lambda item: ~as_condition(item),
    "sign": lambda item: (as_expr(item) > 0) - (as_expr(item) < 0),
}
_REDUCING = ("minimum", "maximum", "logical_and", "logical_or", "logical_xor")


def ufunc_of_expressions(ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    """numpy's `__array_ufunc__`."""
    name, out = ufunc.__name__, options.pop("out", None)
    if (
        method == "__call__"
        and out is None
        and not options
        and (result := deferred(name, *inputs)) is not None
    ):
        return result
    if name == "matmul":
        result = _matmul(*inputs)
    elif name in _UFUNCS and method == "__call__" and not options:
        result = elementwise(_UFUNCS[name], *inputs)
    elif name in _REDUCING and method == "reduce":
        result = _reduction(_UFUNCS[name])(*inputs, **{"axis": 0, **options})  # type: ignore[arg-type]
    elif method == "__call__" and ufunc.nout == 1 and not options:
        result = ufunc(*_broadcastable(inputs))
    else:
        function = np.frompyfunc(_UFUNCS[name], ufunc.nin, 1) if name in _UFUNCS else ufunc
        result = getattr(function, method)(*map(_plain, inputs), **options)
    if out is None:
        return _wrapped(result)
    if out[0].dtype != object:
        raise InputError("an array of numbers cannot hold expressions: write a = a + b, not a += b")
    np.asarray(out[0])[...] = result
    return out[0]


def _objects(value: Any) -> Any:
    if isinstance(value, Expr):
        return np.asarray(value, object)
    value = widened(unwrapped(value))
    # A numpy scalar would stay one in an array of objects, and hand its operators back to numpy for ever.
    return np.asarray(value.item() if isinstance(value, np.generic) else value, object)


def _broadcastable(inputs: tuple[Any, ...]) -> list[Any]:
    arrays = list(map(_objects, inputs))
    try:
        np.broadcast_shapes(*(each.shape for each in arrays))
    except ValueError:
        shapes = " and ".join(str(each.shape) for each in arrays)
        raise InputError(f"arrays of the shapes {shapes} cannot be combined cell by cell") from None
    return arrays


def function_of_expressions(function: Callable[..., Any], args: Any, options: dict[str, Any]) -> Any:
    """numpy's `__array_function__`: `np.stack` and its kin give arrays that still compare cell by cell."""
    if (name := function.__name__) in _REDUCTIONS:
        return _REDUCTIONS[name](
            *[each if batching.batch_of(each) else _plain(each) for each in args], **options
        )
    args = _plain(args)
    if name == "where" and len(args) == 3:
        return elementwise(_chosen, *args)
    if name == "clip":  # it only calls the array's own method
        return _wrapped(np.atleast_1d(args[0])).clip(*args[1:], **options).reshape(np.shape(args[0]))[()]
    if name == "dot" and len(args) == 2 and all(1 <= np.ndim(each) <= 2 for each in args):
        return _matmul(*args)
    return _wrapped(function(*args, **{key: _plain(value) for key, value in options.items()}))


def _chosen(condition: Any, then: Any, otherwise: Any) -> Any:
    if isinstance(condition, Expr):
        return if_then_else(condition, then, otherwise)
    return then if condition else otherwise


_REDUCTIONS = {
    "sum": _reduction(total, Sum),
    **dict.fromkeys(("min", "amin"), _reduction(minimum)),
    **dict.fromkeys(("max", "amax"), _reduction(maximum)),
    "all": _reduction(all_of, And),
    "any": _reduction(any_of, Or),
    "argmin": _reduction(arg_min),
    "argmax": _reduction(arg_max),
    "count_nonzero": _reduction(lambda items: total(elementwise(operator.ne, items, 0))),
}


def _operator(special: str, ufunc: str, *, reflected: bool = False) -> Callable[..., Any]:
    """numpy's own would test the operands' classes, which builds the cells of a deferred one."""
    eager = getattr(np.ndarray, special)

    def method(self: Any, *other: Any) -> Any:
        result = deferred(ufunc, *other, self) if reflected else deferred(ufunc, self, *other)
        return eager(revealed(self), *map(revealed, other)) if result is None else result

    return method


_TWO_WAY = {
    **{"add": "add", "sub": "subtract", "mul": "multiply", "floordiv": "floor_divide", "mod": "remainder"},
    **{"and": "bitwise_and", "or": "bitwise_or", "xor": "bitwise_xor", "matmul": "matmul"},
    **{"pow": "power", "truediv": "divide"},
}
_ONE_WAY = {
    **{
        "eq": "equal",
        "ne": "not_equal",
        "lt": "less",
        "le": "less_equal",
        "gt": "greater",
        "ge": "greater_equal",
    },
    **{"neg": "negative", "abs": "absolute", "invert": "invert"},
}
_OPERATORS = {
    **{f"__{name}__": _operator(f"__{name}__", ufunc) for name, ufunc in (_TWO_WAY | _ONE_WAY).items()},
    **{f"__r{name}__": _operator(f"__r{name}__", ufunc, reflected=True) for name, ufunc in _TWO_WAY.items()},
}


class ExprArray(np.ndarray[Any, np.dtype[np.object_]]):
    """Comparisons give arrays of conditions, reductions give expressions, and an index may be a variable."""

    __pandas_priority__ = 100_000  # a DataFrame's own operators would ask for truth values
    __hash__ = object.__hash__  # type: ignore[assignment]  # so that it can be a key of a hint
    _joins_batches = True
    sum, min, max = _REDUCTIONS["sum"], _REDUCTIONS["min"], _REDUCTIONS["max"]
    all, any = _REDUCTIONS["all"], _REDUCTIONS["any"]
    argmin, argmax = _REDUCTIONS["argmin"], _REDUCTIONS["argmax"]

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return ufunc_of_expressions(ufunc, method, *inputs, **options)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any, /) -> Any:
        return function_of_expressions(function, args, options)

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)

    def implies(self, other: object) -> Any:
        if (negated := deferred("invert", self)) is not None:
            # Each cell of the result has a negation of its own, so none may be spread by broadcasting.
            result = deferred("bitwise_or", negated, other)
            if result is not None and result.shape == self.shape:
                return result
        return elementwise(lambda a, b: as_condition(a).implies(b), self, other)

    def is_in(self, values: Any) -> Any:
        domain = Domain.of(values)
        return elementwise(lambda item: as_expr(item).is_in(domain), self)

    def __getitem__(self, key: Any) -> Any:
        if type(key) is int:
            return _cell(self, key)
        parts = key if isinstance(key, tuple) else (key,)
        for part in parts:
            if type(part) is not int and isinstance(part, Expr | ExprArray):
                break
        else:
            return _cell(self, key)
        varying = [isinstance(part, Expr | ExprArray) for part in parts]
        if any(isinstance(part, ExprArray) for part in parts):
            return elementwise(lambda *index: self[index], *parts)
        fixed = (slice(None) if varies else part for part, varies in zip(parts, varying, strict=True))
        rest = super().__getitem__(tuple(fixed))
        return element(rest, tuple(part for part in parts if isinstance(part, Expr)))


def _ufunc_of_deferred(self: Any, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    if ufunc.__name__ in batching.MIRRORED and method == "__call__" and type(inputs[0]) is np.ndarray:
        # In `plain < array` Python asks the subclass first, but it cannot see that a deferred array is one.
        ufunc, inputs = getattr(np, batching.MIRRORED[ufunc.__name__]), inputs[::-1]
    return ufunc_of_expressions(ufunc, method, *inputs, **options)


for _name, _method in _OPERATORS.items():
    setattr(ExprArray, _name, _method)
_KEPT = (
    "sum",
    "all",
    "any",
    "implies",
    "_joins_batches",
    "__array_function__",
    "__hash__",
    "__pandas_priority__",
    *_OPERATORS,
)
_disguised = disguiser(
    ExprArray, {name: vars(ExprArray)[name] for name in _KEPT} | {"__array_ufunc__": _ufunc_of_deferred}
)
