"""Find a model or a data file."""

from __future__ import annotations

from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import Label, OptionList

from hybrid_async.tui.screens.dialog import Dialog
from hybrid_async.tui.words import printable

MODELS = (".py", ".mzn", ".fzn", ".xml", ".cnf", ".col", ".dimacs", ".sudoku", ".sdk")
DATA = (".dzn", ".json", ".mzc")


class Browser(Dialog[Path]):
    BINDINGS: ClassVar = [Binding("backspace,left", "up"), Binding("a", "toggle_all")]
    DEFAULT_CSS = """
    Browser .frame { height: 30; }
    Browser OptionList { height: 1fr; max-height: 100%; border: none; text-wrap: nowrap; }
    Browser OptionList:focus { border: none; }
    """

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder, self._shows_all = folder.absolute(), False
        self._paths: list[Path] = []

    def compose(self) -> ComposeResult:
        with self.frame("Choose a model, or its data", "enter: open · ←: up · a: all files · esc: cancel"):
            yield Label(markup=False)
            yield OptionList()

    def on_mount(self) -> None:
        self._list(self._folder)

    def action_up(self) -> None:
        self._list(self._folder.parent)

    def action_toggle_all(self) -> None:
        self._shows_all = not self._shows_all
        self._list(self._folder)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        path = self._paths[event.option_index]
        if path.is_dir():
            self._list(path)
        else:
            self.dismiss(path)

    def _list(self, folder: Path) -> None:
        label = self.query_one(Label)
        try:
            entries = sorted((not each.is_dir(), each.name.lower(), each) for each in folder.iterdir())
        except OSError as error:
            label.add_class("refusal").update(printable(f"{folder}: {error.strerror}"))
            return
        shown = [(path, is_file) for is_file, _, path in entries if self._is_listed(path, is_file)]
        self._folder, self._paths = folder, [folder.parent, *(path for path, _ in shown)]
        label.remove_class("refusal").update(printable(folder))
        names = [
            Content.styled(printable(path.name) + "/" * (not is_file), "" if is_file else "bold")
            for path, is_file in shown
        ]
        options = self.query_one(OptionList).set_options([Content("../"), *names])
        options.highlighted = min(1, len(names))

    def _is_listed(self, path: Path, is_file: bool) -> bool:
        is_known = not is_file or not {*MODELS, *DATA}.isdisjoint(each.lower() for each in path.suffixes)
        return self._shows_all or (is_known and not path.name.startswith("."))
