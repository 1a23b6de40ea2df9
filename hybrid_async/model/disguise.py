"""A numpy array whose cells are filled in when they are first needed.

numpy reads the memory of any subclass of `ndarray` without asking it, as in `np.asarray`, so a subclass cannot wait.
And an object that only imitates an array is refused by compiled code, such as pandas'. So this is a real array
under a class that has the same layout but leaves `ndarray` out of its method resolution order. Nothing takes it for
an array without asking it first: for an attribute, through an operator, or by `isinstance`, which reads `__class__`.
Whatever is asked, it fills its cells, takes its own class back, and is an ordinary array from then on.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hybrid_async.model.batch import BUILDING, Batch
from hybrid_async.model.inputs import Unbuilt

_set_class = vars(object)["__class__"].__set__
# With these numpy would make a plain view. Without them it calls `__array__`, and `np.asanyarray` keeps the class.
_WITHHELD = ("__array_struct__", "__array_interface__")
_NOT_FORWARDED = (
    "__new__",
    "__init__",
    "__class_getitem__",
    "__getattribute__",
    "__array_finalize__",
    "__buffer__",
)


class _Disguising(type):
    def mro(cls) -> list[type]:
        return [cls, Unbuilt, object]


def revealed(array: Any) -> Any:
    """The same object, and if it was disguised, now with its cells and its own class."""
    if issubclass(type(array), Unbuilt):
        with BUILDING:
            if issubclass(type(array), Unbuilt):
                array._memory[...] = array._batch.cells()
                _set_class(array, type(array).__base__)
                del array._memory, array._batch
    return array


def disguiser(kind: type[np.ndarray[Any, Any]], kept: dict[str, Any]) -> Callable[..., Any]:
    """Makes arrays of this class from batches. `kept` are the members that cope with one that has no cells yet."""
    alias = type(kind.__name__, (kind,), {"__slots__": ()})

    def reported_class(self: Any) -> type:
        """`isinstance` ignores an answer that is by then the object's own type."""
        revealed(self)
        return alias

    special = {name for base in kind.__mro__[:-1] for name in vars(base) if name.startswith("__")}
    forwarded = [name for name in special if callable(getattr(kind, name)) and name not in _NOT_FORWARDED]
    members = {name: _forwarding(name) for name in (*forwarded, "__setattr__", "__dir__")}
    members |= {name: _of_shape(name) for name in ("shape", "ndim", "size", "dtype")}
    members |= {"__slots__": (), "__getattr__": _attribute, "__array__": _as_array}
    # `len` must reveal it: numpy's shuffle asks that, and then swaps views of rows unless it sees an array.
    members |= {"__class__": property(reported_class)}
    disguise = _Disguising(kind.__name__, (kind,), members | kept)

    def disguised(batch: Batch, *operands: Any) -> Any:
        """It is laid out in memory as numpy lays out a result of these operands, cell by cell."""
        memory = _result_of(operands) if operands else np.empty(batch.shape, object)
        array: Any = memory.view(kind)
        array._memory, array._batch = memory, batch
        _set_class(array, disguise)
        return array

    return disguised


def _result_of(operands: Sequence[Any]) -> Any:
    with BUILDING:
        arrays = [np.asarray(each._memory if issubclass(type(each), Unbuilt) else each) for each in operands]
    kinds: Any = [*[each.dtype for each in arrays], object]
    return np.nditer([*arrays, None], ["refs_ok"], op_dtypes=kinds).operands[-1]


def _forwarding(name: str) -> Any:
    return lambda self, *args, **options: getattr(revealed(self), name)(*args, **options)


def _of_shape(name: str) -> property:
    def read(self: Any) -> Any:
        with BUILDING:
            return getattr(getattr(self, "_memory", self), name)

    return property(read)


def _attribute(self: Any, name: str) -> Any:
    if name in _WITHHELD:
        raise AttributeError(name)
    return getattr(revealed(self), name)


def _as_array(self: Any, dtype: Any = None, copy: bool | None = None) -> Any:
    return np.array(revealed(self), dtype, copy=copy, subok=True)
