"""The objective, the searches, the profile and the steady board, by their keys."""

import re
import threading
from collections import namedtuple

import pytest

from hybrid_async import Model, Stats, predicate
from hybrid_async.runtime.engine import Engine
from hybrid_async.strategies import searches
from hybrid_async.tui.palette import Palette
from hybrid_async.tui.pictures.sheet import Marks, Sheet
from hybrid_async.tui.search_names import SEARCHES
from hybrid_async.tui.widgets.objective import Steps
from tests.tui import models
from tests.tui.driver import LARGE, SMALL, dashboard

Step = namedtuple("Step", "seconds value search")
FIGURES = "Population", "Moves", "Best eval", "Solutions"


def running(model, **options):
    return dashboard(model, **{"strategy": "auto", "paused": False} | options)


async def at_rest_with_solutions(d, count=3):
    await d.until(lambda: d.stats.solutions >= count)
    await d.press("space")
    await d.sees("PAUSED", f"Best solution: {d.stats.objective}")


@pytest.mark.parametrize("size", [SMALL, LARGE])
async def test_an_optimising_run_opens_on_its_objective_and_every_view_keeps_the_figures(size):
    async with running(models.endless(), size=size) as d:
        await d.sees("Objective and bound", "Gap", "Hardest: resource #")
        await at_rest_with_solutions(d)
        stats = d.stats
        await d.until(lambda: re.search(rf"Best +{stats.objective} .* ago", d.text_of("#objective")))
        assert f"{stats.gap:.1%}" in d.text_of("#objective")
        assert d.solver.view.improvements[-1].search in d.text_of("#objective")
        titles = "Moves/s", "The search space", "↑ to browse", "and bound", "Conflicts/s", "Prunings"
        for key, title in zip("123456", titles, strict=True):
            await d.press(key)
            await d.sees(title, *FIGURES)
        await d.press("escape")
        await d.sees("and bound")


async def test_the_board_holds_the_best_solution_until_asked_to_follow_the_search():
    async with running(models.endless(), size=LARGE) as d:
        await at_rest_with_solutions(d)
        best, beaten = d.solver.view.incumbents
        moved = sum(a != b for a, b in zip(best["start"], beaten["start"], strict=True))
        await d.until(lambda: 0 < len(d.app.screen.board.changes) <= moved)
        await d.sees(f"* {len(d.app.screen.board.changes)} changed")
        await d.press("v")
        await d.until(lambda: d.text_of("Board").count("*") == moved + 1)  # and one in the legend
        await d.press("l")
        await d.until(lambda: re.search("Fixed so far|Local search is here", d.text))
        await d.press("l")
        await d.sees("Best solution")


async def test_a_search_is_favoured_and_turned_off():
    async with running(models.endless()) as d:
        await at_rest_with_solutions(d)
        first, second = (each.name for each in d.stats.searches[:2])
        await d.press("5", "left", "down", "right")
        await d.sees(" off", " favoured", SEARCHES[second][1])
        wishes = {each.name: each.preference for each in d.stats.searches if each.preference != "normal"}
        assert wishes == {first: "off", second: "favoured"}


async def test_only_autos_searches_can_be_steered():
    async with dashboard() as d:
        await d.press("full_stop", "5", "left")
        await d.sees("Only the searches of auto")
        await d.press("4")
        await d.sees("no objective")


async def test_the_objective_is_not_denied_before_the_set_up(monkeypatch):
    gate, prepare = threading.Event(), Engine.prepare
    monkeypatch.setattr(Engine, "prepare", lambda *given: gate.wait(30) and prepare(*given))
    async with dashboard("golomb", strategy="auto") as d:
        try:
            await d.press("4")
            await d.sees("not set up yet")
        finally:
            gate.set()


def test_every_search_is_described_and_has_its_own_letter():
    assert SEARCHES.keys() == {each.name for each in searches.SEARCHES}
    assert len({letter for letter, _ in SEARCHES.values()}) == len(SEARCHES)


async def test_the_profile_sorts_expands_and_cuts_no_name():
    name = "the [b]rule[/] that " + " ".join(f"w{chr(97 + each)}rd" for each in range(26))
    model = Model()
    x = model.int_vars("x", 9, range(9))
    model.add(x[1:] != x[:-1], name=name)
    model.add(predicate(lambda *values: sum(range(30_000)) > 0, *x), name="slow")
    async with running(model, strategy="BTP", solutions=300) as d:
        await d.sees("FINISHED")
        await d.press("6")
        await d.sees("▾Time", *name.split())
        assert d.text.index("slow") < d.text.index("the [b]rule[/]")
        await d.press("right")
        await d.sees("▾Prunings")
        assert d.text.index("the [b]rule[/]") < d.text.index("slow")
        await d.press("enter")
        await d.sees("− the [b]rule[/]")
        assert d.text.count("the [b]rule[/]") > 1


async def test_a_spent_time_limit_is_extended():
    async with running(models.endless(), time_limit=0.2) as d:
        await d.sees("The time limit was reached", "More time")
        await d.press("m")
        await d.answer("soon")
        await d.sees("must be a number")
        await d.answer("90")
        await d.sees("RUNNING", "of 1:30")
        await d.until(lambda: d.stats.seconds > 0.5)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_plot_is_steps_and_shows_only_values_that_occurred(sign):
    improvements = [
        Step(0.002, sign * 900, "tabu"),
        Step(0.3, sign * 130, "cores"),
        Step(20, sign * 110, "tree"),
    ]
    bounds = [Step(0, 0, ""), Step(5, sign * 100, "cores")]
    sheet = Sheet(Palette(True, *["#808080"] * 6), Marks())
    Steps(improvements, bounds, 60, 60, 16).draw(sheet)
    rows = ["".join(text for text, _ in sheet.line(y)) for y in range(15)]
    assert {int(row[:4]) for row in rows if row[:4].strip()} == {sign * each for each in (900, 110, 100, 0)}
    assert [sum(letter in row for row in rows) for letter in "TCE"] == [1, 1, 1]
    assert sum("─" in row for row in rows) == len(improvements)
    assert sum("╌" in row for row in rows) == len(bounds)


def test_the_gap():
    gaps = [
        Stats("running", "auto", objective=a, bound=b).gap
        for a, b in ((None, 1), (-10, -12), (0, 0), (0, -1))
    ]
    assert gaps == [None, 0.2, 0, float("inf")]


async def test_a_gap_is_not_called_proved_while_a_later_objective_is_open():
    model = models.endless()
    model.clear_objective()
    model.minimize(model.int_var("first", [1]), model.variable("start").max())
    async with running(model) as d:
        await d.sees("of the first", "Best solution: 1; ")
        assert "proved" not in d.text
