"""A run's outcome in plain words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hybrid_async.errors import plain, range_in_words
from hybrid_async.runtime import wording as figures
from hybrid_async.runtime.wording import counted as counted

if TYPE_CHECKING:
    from hybrid_async.cli.job import Job
    from hybrid_async.runtime.explain import Explanation
    from hybrid_async.runtime.result import Result, Stats

_CUT_SHORT = {
    "time-limit": "Stopped at the time limit",
    "iteration-limit": "Stopped at the iteration limit",
    "gap": "Stopped within the gap",
    "interrupt": "Interrupted",
}


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds:,.2f} s"


def wants_many(job: Job) -> bool:
    return bool(job.options.get("all_solutions") or job.options.get("solutions", 1) > 1)


def score(job: Job, objectives: Sequence[float], bound: float | None = None) -> str:
    return figures.score(objectives, bound, bool(job.options.get("max_csp")))


def assumed_bounds(result: Result) -> str:
    (name, ends), *others = result.assumed_bounds.items()
    more = f", and bounds for {counted(len(others), 'more variable')}" if others else ""
    return f"It was assumed that {plain(name)} is {range_in_words(*ends)}{more}."


def assumptions(result: Result) -> list[str]:
    """On the command line they are a kept what-if's pins, or those of a run that was saved."""
    from hybrid_async.model.expression import as_condition
    from hybrid_async.model.words import Words

    point = result.solution if result.solution is not None else result.best_point
    spelt = str if point is None else Words(point._model).pin
    return [spelt(as_condition(each)) for each in result.assumed]


def verdict(job: Job, result: Result) -> str:
    if not result.assumed_bounds:
        return _plain_verdict(job, result)
    solutions = counted(result.solution_count, "solution")
    if result.status == "unsatisfiable":
        claim = "Unsatisfiable within assumed bounds: there may be a solution outside them."
    elif result.status == "optimal":
        claim = f"Optimal within assumed bounds: {score(job, result.objectives)}, and there may be better outside them."
        if job.options.get("all_solutions"):
            claim += f" Found {solutions} with that value."
    elif result.objective is not None and result.stopped_by == "exhausted":
        claim = f"Best found: {score(job, result.objectives)}. It rests on an assumed bound, so it may be unbounded."
    elif result.complete and wants_many(job):
        claim = f"Satisfiable: {solutions} within assumed bounds, and there may be more."
    elif result.bound is None:
        return _plain_verdict(job, result)
    else:
        claim = _plain_verdict(job, result)
    return f"{claim} {assumed_bounds(result)}"


def _plain_verdict(job: Job, result: Result) -> str:
    stop, solutions = _CUT_SHORT.get(result.stopped_by), counted(result.solution_count, "solution")
    if result.status == "unsatisfiable":
        return "Unsatisfiable: it is proved that there is no solution."
    if result.status == "unknown":
        return f"Unknown: no solution was found, and there may be one. {stop or 'Stopped'}."
    ending = f" {stop}." if stop else ""
    if result.objective is not None:
        if result.status != "optimal":
            return f"Best found: {score(job, result.objectives, result.bound)}, not proved optimal.{ending}"
        proof = f"Optimal: {score(job, result.objectives)}, proved."
        if not job.options.get("all_solutions"):
            return proof
        return f"{proof} {'Exactly' if result.complete else 'At least'} {solutions} with that value.{ending}"
    if not wants_many(job) and result.solution_count == 1:
        return "Satisfiable: found a solution."
    if result.complete:
        return f"Satisfiable: exactly {solutions}."
    return f"Satisfiable: found {solutions}, and there may be more.{ending}"


def conflict(explanation: Explanation) -> str:
    if explanation.status == "unknown":
        return "The search for conflicting constraints was cut short."
    if explanation.status == "satisfiable":
        return "No constraint is to blame: the objective is undefined at every point."
    number = len(explanation.constraints)
    opening = "This constraint cannot hold" if number == 1 else f"These {number:,} constraints conflict"
    if not explanation.minimal:
        return f"{opening}. The set is not yet minimal, so some may play no part:"
    return f"{opening}:" if number == 1 else f"{opening}, and without any one of them the rest can hold:"


def counters(result: Result) -> str:
    parts = [counted(result.individuals, "individual"), counted(result.moves, "move")]
    parts += [counted(result.conflicts, "conflict")] * bool(result.conflicts)
    parts.append(f"peak population {result.peak_population:,}")
    if result.best_eval is not None:
        parts.append(f"best eval {result.best_eval:,}")
    return f"{', '.join(parts)}\nset-up {duration(result.setup_seconds)}, search {duration(result.seconds)}"


def progress(job: Job, stats: Stats) -> str:
    return figures.progress(stats, bool(job.options.get("max_csp")))
