"""Finds a constraint's meaning by its name, deriving the `_reif` and `_imp` forms."""

from functools import lru_cache

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.arguments import NO_FLOATS
from hybrid_async.formats.flatzinc.builtins import BUILTINS, CONNECTIVES
from hybrid_async.formats.flatzinc.global_constraints import GLOBALS
from hybrid_async.formats.flatzinc.program import Builtin
from hybrid_async.formats.text import quoted

_KNOWN = BUILTINS | GLOBALS


@lru_cache(maxsize=1024)
def builtin_named(name: str, arity: int) -> Builtin:
    stem, _, suffix = name.rpartition("_")
    if name in CONNECTIVES and arity > len(CONNECTIVES[name].signature):
        builtin = _reified(CONNECTIVES[name])
    elif name in _KNOWN:
        builtin = _KNOWN[name]
    elif stem in _KNOWN and suffix in ("reif", "imp"):
        builtin = _reified(_KNOWN[stem]) if suffix == "reif" else _implied(_KNOWN[stem])
    elif "float" in name:
        raise InputError(f"the constraint {quoted(name)} is on floats, and {NO_FLOATS}")
    else:
        raise InputError(
            f"the constraint {quoted(name)} is not supported. If the file was flattened for another solver, "
            "give the MiniZinc model instead"
        )
    if arity != len(builtin.signature):
        raise InputError(f"{name} takes {len(builtin.signature)} arguments, not {arity}")
    return builtin


def _reified(builtin: Builtin) -> Builtin:
    return Builtin(builtin.signature + "b", "reified", len(builtin.signature), inner=builtin)


def _implied(builtin: Builtin) -> Builtin:
    return Builtin(builtin.signature + "b", "implied", inner=builtin)
