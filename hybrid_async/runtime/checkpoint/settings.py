"""The options and strategies of a run, in a file and back."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from hybrid_async.errors import InputError
from hybrid_async.runtime.checkpoint.archive import require
from hybrid_async.runtime.manager import Manager
from hybrid_async.runtime.options import Options
from hybrid_async.strategies.strategy import OPERATORS, Stage, Strategy, is_built_in

# Not among them: the cluster, since a file must not decide what the program connects to.
SAVED_OPTIONS = (
    "all_solutions",
    "solutions",
    "keep_solutions",
    "time_limit",
    "iterations",
    "workers",
    "seed",
    "max_population",
    "max_csp",
    "diverse",
    "pairwise",
    "verify",
    "checkpoint_every",
)
FIXED_OPTIONS = ("max_csp", "keep_solutions")  # what was saved would mean something else


def written_options(options: Options, manager: Manager | None) -> dict[str, Any]:
    """A gap that has been reached is left out, or a resumed run could never go on."""
    gap = options.gap if manager is None else None if manager.verdict() == "gap" else manager.gap
    return {name: getattr(options, name) for name in SAVED_OPTIONS} | ({} if gap is None else {"gap": gap})


def merged_options(
    saved: Mapping[str, Any], given: Mapping[str, Any], seconds: float, iterations: int
) -> Options:
    """A limit that is given counts from now. A saved one still holds, unless it is what ended the run."""
    require(saved.keys() <= {*SAVED_OPTIONS, "gap"}, "options")
    old = Options(**saved, resume=given["resume"])
    for name in FIXED_OPTIONS:
        if given.get(name, getattr(old, name)) != getattr(old, name):
            raise InputError(f"it was saved with {name}={getattr(old, name)}, which cannot change")
    changes = {name: value for name, value in given.items() if value is not None}
    if changes.get("all_solutions"):
        changes = {"solutions": None, "diverse": False, "gap": None} | changes
    changes.setdefault("seed", old.seed + iterations)  # or local search would walk the same way again
    new = dataclasses.replace(old, **changes)
    limits: dict[str, Any] = {}
    for name, spent in (("time_limit", seconds), ("iterations", iterations)):
        if name in changes:
            limits[name] = spent + changes[name]
        elif saved.get(name) is not None and saved[name] <= spent:
            limits[name] = None
    return dataclasses.replace(new, **limits)


def written_stages(stages: Sequence[Stage]) -> list[object]:
    """A built-in strategy goes by its name, so that a later release may tune it."""
    return [[each.name if is_built_in(each) else _fields(each), length] for each, length in stages]


def read_stages(written: Any) -> list[tuple[str | Strategy, int | None]]:
    require(written and all(length is None or type(length) is int for _, length in written), "strategies")
    return [(each if isinstance(each, str) else _strategy(each), length) for each, length in written]


def _fields(strategy: Strategy) -> dict[str, object]:
    return {name: None if callable(value) else value for name, value in vars(strategy).items()}


def _strategy(fields: Any) -> Strategy:
    require(isinstance(fields["name"], str), "strategies")
    fields = {"conflicts": Strategy.conflicts} | fields  # version 1 has no such field
    if all(fields[operator] is not None for operator in OPERATORS):
        return Strategy(**fields)
    for registered in Strategy.registered():
        if _fields(registered) == fields:
            return registered
    raise InputError(
        f"its strategy {fields['name']!r} has Python operators, and a checkpoint holds no code: "
        "give the source that registers it again, or resume with a strategy of your choice"
    )
