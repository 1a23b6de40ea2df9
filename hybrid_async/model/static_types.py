"""What a type checker is told of expressions and their arrays. Nothing here runs.

An array's parameter is what one index gives: a vector is `ExprArray[Expr]`, and a matrix `ExprArray[ExprArray[Expr]]`.
Where numpy's rules decide the number of dimensions, it is `Any`.
"""

# mypy: disable-error-code="override, overload-overlap, empty-body, no-overload-impl, misc"

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, Protocol, Self, TypeAlias, TypeVar, overload

import numpy as np

from hybrid_async.model.expression import Expr

Item = TypeVar("Item")
Inner = TypeVar("Inner")
Index: TypeAlias = int | np.integer[Any] | Expr
Scalar: TypeAlias = Expr | float | Decimal | Fraction | np.number[Any] | np.bool_


class Operator(Protocol):
    """A binary operator of an expression."""

    @overload
    def __call__(self, other: Scalar, /) -> Expr: ...
    @overload
    def __call__(self, other: ExprArray[Item], /) -> ExprArray[Item]: ...
    @overload
    def __call__(self, other: Sequence[Scalar], /) -> ExprArray[Expr]: ...
    @overload
    def __call__(self, other: Iterable[Any], /) -> ExprArray[Any]: ...


class ExprArray(np.ndarray[Any, np.dtype[np.object_]], Generic[Item]):
    @overload
    def __getitem__(self, key: Index) -> Item: ...
    @overload
    def __getitem__(self, key: tuple[()]) -> Any: ...  # numpy's tuples of any length stop here
    @overload
    def __getitem__(self: ExprArray[ExprArray[Inner]], key: tuple[Index, Index]) -> Inner: ...
    @overload
    def __getitem__(
        self: ExprArray[ExprArray[ExprArray[Inner]]], key: tuple[Index, Index, Index]
    ) -> Inner: ...
    @overload
    def __getitem__(
        self: ExprArray[ExprArray[ExprArray[ExprArray[Inner]]]], key: tuple[Index, Index, Index, Index]
    ) -> Inner: ...
    @overload
    def __getitem__(
        self,
        key: tuple[Index, slice]
        | tuple[slice, Index]
        | tuple[Index, slice, slice]
        | tuple[slice, Index, slice]
        | tuple[slice, slice, Index],
    ) -> Item: ...
    @overload
    def __getitem__(
        self: ExprArray[ExprArray[Inner]],
        key: tuple[Index, Index, slice] | tuple[Index, slice, Index] | tuple[slice, Index, Index],
    ) -> Inner: ...
    @overload
    def __getitem__(self, key: slice | tuple[slice, ...] | list[int]) -> Self: ...
    @overload
    def __getitem__(self, key: object) -> Any: ...

    def __iter__(self) -> Iterator[Item]: ...
    def __hash__(self) -> int: ...

    @overload
    def __add__(self, other: Scalar | Sequence[Scalar] | ExprArray[Expr] | ExprArray[Item]) -> Self: ...
    @overload
    def __add__(self: ExprArray[Expr], other: ExprArray[Inner]) -> ExprArray[Inner]: ...
    @overload
    def __add__(self, other: Iterable[Any]) -> ExprArray[Any]: ...

    __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __pow__ = __rpow__ = __add__  # type: ignore[assignment]
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __add__  # type: ignore[assignment]
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = implies = __add__  # type: ignore[assignment]
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __add__  # type: ignore[assignment]

    def __neg__(self) -> Self: ...
    def __abs__(self) -> Self: ...
    def __invert__(self) -> Self: ...
    def is_in(self, values: Iterable[int]) -> Self: ...

    @overload
    def __matmul__(self: ExprArray[Expr], other: Sequence[Scalar] | ExprArray[Expr]) -> Expr: ...
    @overload
    def __matmul__(self, other: Iterable[Any]) -> Any: ...

    __rmatmul__ = dot = __matmul__  # type: ignore[assignment]

    @overload
    def sum(self, axis: None = None) -> Expr: ...
    @overload
    def sum(self, axis: int) -> Item: ...
    @overload
    def sum(self, axis: int | Sequence[int] | None = None, *, keepdims: bool = False) -> Any: ...

    min = max = all = any = argmin = argmax = sum  # type: ignore[assignment]

    def ravel(self, order: str | None = "C") -> ExprArray[Expr]: ...
    def flatten(self, order: str | None = "C") -> ExprArray[Expr]: ...
    def reshape(self, *shape: int | Sequence[int], order: str | None = "C") -> ExprArray[Any]: ...


Vector: TypeAlias = ExprArray[Expr]
Matrix: TypeAlias = ExprArray[Vector]
