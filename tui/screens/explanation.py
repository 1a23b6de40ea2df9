"""Why there is no solution: constraints that conflict."""

from typing import ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Label

from hybrid_async import InputError, SolverError, explain_async
from hybrid_async.tui.live import ASSUMED, PINNED, LiveRun
from hybrid_async.tui.screens.dialog import Dialog
from hybrid_async.tui.threads import in_thread
from hybrid_async.tui.words import located, printable

SECONDS = 20
MOST_SHOWN = 500


class Explanation(Dialog[None]):
    BINDINGS: ClassVar = [Binding("x,q", "dismiss")]
    DEFAULT_CSS = "Explanation VerticalScroll { height: auto; max-height: 18; scrollbar-size-vertical: 1; }"

    def __init__(self, live: LiveRun) -> None:
        super().__init__()
        self._job, self._rests_on_bounds = live.job, bool(live.result and live.result.assumed_bounds)

    def compose(self) -> ComposeResult:
        with self.frame("Why there is no solution", "esc: back", "padded"), VerticalScroll():
            yield Label(f"Looking for constraints that conflict, for up to {SECONDS} seconds…", markup=False)

    def on_mount(self) -> None:
        self._explain()

    @work
    async def _explain(self) -> None:
        label = self.query_one(Label)
        try:
            model = await in_thread(self._job.with_assumptions, abandon_on_cancel=True)
            found = await explain_async(model, time_limit=SECONDS)
        except (InputError, SolverError) as error:
            label.add_class("refusal").update(printable(error))
            return
        if found.status == "unknown":
            opening = "Time ran out before a conflict was proved."
        elif found.status == "satisfiable":
            opening = "No constraint is to blame: the objective is undefined wherever they hold."
        elif found.minimal:
            opening = "These cannot hold together, and without any one of them the rest can:"
        else:
            opening = "These cannot hold together. Time ran out, so some may play no part:"
        names = [
            f"• {printable(name) if name.startswith((PINNED, ASSUMED)) else located(name)}"
            for name in found.constraints[:MOST_SHOWN]
        ]
        if self._rests_on_bounds:
            closing = "That is within the bounds that were assumed for variables without any."
        else:
            closing = (
                "That is given the variables' domains, into which a reader may have put simple constraints."
            )
        more = len(found.constraints) - len(names)
        label.update("\n".join([opening, "", *names, *[f"and {more:,} more"] * (more > 0), "", closing]))
