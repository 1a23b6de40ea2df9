"""Importing this makes "hybrid_async" one of CPMpy's solvers. See docs/cpmpy.md."""

from typing import Any

_OLDEST = (1, 1)  # before it, CPMpy gave tasks of no duration another meaning
_ADVICE = "pip install 'hybrid-async[cpmpy]'"

try:
    import cpmpy
except ModuleNotFoundError as error:
    if error.name != "cpmpy":
        raise
    raise ModuleNotFoundError(f"the CPMpy back end needs CPMpy: {_ADVICE}", name="cpmpy") from None

if tuple(map(int, cpmpy.__version__.split(".")[:2])) < _OLDEST:
    raise ImportError(f"CPMpy {cpmpy.__version__} is too old for this back end: {_ADVICE}")

from hybrid_async.cpmpy.solver import NAME, CPM_hybrid_async  # noqa: E402

__all__ = ["CPM_hybrid_async"]


def _register() -> None:
    """CPMpy has no hook for this, but finds every solver through one method. Its default stays the first."""
    others = cpmpy.SolverLookup.base_solvers

    def base_solvers(_: type) -> list[tuple[str, Any]]:
        return [*(each for each in others() if each[0] != NAME), (NAME, CPM_hybrid_async)]

    cpmpy.SolverLookup.base_solvers = classmethod(base_solvers)


_register()
