"""Expression nodes, and the Python operators that build them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.domain import Domain
from hybrid_async.model.inputs import (
    Fractional,
    Unbuilt,
    is_fraction,
    leaves,
    scaling_advice,
    unwrapped,
    whole,
)

if TYPE_CHECKING:
    from hybrid_async.model.static_types import Operator

KINDS: dict[str, type[Expr]] = {}  # every node class, by the name that checkpoints store

_TRUTH_VALUE = (
    "a constraint has no truth value until it is solved. Write `a & b`, `a | b` and `~a` for and, or and "
    "not; `(a < x) & (x < b)` for `a < x < b`; `a.implies(b)` for `if`; `x.is_in(values)` for `in`; and "
    "minimum(), maximum(), all_of() and any_of() for Python's min, max, all and any"
)


_new = object.__new__


def _operator(ufunc: str, kind: str, *params: object, reflected: bool = False) -> Operator:
    """`ufunc` is numpy's name for it. A large model calls these millions of times, so the usual cases come first."""
    logical, linear = kind in ("and", "or", "xor"), kind in ("sum", "product")

    def method(self: Expr, other: Any) -> Any:
        if type(other) is int:
            other = _SMALL_CONSTANTS[other] if 0 <= other < _N_SMALL else Const(other)
        elif not issubclass(type(other), Expr):
            if isinstance(other, Unbuilt) or isinstance(unwrapped(other), np.ndarray | list | tuple):
                from hybrid_async.model.array import deferred, elementwise

                result = deferred(ufunc, other, self) if reflected else deferred(ufunc, self, other)
                return elementwise(lambda item: method(self, item), other) if result is None else result
            if linear and (isinstance(other, Fractional) or is_fraction(other)):
                from hybrid_async.model.decimals import LINEAR

                return LINEAR[ufunc](other, self) if reflected else LINEAR[ufunc](self, other)
            other = as_expr(other)
        if logical:
            self, other = as_condition(self), as_condition(other)
        node = _new(KINDS[kind])
        node.args, node.params = (other, self) if reflected else (self, other), params
        return node

    return method  # type: ignore[return-value]  # as it is once it is bound


def _both_ways(ufunc: str, kind: str, *params: object) -> tuple[Operator, Operator]:
    return _operator(ufunc, kind, *params), _operator(ufunc, kind, *params, reflected=True)


class Expr:
    """An immutable integer expression: a kind, sub-expressions, and plain-data parameters.

    `type(e)(e.args, *e.params)` rebuilds any node but a leaf.
    """

    __slots__ = ("args", "params")
    __pandas_priority__ = 100_000  # makes a Series defer to the reflected operators below
    kind: ClassVar[str]

    def __init__(self, args: tuple[Expr, ...], *params: Any) -> None:
        self.args = args
        self.params = params

    def __init_subclass__(cls, kind: str = "") -> None:
        if kind:
            cls.kind = kind
            KINDS[kind] = cls

    def evaluate(self, values: Sequence[int]) -> int | None:
        """The value, given those of `args`; None where it is undefined."""
        raise NotImplementedError

    def evaluate_partial(self, values: Sequence[int | None]) -> int | None:
        """The value when some argument is undefined."""
        return None

    @property
    def is_boolean(self) -> bool:
        return False

    def text(self, args: Sequence[str]) -> str:
        return f"{self.kind}({', '.join(args)})"

    def __repr__(self) -> str:
        return describe(self)

    def __reduce__(self) -> tuple[object, ...]:
        from hybrid_async.model.pickling import flattened, rebuilt_root

        return rebuilt_root, flattened([self])

    def __copy__(self) -> Expr:
        return self

    def __deepcopy__(self, memo: object) -> Expr:
        """It never changes, so a model's copy shares it, and the user's variables serve for both."""
        return self

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        from hybrid_async.model.array import ufunc_of_expressions

        return ufunc_of_expressions(ufunc, method, *inputs, **options)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        from hybrid_async.model.array import function_of_expressions

        return function_of_expressions(function, args, options)

    def __bool__(self) -> bool:
        raise TypeError(_TRUTH_VALUE)

    def __index__(self) -> int:
        raise TypeError(f"{self!r} has no value yet. To index a list by it, write element(items, index)")

    __hash__ = object.__hash__
    __eq__, __ne__ = _operator("equal", "comparison", "=="), _operator("not_equal", "comparison", "!=")  # type: ignore[assignment]
    __le__, __lt__ = _operator("less_equal", "comparison", "<="), _operator("less", "comparison", "<")
    __ge__, __gt__ = _operator("greater_equal", "comparison", ">="), _operator("greater", "comparison", ">")
    __add__, __radd__ = _both_ways("add", "sum", (1, 1))
    __sub__, __rsub__ = _both_ways("subtract", "sum", (1, -1))
    __mul__, __rmul__ = _both_ways("multiply", "product")
    __floordiv__, __rfloordiv__ = _both_ways("floor_divide", "quotient", True)
    __mod__, __rmod__ = _both_ways("remainder", "remainder", True)
    __pow__, __rpow__ = _both_ways("power", "power")
    __and__ = __rand__ = _operator("bitwise_and", "and")
    __or__ = __ror__ = _operator("bitwise_or", "or")
    __xor__ = __rxor__ = _operator("bitwise_xor", "xor")

    def __truediv__(self, other: object) -> Expr:
        raise TypeError("values are integers: write // to divide")

    __rtruediv__ = __truediv__

    def __neg__(self) -> Expr:
        return KINDS["sum"]((self,), (-1,))

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return KINDS["abs"]((self,))

    def __invert__(self) -> Expr:
        return KINDS["not"]((as_condition(self),))

    if TYPE_CHECKING:
        implies: Operator
    else:

        def implies(self, other: object) -> object:
            """An array of conditions gives an array."""
            return ~self | other

    def is_in(self, values: Iterable[int]) -> Expr:
        return KINDS["member"]((self,), Domain.of(values))


Operand: TypeAlias = Expr | int | np.integer[Any] | np.bool_


class Condition(Expr):
    """An expression that is 1 where it holds and 0 elsewhere, also where an argument is undefined."""

    __slots__ = ()

    @property
    def is_boolean(self) -> bool:
        return True

    def evaluate_partial(self, values: Sequence[int | None]) -> int | None:
        return 0


class Bounded(Expr):
    """An expression that is always defined, and whose bounds are known."""

    __slots__ = ("lo", "hi")
    lo: int
    hi: int

    @property
    def is_boolean(self) -> bool:
        return self.lo >= 0 and self.hi <= 1


class Const(Bounded, kind="const"):
    __slots__ = ()

    def __init__(self, value: int) -> None:
        self.args = self.params = ()
        self.lo = self.hi = value

    def evaluate(self, values: Sequence[int]) -> int:
        return self.lo

    def text(self, args: Sequence[str]) -> str:
        return str(self.lo)

    def __reduce__(self) -> tuple[object, ...]:
        return Const, (self.lo,)


_N_SMALL = 256
_SMALL_CONSTANTS = [Const(value) for value in range(_N_SMALL)]


class Variable(Bounded, kind="variable"):
    """A decision variable: `index` is its place among its model's variables."""

    __slots__ = ("index", "name", "domain")

    def __init__(self, index: int, name: str, domain: Domain) -> None:
        self.args = self.params = ()
        self.index, self.name, self.domain = index, name, domain
        self.lo, self.hi = domain.intervals[0][0], domain.intervals[-1][1]

    def text(self, args: Sequence[str]) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, ...]:
        return Variable, (self.index, self.name, self.domain)


class Global(Expr):
    """A function, or with `Condition` a constraint, that can be restated in simpler expressions."""

    __slots__ = ()

    def decompose(self, args: Sequence[Bounded]) -> Operand:
        """An equal expression over `args`, which stand for this node's own. It adds no variable."""
        raise NotImplementedError


def as_expr(value: object) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, int | np.integer | np.bool_):
        return Const(int(value))
    if isinstance(value, np.ndarray) and not value.ndim:
        return as_expr(value.item())
    if (number := whole(value)) is not None:
        return Const(number)
    if isinstance(value, Fractional):
        raise value.refusal()
    raise InputError(f"expected an integer or an expression, not {value!r}{scaling_advice(value)}")


def as_condition(value: object) -> Expr:
    if isinstance(value, Condition):
        return value
    expr = as_expr(value)
    if not expr.is_boolean:
        raise InputError(f"{expr!r} is a number, not a condition: compare it with something")
    return expr if isinstance(expr, (Bounded, Condition)) else KINDS["comparison"]((expr, Const(1)), "==")


def as_exprs(items: object) -> tuple[Expr, ...]:
    """Items whose order plays no part."""
    return only_expressions(items) or tuple(map(as_expr, leaves(items)))


def as_sequence(items: object) -> tuple[Expr, ...]:
    """Items whose order matters."""
    return only_expressions(items) or tuple(map(as_expr, leaves(items, ordered=True)))


def only_expressions(items: Any) -> tuple[Expr, ...]:
    """The items of a list, a tuple or a vector that holds nothing but expressions; else none. It is the quick case."""
    if type(items) not in (list, tuple):
        if not isinstance(items, np.ndarray) or items.ndim != 1:
            return ()
        items = items.tolist()
    for item in items:
        if not isinstance(item, Expr):
            return ()
    return tuple(items)


def bottom_up(
    root: Expr,
    done: Callable[[Expr], bool],
    inputs: Callable[[Expr], Iterable[Expr]] = operator.attrgetter("args"),
) -> Iterator[Expr]:
    """Nodes after their inputs, without recursion. The caller makes each one `done` as it comes."""
    stack = [root]
    while stack:
        node = stack[-1]
        if done(node):
            stack.pop()
        elif waiting := [arg for arg in inputs(node) if not done(arg)]:
            stack += reversed(waiting)
        else:
            yield stack.pop()


def describe(expr: Expr, depth: int = 6, name_of: Callable[[Variable], str] | None = None) -> str:
    """An expression as a short line of text."""
    if name_of and isinstance(expr, Variable):
        return name_of(expr)
    if depth == 0 and expr.args:
        return "…"
    args = [describe(arg, depth - 1, name_of) for arg in expr.args[:12]]
    text = expr.text(args + ["…"] * (len(expr.args) > 12))
    return text if len(text) <= 100 else text[:99] + "…"


def bracketed(text: str) -> str:
    return (
        f"({text})"
        if " " in text and not (text.endswith(")") and text.split("(")[0].isidentifier())
        else text
    )


RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
}
