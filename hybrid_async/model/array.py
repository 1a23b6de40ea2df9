"""numpy arrays of expressions, and what numpy's own functions do with expressions."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.arithmetic import maximum, minimum, total
from hybrid_async.model.constraints.arg_max import arg_max
from hybrid_async.model.constraints.arg_min import arg_min
from hybrid_async.model.constraints.element import element
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr, as_condition, as_expr
from hybrid_async.model.logic import all_of, any_of, if_then_else, odd_number_of


def elementwise(function: Callable[..., object], *operands: object) -> Any:
    return _wrapped(np.frompyfunc(function, len(operands), 1)(*_broadcastable(operands)))


def _wrapped(result: Any) -> Any:
    if isinstance(result, np.ndarray) and result.dtype == object:
        return result.view(ExprArray) if result.ndim else result.item()
    return type(result)(map(_wrapped, result)) if type(result) in (list, tuple) else result


def _plain(value: Any) -> Any:
    """As numpy takes it without calling back."""
    if isinstance(value, ExprArray | Expr):
        return np.asarray(value, dtype=object)
    return type(value)(map(_plain, value)) if type(value) in (list, tuple) else value


def _reduction(function: Callable[[Any], Expr]) -> Callable[..., Any]:
    def method(
        self: Any, axis: Any = None, dtype: None = None, out: None = None, keepdims: bool = False
    ) -> Any:
        array = np.asarray(self, dtype=object)
        axes = range(array.ndim) if axis is None else np.atleast_1d(axis).tolist()
        lines = np.moveaxis(array, axes, range(-len(axes), 0))
        result = np.empty(lines.shape[: array.ndim - len(axes)], dtype=object)
        for place in np.ndindex(result.shape):
            result[place] = function(lines[place])
        return _wrapped(np.expand_dims(result, tuple(axes)) if keepdims else result)

    return method


def _dot(left: list[Any], right: list[Any]) -> Expr:
    """One flat sum, where numpy would nest as many sums as there are items."""
    for items, weights in ((left, right), (right, left)):
        if not any(isinstance(weight, Expr) for weight in weights):
            return total(items, weights)
    return total(map(operator.mul, left, right))


def _matmul(first: object, second: object) -> Any:
    a, b = np.asarray(first, dtype=object), np.asarray(second, dtype=object)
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


def _broadcastable(inputs: tuple[Any, ...]) -> list[Any]:
    arrays = [np.asarray(each, dtype=object) for each in inputs]
    try:
        np.broadcast_shapes(*(each.shape for each in arrays))
    except ValueError:
        shapes = " and ".join(str(each.shape) for each in arrays)
        raise InputError(f"arrays of the shapes {shapes} cannot be combined cell by cell") from None
    return arrays


def function_of_expressions(function: Callable[..., Any], args: Any, options: dict[str, Any]) -> Any:
    """numpy's `__array_function__`: `np.stack` and its kin give arrays that still compare cell by cell."""
    name, args = function.__name__, _plain(args)
    if name in _REDUCTIONS:
        return _REDUCTIONS[name](*args, **options)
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
    "sum": _reduction(total),
    **dict.fromkeys(("min", "amin"), _reduction(minimum)),
    **dict.fromkeys(("max", "amax"), _reduction(maximum)),
    "all": _reduction(all_of),
    "any": _reduction(any_of),
    "argmin": _reduction(arg_min),
    "argmax": _reduction(arg_max),
    "count_nonzero": _reduction(lambda items: total(elementwise(operator.ne, items, 0))),
}


class ExprArray(np.ndarray[Any, np.dtype[np.object_]]):
    """Comparisons give arrays of conditions, reductions give expressions, and an index may be a variable."""

    __pandas_priority__ = 100_000  # a DataFrame's own operators would ask for truth values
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
        return elementwise(lambda a, b: as_condition(a).implies(b), self, other)

    def is_in(self, values: Any) -> Any:
        domain = Domain.of(values)
        return elementwise(lambda item: as_expr(item).is_in(domain), self)

    def __getitem__(self, key: Any) -> Any:
        parts = key if isinstance(key, tuple) else (key,)
        varying = [isinstance(part, Expr | ExprArray) for part in parts]
        if not any(varying):
            return super().__getitem__(key)
        if any(isinstance(part, ExprArray) for part in parts):
            return elementwise(lambda *index: self[index], *parts)
        fixed = (slice(None) if varies else part for part, varies in zip(parts, varying, strict=True))
        rest = super().__getitem__(tuple(fixed))
        return element(rest, tuple(part for part in parts if isinstance(part, Expr)))
