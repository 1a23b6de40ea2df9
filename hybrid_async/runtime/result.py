"""What a run has done so far, and how it ended."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:  # a run that is interrupted while numpy loads still has a result
    from hybrid_async.runtime.solution import Solution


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
    objective: int | None = None
    bound: int | None = None
    closed: float = 0.0  # the share of the search space, from 0 to 1
    last_step: str = ""  # in words, while the run is paced or stepped
    workers: tuple[WorkerStats, ...] = ()
    conflicts: int = 0  # that the learner has learnt from
    searches: tuple[SearchStats, ...] = ()


@dataclass(frozen=True)
class Result:
    status: str  # satisfiable, unsatisfiable, optimal or unknown
    complete: bool
    stopped_by: str  # goal, exhausted, time-limit, iteration-limit or interrupt
    solution_count: int
    solution: Solution | None
    objective: int | None
    bound: int | None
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

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: everything but `solutions`."""
        items = ((name, value) for name, value in vars(self).items() if name != "solutions")
        fields = {name: dict(value) if isinstance(value, Mapping) else value for name, value in items}
        searches = [search._asdict() for search in self.searches]
        return fields | {"violated": list(map(str, self.violated)), "searches": searches}


def unstarted(stopped_by: str, setup_seconds: float) -> Result:
    """The result of a run that was stopped while the model was being read or lowered."""
    return Result(
        "unknown", False, stopped_by, 0, None, None, None, None, [], None, 0, 0, 1, setup_seconds, 0.0, ()
    )
