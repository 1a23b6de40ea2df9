"""A strategy is a choice of the paper's five operators (Table 1)."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from hybrid_async.errors import InputError, unknown_name
from hybrid_async.scalars import plain_number

Operator = str | Callable[..., Any]

OPERATORS: dict[str, dict[str, str]] = {
    "select_individual": {
        "depth": "the newest individual: the population stays small",
        "breadth": "the oldest individual: the whole space is refined evenly",
        "tournament": "the best of a few drawn at random, judged by random points",
    },
    "reduce": {
        "bounds": "node and bounds consistency, and all-different",
        "strong": "also matchings, and tables for small expressions",
        "learning": "bounds, after a search that learns clauses has tried to refute the individual",
    },
    "local_search": {
        "none": "no local search",
        "tabu": "the best neighbour, never undoing a recent move",
        "descent": "downhill moves, and now and then a random one",
        "repair": "swaps and moves on one broken constraint at a time, with weights",
    },
    "select_domain": {
        "smallest": "the variable with the fewest values",
        "size-over-degree": "the fewest values for each constraint on the variable",
        "most-conflicting": "the variable most in conflict after two walks",
        "most-failing": "the most past failures for each value",
        "annotated": "as the model file's search annotation says, with its split",
    },
    "split": {
        "bisection": "two halves",
        "arc-consistent": "one child for each run of values that survive reduction",
        "value": "one promising value against the rest",
        "none": "no reduction and no split: local search alone, which proves nothing",
    },
}
_LEAST = {"moves": 1, "tabu_length": 0, "tournament_size": 1, "tournament_points": 1, "conflicts": 1}


@dataclass(frozen=True)
class Strategy:
    """Each operator is one of the names in `Strategy.choices`, or a Python function (docs/operators.md)."""

    name: str = "custom"
    description: str = ""
    _: dataclasses.KW_ONLY
    select_individual: Operator = "depth"
    reduce: Operator = "bounds"
    local_search: Operator = "none"
    select_domain: Operator = "smallest"
    split: Operator = "bisection"
    moves: int = 100
    tabu_length: int = 10
    walk_probability: float = 0.04
    tournament_size: int = 3
    tournament_points: int = 2
    roaming: float = 0.0  # if positive, local search may leave its individual, at this penalty a variable
    conflicts: int = 1000  # that the learning reduction may spend on an individual

    def __post_init__(self) -> None:
        for operator, names in OPERATORS.items():
            chosen = getattr(self, operator)
            if not callable(chosen):
                if str(chosen).lower() not in names:
                    raise unknown_name(f"{operator.replace('_', '-')} operator", str(chosen), names)
                object.__setattr__(self, operator, chosen.lower())
        for parameter, least in _LEAST.items():
            value = plain_number(getattr(self, parameter))
            object.__setattr__(self, parameter, value)
            if not isinstance(value, int) or not least <= value <= (
                10**6 if parameter not in ("moves", "conflicts") else 10**15
            ):
                raise InputError(
                    f"{parameter} must be a whole number, at least {least} and not huge; got {value!r}"
                )
        for parameter in ("walk_probability", "roaming"):
            object.__setattr__(self, parameter, float(getattr(self, parameter)))
        if not 0 <= self.walk_probability <= 1:
            raise InputError(f"walk_probability must be between 0 and 1, not {self.walk_probability}")
        if not 0 <= self.roaming < 1e9:
            raise InputError(f"roaming is a penalty between 0 and 10^9, not {self.roaming}")
        if self.split == "none" and self.local_search not in ("tabu", "descent", "repair"):
            raise InputError("a strategy that never splits needs one of the built-in local searches")
        if self.roaming and self.local_search not in ("tabu", "descent"):
            raise InputError("roaming needs the tabu or the descent local search")

    @staticmethod
    def named(name: str) -> Strategy:
        """A built-in or registered strategy, in any letter case."""
        if name.strip().lower() not in _REGISTERED:
            raise unknown_name("strategy", name, (each.name for each in _REGISTERED.values()))
        return _REGISTERED[name.strip().lower()]

    @staticmethod
    def registered() -> list[Strategy]:
        return list(_REGISTERED.values())

    @staticmethod
    def choices() -> dict[str, dict[str, str]]:
        """For each operator, its built-in forms with a line on each."""
        return {operator: dict(names) for operator, names in OPERATORS.items()}

    def register(self) -> Strategy:
        """Make it known by its name, to `Solver.switch`, the command line and the dashboard."""
        if not self.name.strip() or set(self.name) & set(",:"):
            raise InputError(f"a strategy's name cannot be empty or hold a comma or colon: {self.name!r}")
        # Programs may have used the name `learning` before it was built in.
        if self.name.strip().lower() in _BUILT_IN.keys() - {LEARNING.name}:
            raise InputError(f"{self.name!r} is a built-in strategy: choose another name")
        _REGISTERED[self.name.strip().lower()] = self
        return self

    def replace(self, **changes: Any) -> Strategy:
        """A variant, whose name ends in `*` unless `name` is given. A variant of `auto` is its tree search alone."""
        for field in changes.keys() - (known := [each.name for each in dataclasses.fields(self)]):
            raise unknown_name("strategy setting", field, known)
        if dataclasses.replace(self, **changes) == self:
            return self
        return dataclasses.replace(
            self, **{"name": self.name.rstrip("*") + "*", "description": "", **changes}
        )


AUTO = Strategy(
    "auto",
    "several searches at once, with more time for whichever makes progress",
    reduce="strong",
    select_domain="most-failing",
    split="value",
)
ANNOTATED = Strategy(
    "annotated", "the model file's own search annotation", reduce="strong", select_domain="annotated"
)
LEARNING = Strategy("learning", "clause learning alone", reduce="learning")
_BUILT_IN = {
    strategy.name.lower(): strategy
    for strategy in (
        AUTO,
        Strategy("BTL", "backtracking, breadth first", select_individual="breadth"),
        Strategy("BTP", "backtracking, depth first"),
        Strategy("RL", "tabu search alone: proves nothing", local_search="tabu", split="none", moves=500_000),
        Strategy("HL", "breadth first, with tabu search", select_individual="breadth", local_search="tabu"),
        Strategy("HP", "depth first, with tabu search", local_search="tabu"),
        Strategy(
            "HDMA",
            "depth first, with descent; splits the most conflicting variable",
            local_search="descent",
            select_domain="most-conflicting",
        ),
        Strategy("HAC", "HP with the arc-consistent split", local_search="tabu", split="arc-consistent"),
        Strategy(
            "HDC",
            "HP, splitting by size over constraints",
            local_search="tabu",
            select_domain="size-over-degree",
        ),
        Strategy(
            "HTour",
            "tournament selection, with tabu search",
            select_individual="tournament",
            local_search="tabu",
        ),
        ANNOTATED,
        LEARNING,
    )
}
_REGISTERED = dict(_BUILT_IN)


def is_built_in(strategy: Strategy) -> bool:
    return _BUILT_IN.get(strategy.name.lower()) == strategy


class Stage(NamedTuple):
    strategy: Strategy
    iterations: int | None  # None: until the run ends


StrategySpec = str | Strategy | list[tuple[str | Strategy, int | None]]


def cascade(spec: StrategySpec) -> list[Stage]:
    """The stages of a strategy or of a schedule such as "HL:500,HP" (section 3.2.4)."""
    pairs: list[tuple[str | Strategy, int | None]] = []
    if isinstance(spec, str):
        for name, colon, count in (part.partition(":") for part in spec.split(",")):
            if colon and not (count.strip().isascii() and count.strip().isdigit()):
                raise InputError(f"in the schedule {spec!r}, {count!r} is not a number of iterations")
            pairs.append((name, int(count) if colon else None))
    elif isinstance(spec, Strategy):
        pairs = [(spec, None)]
    elif isinstance(spec, list) and spec:
        pairs = spec
    else:
        raise InputError(
            f"a strategy is a name, a Strategy or a list of (strategy, iterations), not {spec!r}"
        )
    stages = [
        Stage(each if isinstance(each, Strategy) else Strategy.named(each), plain_number(count))
        for each, count in pairs
    ]
    for place, (strategy, iterations) in enumerate(stages):
        if iterations is not None and iterations < 1:
            raise InputError(f"the stage {strategy.name} needs at least one iteration")
        if iterations is None and place < len(stages) - 1 and strategy.split != "none":
            raise InputError(
                f"the stage {strategy.name} would never end: give it a length, as in {strategy.name}:500"
            )
    return stages
