"""FlatZinc's integer and Boolean builtins. `meanings.py` has the operations that they name."""

from collections.abc import Sequence

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.program import Builtin
from hybrid_async.model.arithmetic import Sum, maximum, truncated_quotient
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Bounded, Const, Expr


def same_length(*arrays: Sequence[object]) -> None:
    if len({len(array) for array in arrays}) > 1:
        raise InputError(f"the arrays must have one length, not {' and '.join(str(len(a)) for a in arrays)}")


def shifted(expr: Expr, offset: int) -> Expr:
    if isinstance(expr, Const):
        return Const(expr.lo + offset)
    return Sum((expr, Const(offset)), (1, 1)) if offset else expr


def _power(base: Expr, exponent: Expr) -> Expr:
    if isinstance(exponent, Bounded) and exponent.lo >= 0:
        return base**exponent
    # A negative exponent gives 1 div base ** -exponent, which depends on the exponent's parity alone.
    return truncated_quotient(base ** maximum(exponent, 0), base ** ((exponent < 0) * (2 - exponent % 2)))


def lookup(indices: Sequence[Expr], index_sets: Sequence[Domain], cells: list[Expr]) -> Expr:
    """The cell at the indices, in an array with these index sets."""
    places = (
        shifted(index, -each.lo if each else 0) for index, each in zip(indices, index_sets, strict=True)
    )
    shape = tuple(each.size for each in index_sets)
    return Element((*places, *cells), shape, all(cell.is_boolean for cell in cells))


def _applied(signature: str, function: str, result: int | None = None) -> Builtin:
    return Builtin(signature, "apply", result, function=function)


_RELATIONS = {"eq": "==", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}

# With one more argument, these are their own reified forms.
CONNECTIVES = {
    **{f"bool_{name}": _applied("bb", name) for name in ("and", "or", "xor")},
    **{f"array_bool_{name}": _applied("B", name) for name in ("and", "or", "xor")},
}

BUILTINS = {
    **CONNECTIVES,
    **{f"int_{name}": _applied("vv", sign) for name, sign in _RELATIONS.items()},
    **{f"bool_{name}": _applied("bb", sign) for name, sign in _RELATIONS.items()},
    **{f"int_lin_{name}": Builtin("IVi", "linear", function=sign) for name, sign in _RELATIONS.items()},
    **{f"bool_lin_{name}": Builtin("IBi", "linear", function=sign) for name, sign in _RELATIONS.items()},
    "bool_lin_eq": Builtin("IBv", "weighted sum", 2),
    "bool_clause": Builtin("BB", "clause"),
    "bool_not": _applied("bb", "not", 1),
    "bool2int": Builtin("bv", "same", 1),
    "set_in": Builtin("vs", "member"),
    "int_abs": _applied("vv", "abs", 1),
    "int_plus": Builtin("vvv", "plus", 2),
    "int_times": _applied("vvv", "*", 2),
    "int_div": _applied("vvv", "div", 2),
    "int_mod": _applied("vvv", "mod", 2),
    "int_pow": Builtin("vvv", _power, 2),
    "int_pow_fixed": Builtin("vvv", _power, 2),
    "int_min": _applied("vvv", "minimum", 2),
    "int_max": _applied("vvv", "maximum", 2),
    "array_int_minimum": _applied("vV", "minimum", 0),
    "array_int_maximum": _applied("vV", "maximum", 0),
    "array_int_element": Builtin("vVv", "element", 2),
    "array_bool_element": Builtin("vBb", "element", 2),
    "array_var_int_element": Builtin("vVv", "element", 2),
    "array_var_bool_element": Builtin("vBb", "element", 2),
    "array_var_int_element_nonshifted": Builtin("vVv", "element", 2),
    "array_var_bool_element_nonshifted": Builtin("vBb", "element", 2),
}

LINEAR_FUNCTION = Builtin("IViv", "weighted sum", 3)  # an equation, solved for one of its variables
