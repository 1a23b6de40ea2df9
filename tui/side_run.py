"""A what-if: a side run that starts from a solution under some pins, and what it has shown so far."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hybrid_async import Solution
from hybrid_async.tui.live import LiveRun, Pin
from hybrid_async.tui.words import exact, printable


class SideRun:
    def __init__(self, main: LiveRun, base: Solution, host: Callable[[LiveRun], object]) -> None:
        self.main, self.base, self._host = main, base, host
        self.pins: Sequence[Pin] = main.job.pins
        self.live: LiveRun | None = None  # None while the pins are those of the main run

    @property
    def solution(self) -> Solution | None:
        return next(iter(self.live.solver.view.incumbents), None) if self.live else self.base

    @property
    def conflict(self) -> list[Pin] | None:
        """Once it is proved that the pins cannot hold: some that are enough for that."""
        if not (self.live and self.live.result and self.live.result.status == "unsatisfiable"):
            return None
        return [pin for pin in self.pins if pin.condition in self.live.result.core]

    @property
    def beats_the_main_run(self) -> bool:
        """Its solution is one of the main run's model too, so it would be a loss."""
        main, found = self.main.stats, self.live.stats.objective if self.live else None
        if found is None or main.objective is None or main.bound is None:
            return False
        return (main.objective - found) * (main.objective - main.bound) > 0

    async def repin(self, pins: Sequence[Pin]) -> None:
        """Every side run starts from the base, so that undoing a pin undoes what it moved."""
        kept = self.main.job.pins
        is_main = len(pins) == len(kept) and all(a is b for a, b in zip(pins, kept, strict=True))
        live = None if is_main else LiveRun(self.main.what_if(pins, self.base))
        await self.close()
        self.pins, self.live = pins, live
        if live:
            self._host(live)

    async def close(self) -> None:
        live, self.live = self.live, None
        if live:
            await live.close()

    def verdict(self) -> tuple[str, str]:
        """A headline, and how sure it is."""
        live = self.live
        if live is None:
            return "Pin or forbid something, to see what that costs.", ""
        if live.error:
            return "The side run failed.", printable(live.error)
        if (conflict := self.conflict) is not None and live.result:
            blamed = "these pins conflict" if len(conflict) > 1 else "this pin cannot hold"
            given = ["the assumed bounds"] * bool(live.result.assumed_bounds)
            given += ["what the run assumes"] * (len(live.result.assumed) > len(self.pins))
            return (
                f"No solution: {blamed}.",
                f"That is proved{', given ' * bool(given)}{' and '.join(given)}.",
            )
        if not live.stats.solutions:
            return "Searching…", live.solver.view.outlook
        if self.base.objective is None:
            return "There is still a solution.", ""
        before, after = self.base.objectives, live.stats.objectives
        cost = ", ".join(_change(old, new) for old, new in zip(before, after, strict=False))
        if live.result and live.result.status == "optimal":
            sureness = (
                "Optimal with these pins" + " and the assumed bounds" * bool(live.result.assumed_bounds) + "."
            )
        elif live.result:
            sureness = "It rests on an assumed bound, so nothing is proved."
        else:
            sureness = f"So far: the bound is {exact(live.stats.bound)}."
        main = self.main.result
        is_fair = main and main.status == "optimal" and tuple(main.objectives) == tuple(before)
        return f"Objective {cost}", sureness + " The start was not proved optimal." * (not is_fair)


def _change(old: float, new: float) -> str:
    return f"{exact(old)} → {exact(new)} ({'no change' if new == old else f'{round(new - old, 9):+,}'})"
