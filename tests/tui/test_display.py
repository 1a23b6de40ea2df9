"""What is on screen, and that nothing a model holds can break it."""

import numpy as np
import pytest

from hybrid_async import Cell, Grid, Model, Stats, Strategy, all_different
from hybrid_async.tui.history import MOST_SAMPLES, History
from hybrid_async.tui.words import brief, clock, gap_text, percent
from tests.tui.driver import LARGE, dashboard

MARKUP, ESCAPE = "[bold]x[/]", "y\x1b[2J"


async def test_names_stay_text():
    model = Model("[red]m\x1b")
    x, y = model.int_var(MARKUP, range(4)), model.int_var(ESCAPE, range(4))
    model.add(x + y == 3, x != 0, name="[/c]\x07")
    async with dashboard(model, size=LARGE, all_solutions=True) as d:
        await d.press("full_stop")
        await d.sees(f"split {MARKUP} into", "y\\x1b[2J", "[red]m\\x1b")
        await d.press("i")
        await d.sees(f"where {MARKUP}", "y\\x1b[2J")
        await d.press("escape", "space")
        await d.sees(f"{MARKUP}=3  y\\x1b[2J=0")
        assert d.text.replace("\n", "").isprintable()


async def test_a_drawing_and_the_names_of_violations_stay_text():
    model = Model()
    x = model.int_var("x", range(2))
    model.add(x > 5, name="[/c]\x07")
    model.drawing = lambda point: Grid.of([[Cell("[b]\x1b")]], row_labels=["\r"], column_labels=["[/]"])
    async with dashboard(model, max_csp=True, paused=False) as d:
        await d.sees("[b]\\x1b", "\\r", "[/]", "! [/c]\\x07", "It violates [/c]\\x07")


@pytest.mark.parametrize(
    "drawing", [lambda point: 1 / 0, lambda point: None, lambda point: Grid(1, 1, {(0, 0): 5})]
)
async def test_a_drawing_that_fails_gives_way_to_the_arrays(drawing):
    model = Model()
    model.add(all_different(model.int_vars("row", 3, range(3))))
    model.drawing = drawing
    async with dashboard(model, paused=False) as d:
        await d.sees("drawing failed", "row  3")
        assert d.stats.solutions == 1


async def test_conflicts_are_marked_without_colour(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with dashboard(strategy="RL") as d:
        await d.press("full_stop")
        await d.sees("Local search is here", "1 move")
        point = (await d.solver.view.snapshot()).point
        in_conflict = sum(map(point.in_conflict, d.solver.view.variables["q"]))
        await d.until(lambda: d.text.count("♛!") == in_conflict > 0 and d.text.count("♛") == 8)
        await d.press("2", "3", "v", "v", "s", "escape", "i")
        await d.sees("Individual 1")


async def test_a_large_board_is_scaled_down_and_its_variables_scroll():
    async with dashboard(
        "queens", {"n": 300}, strategy=Strategy.named("RL").replace(local_search="repair")
    ) as d:
        await d.sees("300×300, scaled down")
        await d.press("full_stop")
        await d.sees("Local search is here")
        assert "×" in d.text_of("Board")
        await d.press("v", "v", "end")
        await d.sees("q[299]")


async def test_any_of_a_million_solutions_is_drawn():
    model = Model()
    model.int_vars("digit", 6, range(10))
    async with dashboard(model, all_solutions=True, paused=False) as d:
        await d.sees("exactly 1,000,000")
        await d.press("3", "up")
        await d.sees("Solution 999,999", "▸  999,999: " + " ".join(map(str, d.solver.found[-2]["digit"])))
        await d.press("home")
        await d.sees("Solution 1 ")
        assert [
            int(line.split()[1]) for line in d.text_of("Board").replace("│", "").split("\n")[1:7]
        ] == d.solver.found[0]["digit"]


async def test_resizing_zoom_and_themes():
    async with dashboard("job-shop") as d:
        await d.press("full_stop", "t")
        assert not d.app.current_theme.dark
        for size in (20, 6), (3, 2), LARGE:
            await d.pilot.resize_terminal(*size)
        await d.sees("The search space", "Moves/s", "Constraints that fail")
        await d.press("z")
        await d.until(lambda: "Moves/s" not in d.text and d.app.screen.board.outer_size.width == LARGE[0])
        await d.pilot.resize_terminal(80, 24)
        d.app.theme = "textual-dark"
        await d.press("z")
        await d.sees("2 Space", "Moves/s")


async def test_a_model_with_no_variables():
    async with dashboard(Model(), paused=False) as d:
        await d.press("3")
        await d.sees("FINISHED", "Solution 1")


def test_the_history_is_bounded_and_covers_the_whole_run():
    history = History()
    for tick in range(5_001):
        history.record(Stats("running", "HL" if tick <= 1000 else "HP", float(tick), moves=7 * tick))
    seconds = history.series("seconds")
    assert MOST_SAMPLES / 3 < len(seconds) <= MOST_SAMPLES
    assert (seconds[0], seconds[-1]) == (0, 5000)
    assert np.diff(seconds).max() < 5000 / 100
    assert (list(history.switches), history.rate("moves")) == ([(1000, "HP")], 7)


def test_numbers_in_words():
    assert list(map(brief, (0, 0.44, 999, 999.6, 1250, -48e6))) == ["0", "0.4", "999", "1k", "1.2k", "-48M"]
    assert list(map(clock, (0.123, 59.9, 61, 3601))) == ["0.12 s", "59.9 s", "1:01", "1:00:01"]
    assert (percent(0.99999), percent(1.0)) == ("99.9%", "100%")
    assert list(map(gap_text, (None, 0, 1e-9, 0.1234, 1, 50))) == [
        "–",
        "0%",
        "<0.1%",
        "12.3%",
        "100%",
        ">999%",
    ]
