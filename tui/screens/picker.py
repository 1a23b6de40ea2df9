"""Choose a problem, a goal and how to search."""

from __future__ import annotations

import os
import shlex
from pathlib import Path
from typing import Any, ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Button, Footer, Input, Label, OptionList, Select

from hybrid_async import InputError, Strategy, built_in_problems
from hybrid_async.tui.form import AUTOMATIC, FILE, GOALS, Form
from hybrid_async.tui.live import PACES, LiveRun
from hybrid_async.tui.screens.browser import DATA, Browser
from hybrid_async.tui.threads import in_thread
from hybrid_async.tui.widgets.panels import LARGE
from hybrid_async.tui.words import pace_text, printable

ABOUT_FILES = "A Python, MiniZinc, XCSP3 or DIMACS file. Parameters are NAME=VALUE, or data files."


class Picker(Screen[LiveRun | None]):
    CSS_PATH = "picker.tcss"
    AUTO_FOCUS = "OptionList"
    BINDINGS: ClassVar = [
        Binding("tab", "app.focus_next", "Next field"),
        Binding("ctrl+o", "browse", "Browse"),
        Binding("escape", "back", "Back to the run"),
        Binding("question_mark", "app.help", "Help"),
        Binding("q", "app.quit", "Quit"),
    ]

    def __init__(self, form: Form, over_a_run: bool) -> None:
        super().__init__()
        self._form, self._over_a_run = form, over_a_run
        self._problems = {problem.name: problem for problem in built_in_problems()}
        self._names = [*self._problems, FILE]

    def compose(self) -> ComposeResult:
        yield Label(
            Content.assemble(
                ("hybrid-async", "bold $text-primary"), "  a constraint solver to watch and steer"
            ),
            id="banner",
        )
        with Horizontal(id="choices"):
            problems = OptionList(*map(self._entry, self._names), classes="panel")
            problems.border_title = "Problem"
            yield problems
            with VerticalScroll(id="form", classes="panel", can_focus=False) as form:
                form.border_subtitle = "enter: start"
                yield Label(id="about", markup=False)
                yield from self._fields()
                yield Button("Start", "primary", action="screen.start", compact=True)
        yield Label(id="problem", markup=False)
        yield Footer()

    def _entry(self, name: str) -> Content:
        about = self._problems[name].description if name != FILE else "Your own model."
        roomy = self.app.size.width >= LARGE[0] and self.app.size.height >= 2 * len(self._names) + 8
        return Content.assemble((f"{name}\n  " if roomy else f"{name:<20}", "bold"), (about, "dim"))

    def _fields(self) -> ComposeResult:
        values = self._form.values

        def text(name: str, placeholder: str) -> Input:
            return Input(values.get(name, ""), placeholder, id=name, compact=True)

        def choice(name: str, options: list[tuple[Any, Any]]) -> Select[Any]:
            return Select(options, value=values[name], allow_blank=False, id=name, compact=True)

        strategies = [
            (Content(printable(f"{s.name}: {s.description}")), s.name) for s in Strategy.registered()
        ]
        rows = {
            "File": text("file", "its path, or Enter to browse"),
            "Parameters": text("parameters", "none"),
            "Goal": choice("goal", [(goal, goal) for goal in GOALS]),
            "How many": text("solutions", "10"),
            "Strategy": choice("strategy", strategies),
            "Pace": choice(
                "pace", [(AUTOMATIC, AUTOMATIC), *((pace_text(pace), pace) for pace in (None, *PACES))]
            ),
            "Time limit": text("time_limit", "none, or seconds"),
            "Workers": text("workers", "one for each core"),
            "Schedule": text("schedule", "in place of a strategy: HL:500,HP"),
            "Population cap": text("max_population", "the default"),
            "Roaming": text("roaming", "a penalty, to let moves stray"),
            "Seed": text("seed", "0"),
            "All-different": choice("pairwise", [("one constraint", False), ("posted as pairs", True)]),
        }
        for label, field in rows.items():
            yield Horizontal(Label(label), field, id=f"{field.id}-row", classes="row")

    def on_mount(self) -> None:
        self.query_one(OptionList).highlighted = self._names.index(self._form.problem)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "back" or self._over_a_run

    def action_back(self) -> None:
        self.dismiss(None)

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_list.parent is not self.query_one("#choices"):
            return
        name = self._form.problem = self._names[event.option_index]
        problem = self._problems.get(name)
        defaults = (
            shlex.join(f"{key}={value}" for key, value in problem.parameters.items()) if problem else ""
        )
        self.query_one("#form").border_title = name
        self.query_one("#about", Label).update(problem.description if problem else ABOUT_FILES)
        self.query_one("#file-row").display = not problem
        self.query_one("#parameters", Input).value = self._form.parameters.setdefault(name, defaults)

    def on_option_list_option_selected(self) -> None:
        if self._form.problem == FILE and not self._form.values.get("file"):
            self.query_one("#file").focus()
        else:
            self.action_start()

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input.id == "parameters":
            self._form.parameters[self._form.problem] = event.input.value
        else:
            self._form.values[event.input.id or ""] = event.value

    def on_select_changed(self, event: Select.Changed) -> None:
        self._form.values[event.select.id or ""] = event.value
        self.query_one("#solutions-row").display = "solutions" in GOALS[self._form.values["goal"]]

    def on_input_submitted(self) -> None:
        if self._form.problem == FILE and not self._form.values.get("file"):
            self.action_browse()
        else:
            self.action_start()

    def action_browse(self) -> None:
        folder = Path(os.path.expanduser(self._form.values.get("file", ""))).parent
        self.app.push_screen(Browser(folder if os.path.isdir(folder) else Path()), self._take)

    def _take(self, path: Path | None) -> None:
        """A data file joins the parameters."""
        if path is None:
            return
        name = str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
        parameters = self.query_one("#parameters", Input)
        if {*DATA}.isdisjoint(each.lower() for each in path.suffixes):
            self.query_one("#file", Input).value = name
        elif shlex.quote(name) not in self._form.parameters.get(FILE, ""):
            self._form.parameters[FILE] = f"{self._form.parameters.get(FILE, '')} {shlex.quote(name)}".strip()
            parameters.value = self._form.parameters[FILE] if self._form.problem == FILE else parameters.value
        self.query_one("#choices > OptionList", OptionList).highlighted = self._names.index(FILE)
        parameters.focus()

    def action_start(self) -> None:
        self._load()

    @work(exclusive=True)
    async def _load(self) -> None:
        note = self.query_one("#problem", Label).remove_class("refusal")
        note.update("Reading the model…")
        try:
            live = LiveRun(await in_thread(self._form.job, abandon_on_cancel=True))
        except InputError as error:
            note.add_class("refusal").update(printable(error))
        else:
            if self.is_active:
                self.dismiss(live)
            else:
                note.update("")
