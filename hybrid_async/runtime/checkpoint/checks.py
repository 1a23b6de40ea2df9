"""Typed access to what was read. The kernel trusts its input, so nothing reaches it unchecked."""

from __future__ import annotations

import json
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from hybrid_async.model.domain import LIMIT
from hybrid_async.runtime.checkpoint.archive import Member, require

T = TypeVar("T")


class Members(Protocol):
    def __getitem__(self, name: str, /) -> Member: ...


def document(members: Members, name: str) -> Any:
    return json.loads(typed(members[name], bytes, name))


def typed(value: Any, kind: type[T], what: str) -> T:
    require(type(value) is kind, what)
    return value  # type: ignore[no-any-return]


def integer(value: Any, what: str, lo: int = 0, hi: float = LIMIT) -> int:
    require(type(value) is int and lo <= value <= hi, what)
    return int(value)


def array(members: Members, name: str, kind: str, *shape: int | None) -> NDArray[Any]:
    """A member with this numpy kind and shape. None is any length."""
    found: NDArray[Any] = typed(members[name], np.ndarray, name)
    require(found.dtype.kind == kind and found.dtype.itemsize <= 8 and found.ndim == len(shape), name)
    require(all(size in (None, actual) for size, actual in zip(shape, found.shape, strict=True)), name)
    return found


def integers(
    members: Members, name: str, *shape: int | None, lo: Any = -LIMIT, hi: Any = LIMIT
) -> NDArray[np.int64]:
    """The bounds may be arrays, with an entry for each place of the last axis."""
    found = np.ascontiguousarray(array(members, name, "i", *shape), np.int64)
    require(np.all(found >= lo) and np.all(found <= hi), name)
    return found
