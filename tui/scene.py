"""What the board shows of a run: its best solution, held steady, or the point that the search is on."""

from __future__ import annotations

from dataclasses import dataclass

from hybrid_async import Point, Solution
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.words import exact, located

WALKING = "Local search is here"


@dataclass(frozen=True, eq=False)
class Scene:
    point: Point | None
    title: str
    solution: Solution | None = None  # if the point is one
    before: Point | None = None  # what differs from this is marked

    @property
    def violations(self) -> str:
        return (
            f"! {', '.join(map(located, self.point.violated))}" if self.point and self.point.violated else ""
        )


class Director:
    """Gives the same scene for as long as there is nothing new to draw."""

    def __init__(self, live: LiveRun) -> None:
        self._live = live
        self.scene = Scene(None, "")
        self._shown: object = None
        self._wish: bool | None = None  # the user's, to follow the search

    @property
    def follows_search(self) -> bool:
        live = self._live
        if live.result or live.stats.objective is None:
            return not live.result
        return bool(live.last_step or live.is_the_papers) if self._wish is None else self._wish

    def toggle(self) -> None:
        self._wish = not self.follows_search

    async def update(self, browsed: int | None) -> Scene:
        """`browsed` is the place of a solution that the user has selected."""
        live, result, found = self._live, self._live.result, self._live.solver.found
        if browsed is not None:
            earlier = found[browsed - 1] if browsed and live.stats.objective is not None else None
            await self._show(f"Solution {browsed + 1:,}", found[browsed], earlier)
        elif self.follows_search:
            self._follow()
        elif result and result.objective is None and found:
            await self._show(f"Solution {len(found):,}", found[-1])
        elif result and result.solution is None:
            if result.best_point is not None:
                await self._show("Nearest to a solution", result.best_point, is_solution=False)
        elif self._shown != (news := (live.stats.objectives, live.stats.solutions)):
            best, *beaten = live.solver.view.incumbents
            title = (
                "A solution"
                if best.objective is None
                else f"Best solution: {'; '.join(map(exact, best.objectives))}"
            )
            self._shown = None
            await self._show(title, best, next(iter(beaten), None))
            self._shown = news
        return self.scene

    def _follow(self) -> None:
        if snapshot := self._live.snapshot:
            # Between two local searches that follow faster than the eye, the last point stays.
            hurried = self._live.state == "running" and not self._live.last_step and self._shown == WALKING
            if snapshot.local_search or not hurried or self._live.solver.strategy.local_search == "none":
                title = self._shown = WALKING if snapshot.local_search else "Fixed so far"
                self.scene = Scene(snapshot.point, title)

    async def _show(
        self, title: str, solution: Solution, earlier: Solution | None = None, is_solution: bool = True
    ) -> None:
        if self._shown != (shown := (title, solution.objective, self._live.stats.best_eval)):
            view = self._live.solver.view
            before = None if earlier is None else await view.point(earlier)
            self.scene = Scene(await view.point(solution), title, solution if is_solution else None, before)
            self._shown = shown
