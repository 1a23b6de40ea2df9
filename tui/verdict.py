"""What a run is doing, or how it ended, in plain words."""

from hybrid_async import Result, Strategy
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.words import counted, located, printable

LEAST_TIME = 0.01  # for a constraint without conflicts to count as hard
FEW_VIOLATIONS = 2  # are named
_CUT_SHORT = {
    "time-limit": "The time limit was reached. ",
    "gap": "The gap was reached. ",
    "iteration-limit": "The iteration limit was reached. ",
}


def goal(live: LiveRun) -> str:
    options, optimising = live.options, live.stats.bound is not None
    if count := options.get("solutions"):
        return counted(count, "diverse solution" if options.get("diverse") else "solution")
    if options.get("all_solutions"):
        return "all optima" if optimising else "all solutions"
    return (
        "fewest violations" if options.get("max_csp") else "best solution" if optimising else "one solution"
    )


def account(live: LiveRun) -> tuple[str, str]:
    """A headline, and a line under it."""
    strategy, last_step = live.solver.strategy, live.last_step
    if live.error:
        return "The run failed.", printable(live.error)
    if live.out_of_moves:
        return (
            "Local search has spent its moves, which proves nothing.",
            "Switch strategy, or resume for more.",
        )
    if live.result:
        return _ending(live, live.result)
    if live.state == "paused":
        if last_step:
            return "Paused.", f"Last step: {last_step}"
        if not live.is_the_papers and live.stats.individuals:
            return f"Paused. {live.solver.view.outlook}", hardest(live)
        return "Paused.", "Nothing is lost: step, switch strategy or inspect, and then resume."
    if live.state == "starting":
        return "Preparing the model…", ""
    if not (live.is_the_papers or last_step):
        return live.solver.view.outlook, hardest(live)
    headline = printable(f"{strategy.name}: {strategy.description or _operators(strategy)}.")
    return headline, f"Last step: {last_step}" if last_step else _one_step(strategy)


def hardest(live: LiveRun) -> str:
    """The constraint that the search runs into most, in time and in conflicts."""
    if not (live.profile and live.profile.constraints):
        return ""
    in_constraints = sum(each.time for each in live.profile.constraints) or 1
    worst = max(live.profile.constraints, key=lambda each: each.time / in_constraints + each.conflicts)
    if worst.time < LEAST_TIME and not worst.conflicts:
        return ""
    return f"Hardest: {located(worst.name)}, {worst.time:.0%} time, {worst.conflicts:.0%} conflicts."


def _operators(strategy: Strategy) -> str:
    chosen = (getattr(strategy, operator) for operator in Strategy.choices())
    return ", ".join(getattr(each, "__name__", str(each)) for each in chosen if each != "none")


def _one_step(strategy: Strategy) -> str:
    if strategy.split == "none":
        return "Each move changes one point of the space, to break fewer constraints."
    if strategy.name == "learning":
        return "A step tries a value, and learns a clause from each conflict that follows."
    walks = "" if strategy.local_search == "none" else " tries moves in it,"
    return f"A step takes a part of the space, prunes it,{walks} and splits it."


def _ending(live: LiveRun, result: Result) -> tuple[str, str]:
    stop, found = _CUT_SHORT.get(result.stopped_by, ""), counted(result.solution_count, "solution")
    violated = ", ".join(map(located, result.violated[:20]))
    objectives = ", ".join(map(str, result.objectives))
    if result.assumed_bounds and result.complete:
        claim = f"Optimal: {objectives}" if result.status == "optimal" else f"Found {found}"
        return (
            f"{claim}, within assumed bounds.",
            "Some variables have no bounds, so nothing is proved beyond.",
        )
    pinned = " with these pins" if live.job.pins else " with what was assumed" * bool(result.assumed)
    if result.status == "unsatisfiable":
        return f"There is no solution{pinned}.", "The whole space was closed, so that is proved."
    if result.status == "unknown":
        return (
            f"{stop}No solution was found, but there may be one.",
            f"The best point violates {violated}" if violated else hardest(live),
        )
    if result.objective is not None:
        score = counted(result.objective, "violation") if live.options.get("max_csp") else objectives
        if result.assumed_bounds and result.stopped_by in ("goal", "exhausted"):
            return f"The best found is {score}.", "It rests on an assumed bound, so it may be unbounded."
        if result.status != "optimal":
            return (
                f"{stop}The best so far is {score}, not proved optimal.",
                ("" if result.bound is None else f"The bound is {result.bound}. ") + hardest(live),
            )
        detail = ("" if live.is_the_papers else hardest(live)) or f"Found {found}."
        if len(result.violated) > FEW_VIOLATIONS and not live.options.get("max_csp"):
            detail = f"It breaks {len(result.violated):,} soft constraints. {hardest(live)}"
        elif violated:
            detail = f"It violates {violated}"
        return f"{stop}Optimal: {score}. Nothing better exists{pinned}.", detail
    if result.complete:
        return f"Complete: exactly {found}{pinned}.", "The whole space was closed, so there is no other."
    onward = "." if stop else ": n goes on to the next, and a to all."
    return f"{stop}Found {found}.", f"There may be more{onward}"
