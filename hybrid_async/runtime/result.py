"""What a run has done so far, and how it ended."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from hybrid_async.runtime import looks

if TYPE_CHECKING:  # a run that is interrupted while numpy loads still has a result
    from hybrid_async.runtime.solution import Solution

Status = Literal["satisfiable", "unsatisfiable", "optimal", "unknown"]


class WorkerStats(NamedTuple):
    activity: str  # empty while it has nothing to do
    leased: int
    individuals: int


class SearchStats(NamedTuple):
    name: str
    share: float  # of all the work, from 0 to 1
    solutions: int  # that were new, or better
    bounds: int  # how often it raised the bound
    conflicts: int
    seconds: float  # that the workers spent on it, added up
    preference: str  # off, normal or favoured


class Share(NamedTuple):
    """A constraint's part of a run, each from 0 to 1."""

    name: str
    time: float  # of all the workers'
    prunings: float  # of those that are due to some constraint
    conflicts: float  # likewise
    n_parts: int = 0  # that have had a count
    parts: tuple[Any, ...] = ()  # the first few, each a `Share`

    def to_dict(self) -> dict[str, Any]:
        _, file, line = getattr(self.name, "_origin", None) or (None, None, None)
        parts = [dict(zip(self._fields[:4], part, strict=False)) for part in self.parts]
        return self._asdict() | {"name": str(self.name), "file": file, "line": line, "parts": parts}


class Profile(NamedTuple):
    outlook: str  # where the run stands, in a sentence
    constraints: tuple[Share, ...]  # as the user wrote them, with the most time first

    def to_dict(self) -> dict[str, Any]:
        return {"outlook": self.outlook, "constraints": [each.to_dict() for each in self.constraints]}


@dataclass(frozen=True)
class Stats:
    """A snapshot, as of the last committed slices."""

    state: str  # starting, running, paused or finished
    strategy: str
    seconds: float = 0.0
    population: int = 1
    peak_population: int = 1
    individuals: int = 0
    moves: int = 0
    solutions: int = 0
    best_eval: int | None = None
    recent_eval: int | None = None
    objective: float | None = None  # an int, as is the bound, unless it has decimal coefficients
    bound: float | None = None
    closed: float = 0.0  # the share of the search space, from 0 to 1
    last_step: str = ""  # in words, while the run is paced or stepped
    workers: tuple[WorkerStats, ...] = ()
    conflicts: int = 0  # that the learner has learnt from
    searches: tuple[SearchStats, ...] = ()
    objectives: tuple[float, ...] = ()

    @property
    def gap(self) -> float | None:
        """Between the objective and its bound, as a share of the objective."""
        if self.objective is None or self.bound is None:
            return None
        distance = abs(self.objective - self.bound)
        return distance / abs(self.objective) if self.objective else math.inf if distance else 0.0


class Core(list[Any]):
    """Its members are told by identity, since `==` on conditions makes another."""

    def __contains__(self, condition: object) -> bool:
        return any(each is condition for each in self)


@dataclass(frozen=True, repr=False)
class Result:
    status: Status
    complete: bool
    stopped_by: str  # goal, exhausted, gap, time-limit, iteration-limit or interrupt
    solution_count: int
    solution: Solution | None
    objective: float | None  # an int, as is the bound, unless it has decimal coefficients
    bound: float | None
    best_point: Solution | None  # where there is no solution: the point nearest to being one
    violated: list[str]  # the names of the constraints that `solution`, or else `best_point`, violates
    best_eval: int | None
    individuals: int
    moves: int
    peak_population: int
    setup_seconds: float
    seconds: float
    solutions: Sequence[Solution] = field(repr=False, compare=False)
    conflicts: int = 0
    # By variable, the least and greatest value that a reader assumed; None for an end that it did not.
    assumed_bounds: dict[str, list[int | None]] = field(default_factory=dict)
    searches: tuple[SearchStats, ...] = field(default=(), compare=False)
    objectives: list[float] = field(default_factory=list)  # `objective`, and then the later ones
    core: list[Any] = field(default_factory=list, compare=False)  # some assumptions that cannot all hold
    assumed: list[Any] = field(default_factory=list, compare=False)  # all of them
    profile: Profile | None = field(default=None, compare=False)  # if it was asked for

    def __repr__(self) -> str:
        return looks.as_text(self._summary())

    def _repr_html_(self) -> str:
        return looks.as_html(self._summary())

    def _summary(self) -> list[tuple[str, str]]:
        rows = [
            (
                "status",
                f"{self.status}, stopped by {self.stopped_by}"
                if self.stopped_by not in ("goal", "exhausted")
                else self.status,
            )
        ]
        if self.assumed_bounds:
            rows.append(("assumed bounds", looks.listed(self.assumed_bounds)))
        if self.objectives:
            rows.append(("objective" + "s" * (len(self.objectives) > 1), looks.listed(self.objectives)))
        if self.bound is not None and self.status != "optimal":
            rows.append(("bound", str(self.bound)))
        if self.solution_count > 1:
            rows.append(("solutions", f"{self.solution_count:,}"))
        if self.core:
            rows.append(("core", looks.listed(self.core)))
        if self.solution is not None:
            rows.append(("solution", looks.assignments(self.solution)))
            rows += [("violated", looks.listed(self.violated))] * bool(self.violated)
        return [*rows, ("seconds", f"{self.setup_seconds + self.seconds:.3f}")]

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: everything but `solutions`, `core` and `assumed`, and `profile` only if it is there."""
        left_out = ("solutions", "core", "assumed", "profile")
        items = ((name, value) for name, value in vars(self).items() if name not in left_out)
        fields = {name: dict(value) if isinstance(value, Mapping) else value for name, value in items}
        searches = [search._asdict() for search in self.searches]
        fields |= {"violated": list(map(str, self.violated)), "searches": searches}
        return fields | ({"profile": self.profile.to_dict()} if self.profile else {})


def unstarted(stopped_by: str, setup_seconds: float) -> Result:
    """The result of a run that was stopped while the model was being read or lowered."""
    return Result(
        "unknown", False, stopped_by, 0, None, None, None, None, [], None, 0, 0, 1, setup_seconds, 0.0, ()
    )
