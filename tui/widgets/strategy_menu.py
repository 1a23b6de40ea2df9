"""Switch to a named strategy or a schedule, or change one operator or setting of the present one."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from textwrap import wrap
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.message import Message
from textual.widgets import Label, OptionList

from hybrid_async import InputError, Strategy
from hybrid_async.tui.live import LiveRun
from hybrid_async.tui.screens.dialog import Prompt
from hybrid_async.tui.words import printable, real_number, whole_number

WIDTH = 80
SETTINGS = {
    "moves": "the length of each local search",
    "tabu_length": "how many recent moves may not be undone",
    "walk_probability": "how often descent makes a random move",
    "tournament_size": "individuals in each tournament",
    "tournament_points": "random points that judge each of them",
    "conflicts": "how many the learning reduction may spend on an individual",
    "roaming": "if positive, moves may leave the individual at this penalty",
}
SCHEDULE = "Strategies in turn, each for so many steps: HL:500,HP is HL for 500, and then HP."
PAGES = {
    "named": "Named",
    "select_individual": "Select",
    "reduce": "Reduce",
    "local_search": "Local search",
    "select_domain": "Variable",
    "split": "Split",
    "settings": "Settings",
}
Entry = tuple[
    str, str, bool, Callable[[], Awaitable[None]]
]  # name, explanation, whether in use, what it does


class StrategyMenu(Vertical):
    """It lies over the panels and is no dialog, so that it opens at once and the figures stay alive."""

    BINDINGS: ClassVar = [
        Binding("left,shift+tab", "turn(-1)", priority=True),
        Binding("right,tab", "turn(1)", priority=True),
        Binding("escape,s", "close"),
    ]
    DEFAULT_CSS = """
    StrategyMenu {
        display: none; layer: menu; height: 17; padding: 0 1; border: round $primary; background: $surface;
        border-title-style: bold; border-subtitle-color: $text-muted;
    }
    StrategyMenu #pages { width: 100%; height: 1; margin-bottom: 1; }
    StrategyMenu OptionList, StrategyMenu OptionList:focus {
        height: 1fr; border: none; padding: 0; background: $surface; background-tint: transparent;
        scrollbar-size-vertical: 1;
    }
    """

    class Closed(Message):
        """The menu has gone, and the strategy may have changed."""

    def __init__(self, live: LiveRun) -> None:
        super().__init__()
        self._live, self._page = live, "named"
        self._entries: list[Entry] = []
        self.border_title = "Switch strategy: the search goes on from where it is"
        self.border_subtitle = "←→ operators · enter: switch · esc: back"

    def compose(self) -> ComposeResult:
        pages = Label(id="pages")
        pages.auto_links = False
        yield pages
        yield OptionList()

    def on_mount(self) -> None:
        self._fill(self._page)  # now, so that the first opening is as quick as the others

    def open(self, page: str) -> None:
        self.place()
        self._fill(page)
        self.display = True
        self.screen.set_focus(self.query_one(OptionList), scroll_visible=False)

    def place(self) -> None:
        width, height = self.screen.size
        self.styles.width = min(WIDTH, width)
        self.styles.offset = max(0, width - WIDTH) // 2, max(0, height - 16) // 2

    def action_close(self) -> None:
        if self.display:
            self.display = False
            self.post_message(self.Closed())

    def on_descendant_blur(self) -> None:
        if self.app.app_focus and not self.has_focus_within:
            self.action_close()

    def action_turn(self, way: int) -> None:
        pages = list(PAGES)
        self._fill(pages[(pages.index(self._page) + way) % len(pages)])

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        try:
            if self.display:
                await self._entries[event.option_index][3]()
                self.action_close()
        except InputError as error:
            self.notify(printable(error), severity="error", markup=False)

    def _fill(self, page: str) -> None:
        looks = dict.fromkeys(PAGES, "$text-muted") | {page: "bold reverse $text-primary"}
        tabs = (f"[@click=screen.strategy('{each}')][{looks[each]}] {PAGES[each]} [/][/]" for each in PAGES)
        self.query_one("#pages", Label).update(" ".join(tabs))
        self._page, self._entries = page, list(self._offer(page))
        width = max(len(name) for name, *_ in self._entries)
        room = max(10, min(WIDTH, self.app.size.width) - width - 9)  # the frame, the marks and the scrollbar
        hanging = "\n" + " " * (width + 4)
        options = self.query_one(OptionList).set_options(
            Content.assemble(
                (f"{'●' if used else ' '} {name:<{width}}  ", "bold"), hanging.join(wrap(line, room))
            )
            for name, line, used, _ in self._entries
        )
        options.highlighted = next((place for place, entry in enumerate(self._entries) if entry[2]), 0)

    def _offer(self, page: str) -> Iterator[Entry]:
        now = self._live.solver.strategy
        if page == "named":
            for each in Strategy.registered():
                yield (
                    printable(each.name),
                    printable(each.description),
                    each == now,
                    partial(self._live.switch, each),
                )
            schedule = Prompt("Schedule", SCHEDULE, "HL:500,HP", self._live.switch)
            yield "schedule…", "several in turn, such as HL:500,HP", False, partial(self._ask, schedule)
        elif page == "settings":
            for name, line in SETTINGS.items():
                prompt = Prompt(
                    name, f"{line.capitalize()}.", str(getattr(now, name)), partial(self._set, name)
                )
                yield f"{name} {getattr(now, name)}", line, False, partial(self._ask, prompt)
        else:
            for name, line in Strategy.choices()[page].items():
                yield name, line, getattr(now, page) == name, partial(self._change, page, name)

    async def _change(self, operator: str, choice: str) -> None:
        await self._live.switch(self._live.solver.strategy.replace(**{operator: choice}))

    async def _set(self, name: str, text: str) -> None:
        read = whole_number if isinstance(getattr(Strategy(), name), int) else real_number
        await self._live.switch(self._live.solver.strategy.replace(**{name: read(text, name)}))

    async def _ask(self, prompt: Prompt) -> None:
        self.app.push_screen(prompt)
