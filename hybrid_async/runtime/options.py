"""The options of a run, checked once."""

from __future__ import annotations

import importlib.util
import math
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypedDict

from hybrid_async.errors import InputError, unknown_name
from hybrid_async.runtime.checkpoint.paths import check_target
from hybrid_async.scalars import plain_number
from hybrid_async.strategies.strategy import StrategySpec

if TYPE_CHECKING:
    from hybrid_async.model.expression import Expr

MOST_WORKERS = 256
LOCAL_CLUSTER = "local"
DEFAULT_MAX_POPULATION = 1_000_000
OUR_NAMES = {  # of what CP-SAT and CPMpy call these
    "assumptions": "assume",
    "display": "on_solution",
    "enumerate_all_solutions": "all_solutions",
    "log_search_progress": "log",
    "max_time_in_seconds": "time_limit",
    "num_workers": "workers",
    "random_seed": "seed",
    "relative_gap_limit": "gap",
    "solution_limit": "solutions",
}


class Keywords(TypedDict, total=False):
    """What `solve` and `Solver` take: docs/api.md describes each."""

    strategy: StrategySpec
    all_solutions: bool
    solutions: int | None
    keep_solutions: bool
    time_limit: float | None
    iterations: int | None
    workers: int | None
    seed: int
    max_population: int | None
    max_csp: bool
    diverse: bool
    pairwise: bool
    presolve: bool
    verify: bool
    output: str | os.PathLike[str] | None
    checkpoint: str | os.PathLike[str] | None
    checkpoint_every: float | None
    resume: str | os.PathLike[str] | None
    cluster: str | None
    hint: Mapping[Any, Any] | str | os.PathLike[str] | None
    assume: Iterable[object] | Expr | None
    gap: float | None
    log: bool
    profile: bool


@dataclass(frozen=True, kw_only=True)
class Options:
    strategy: StrategySpec = "auto"
    all_solutions: bool = False
    solutions: int | None = None
    keep_solutions: bool = True
    time_limit: float | None = None
    iterations: int | None = None
    workers: int | None = None
    seed: int = 0
    max_population: int | None = None
    max_csp: bool = False
    diverse: bool = False
    pairwise: bool = False
    presolve: bool = True
    verify: bool = False
    output: str | os.PathLike[str] | None = None
    checkpoint: str | os.PathLike[str] | None = None
    checkpoint_every: float | None = None
    resume: str | os.PathLike[str] | None = None
    cluster: str | None = None
    hint: Mapping[Any, Any] | str | os.PathLike[str] | None = field(default=None, compare=False)
    assume: Any = field(default=None, compare=False)  # a flat list, once checked
    gap: float | None = None
    log: bool = False
    profile: bool = False

    @property
    def lowering(self) -> dict[str, bool]:
        """Those that decide what the model is lowered to."""
        return {"max_csp": self.max_csp, "pairwise": self.pairwise, "presolve": self.presolve}

    def __post_init__(self) -> None:
        for name in ("solutions", "iterations", "max_population"):
            self._set(name, check_count(name, getattr(self, name)))
        self._set("workers", check_count("workers", self.workers, MOST_WORKERS))
        for name in (
            "all_solutions",
            "keep_solutions",
            "max_csp",
            "diverse",
            "pairwise",
            "presolve",
            "verify",
            "log",
            "profile",
        ):
            if (flag := plain_number(getattr(self, name))) not in (0, 1, None):
                raise InputError(f"{name} must be True or False, not {flag!r}")
            self._set(name, bool(flag))
        for name in ("seed", "time_limit", "checkpoint_every", "gap"):
            self._set(name, plain_number(getattr(self, name)))
        if not isinstance(self.seed, int):
            raise InputError(f"seed must be a whole number, not {self.seed!r}")
        limit = self.time_limit
        if limit is not None and (type(limit) not in (int, float) or math.isnan(limit) or limit < 0):
            raise InputError(f"time_limit must be a number of seconds, zero or more, not {limit!r}")
        if (gap := self.gap) is not None:
            if type(gap) not in (int, float) or not 0 <= gap < math.inf:
                raise InputError(f"gap must be a share of the objective, such as 0.01 for 1%, not {gap!r}")
            if self.all_solutions:
                raise InputError("a gap stops short of the optimum, so it cannot go with all solutions")
        if self.assume is not None:
            from hybrid_async.model.inputs import leaves

            if isinstance(self.assume, Mapping):
                raise InputError(
                    "assume takes conditions, not a dict: write [x == value for x, value in d.items()]"
                )
            self._set("assume", list(leaves(self.assume)))
            for name in (each for each in self.assume if isinstance(each, str)):
                raise InputError(
                    f"assume takes conditions, not names: write model.variable({name!r}) == value"
                )
            if self.assume and self.max_csp:
                raise InputError("max_csp makes every condition soft, so nothing can be assumed with it")
        if self.diverse and self.solutions is None:
            raise InputError("diverse solutions need a number of them: give `solutions` too")
        if self.output is not None:
            from hybrid_async.formats.writers import check_writable

            check_writable(self.output)
        if self.checkpoint is not None:
            check_target(self.checkpoint, self.output)
        if (every := self.checkpoint_every) is not None:
            if not (isinstance(every, int | float) and 0 < every < math.inf):
                raise InputError(f"checkpoint_every must be a positive number of seconds, not {every!r}")
            if self.checkpoint is None and self.resume is None:
                raise InputError("checkpoint_every needs a file to save to: give `checkpoint` too")
        if self.cluster is not None:
            _check_cluster(self.cluster)

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)


def unknown_option(name: str) -> InputError:
    if name == "on_solution":
        return InputError("on_solution is for solve(). With a Solver: async for each in solver.solutions()")
    if name in OUR_NAMES:
        return InputError(f"unknown option {name!r}; did you mean {OUR_NAMES[name]!r}?")
    return unknown_name("option", name, Options.__dataclass_fields__)


def _check_cluster(address: object) -> None:
    if address != LOCAL_CLUSTER and not re.fullmatch(r"((tcp|tls)://)?[^\s/]+:[0-9]{1,5}", str(address)):
        raise InputError(
            f"cluster must be 'local' or a scheduler's address, tcp://HOST:PORT, not {address!r}"
        )
    if not importlib.util.find_spec("distributed"):
        raise InputError("a cluster needs Dask: pip install 'hybrid-async[cluster]'")


def check_count(name: str, value: object, most: int = 2**60) -> Any:
    """The count as an int, or None."""
    count = plain_number(value)
    if count is not None and (type(count) is not int or not 1 <= count <= most):
        bound = f"from 1 to {most}" if most < 2**60 else "from 1 up"
        raise InputError(f"{name} must be a whole number {bound}, not {value!r}")
    return count


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def default_workers() -> int:
    return min(cores(), 8)
