"""The footer: the keys that matter most in the run's present state, as many as fit."""

from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.palette import Line, Palette, key_hint, spread, width_of
from hybrid_async.tui.widgets.lines import Lines

# By action: its key and its word.
_KEYS = {
    "pause": ("space", "Pause"),
    "resume": ("space", "Resume"),
    "step": (".", "Step"),
    "slower": ("-", "Slower"),
    "faster": ("+", "Faster"),
    "strategy": ("s", "Strategy"),
    "inspect": ("i", "Inspect"),
    "next": ("n", "Next"),
    "all": ("a", "All"),
    "explain": ("x", "Explain why"),
    "export": ("e", "Export"),
    "workers": ("w", "Workers"),
    "cap": ("c", "Cap"),
    "checkpoint": ("k", "Checkpoint"),
    "form": ("v", "View"),
    "what_if": ("f", "What if"),
    "follow": ("l", "Live"),
    "more_time": ("m", "More time"),
    "app.go_back": ("b", "Back"),
    "app.restart": ("r", "Restart"),
    "app.problem": ("p", "Problem"),
    "app.help": ("?", "Help"),
    "app.quit": ("q", "Quit"),
}
_ANY_TIME = ["checkpoint", "form", "app.restart", "app.problem"]


def _offered(live: LiveRun) -> list[str]:
    export = ["export"] * bool(live.solver.found)
    asks = ["app.go_back"] * bool(live.job.pins) + ["what_if"] * live.can_be_asked
    if live.stats.objective is not None and not live.is_the_papers and live.state in ("running", "paused"):
        return [
            "resume" if live.state == "paused" else "pause",
            *asks,
            "form",
            "follow",
            "strategy",
            *export,
            "checkpoint",
            "more_time",
            "workers",
            "step",
            "app.problem",
        ]
    if live.state == "paused":
        return [
            "resume",
            "step",
            "strategy",
            "inspect",
            *export,
            "slower",
            "faster",
            "workers",
            "cap",
            *_ANY_TIME,
        ]
    if live.state in ("starting", "running"):
        return ["pause", "strategy", "slower", "faster", "step", *export, "workers", "cap", *_ANY_TIME]
    first = []
    if result := live.result:
        more = result.stopped_by in ("goal", "gap") or (
            result.status == "optimal" and not live.options.get("all_solutions")
        )
        first = ["explain"] if result.status == "unsatisfiable" else ["next", "all"] * more
        first += ["more_time"] * (result.stopped_by == "time-limit")
    return [*first, *asks, *export, "app.restart", "app.problem", "form"]


class KeyBar(Lines):
    DEFAULT_CSS = "KeyBar { height: 1; background: $panel; }"

    def draw(self, palette: Palette, width: int, height: int) -> list[Line]:
        def item(action: str) -> Line:
            key, word = _KEYS[action]
            target = action if "." in action else f"screen.{action}"
            return key_hint(key, word, target, palette)

        left: Line = []
        right = item("app.help") + item("app.quit")
        for action in _offered(self.live):
            if width_of(left + item(action) + right) >= width:
                break
            left += item(action)
        return [spread(left, right, width)]
