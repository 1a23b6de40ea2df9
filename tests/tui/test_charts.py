"""Drawings with no code, and a model's own words."""

from enum import IntEnum

import pytest
from textual.geometry import Size

from hybrid_async import InputError, Model, Solver, circuit, load
from hybrid_async.tui.palette import Palette
from hybrid_async.tui.pictures.charts import chart_picture, pieces_of
from hybrid_async.tui.pictures.sheet import Marks, Sheet
from tests.formats.minizinc.support import needs_minizinc
from tests.tui import models
from tests.tui.driver import LARGE, dashboard

PALETTE = Palette(True, *["#808080"] * 6)
KINDS = {
    "schedule": models.schedule,
    "grid": models.roster,
    "routes": models.tour,
    "sequences": models.cycle,
    "boxes": models.boxes,
    "bins": models.bins,
}
WORK = {
    "flexible-job-shop": "schedule",
    "project-scheduling": "schedule",
    "nurse-roster": "grid",
    "vehicle-routing": "routes",
}


async def read(model, **options):
    async with Solver(model, workers=1, **options) as solver:
        solution = (await solver.result()).solution
        chart = (await solver.view.charts()).drawings[0]
        return chart, chart.lanes(await solver.view.point(solution)), solution


@pytest.mark.parametrize("kind", KINDS)
async def test_every_piece_has_a_place_in_any_room(kind):
    chart, lanes, _ = await read(KINDS[kind]())
    assert chart.kind == kind
    for room in Size(0, 0), Size(9, 3), Size(44, 14), Size(150, 40):
        sheet = chart_picture(chart, lanes, room, PALETTE, Marks())
        assert sheet.spots.keys() == pieces_of(lanes).keys() != set()
        assert room.width < 44 or (sheet.size.width <= room.width and sheet.size.height <= room.height)


@pytest.mark.parametrize("name", WORK)
async def test_the_problems_from_work_draw_themselves(name):
    chart, lanes, _ = await read(load(name), gap=10**6)
    assert (chart.kind, all(lane.pieces for lane in lanes)) == (WORK[name], True)


async def test_charts_show_the_solution():
    _, (press, crew), solution = await read(models.schedule())
    assert (press.name, press.capacity, crew.name, crew.capacity) == ("press", None, "crew", 3)
    assert [(each.name, each.x) for each in crew.pieces] == [
        (f"start[{n}]", at) for n, at in enumerate(solution["start"])
    ]
    _, (route,), solution = await read(models.tour())
    assert all(int(each.text) == solution["after"][int(each.label)] for each in route.pieces)
    length = sum(abs(complex(each.width, each.height)) for each in route.pieces)
    assert length == pytest.approx(solution.objective, rel=0.03)
    _, lanes, solution = await read(models.bins())
    assert all(solution["place"][int(each.label)] == int(lane.name) for lane in lanes for each in lane.pieces)


@pytest.mark.parametrize("kind", KINDS)
async def test_a_chart_follows_a_search_step_by_step(kind):
    async with dashboard(KINDS[kind](), strategy="HL") as d:
        await d.press(*["full_stop"] * 4, "i")
        await d.press("right", "escape", "space")
        await d.sees("FINISHED")
        await d.until(lambda: d.app.screen.board.sheet and d.app.screen.board.sheet.spots)


def test_a_wide_character_is_never_halved():
    sheet = Sheet(PALETTE, Marks())
    sheet.write(0, 0, "日本語", PALETTE.text)
    sheet.write(1, 0, "ab", PALETTE.text)
    assert "".join(text for text, _ in sheet.line(0)) == " ab 語"


async def test_names_stay_text_in_charts_the_profile_and_a_what_if():
    shifts = IntEnum("Shifts", ["[b]\x1b", "[/]\x07", "[@click=app.quit]"], start=0)
    for model, texts in (
        (models.schedule(name="[/s]\x1b", label="[red]\x07"), ("[red]\\x07", "[/s]\\x1b[")),
        (models.roster(shifts=shifts), ("[/]\\x07", "shift[0,0] = [")),
    ):
        async with dashboard(model, size=LARGE, strategy="auto", paused=False) as d:
            await d.sees("FINISHED", texts[0])
            for keys in ("6", "enter"), ("3", "v"), ("v",), ("f",):
                await d.press(*keys)
                assert d.text.replace("\n", "").isprintable()
            await d.sees(texts[1])
            await d.press("f")
            await d.sees("≠", "Optimal with these pins")
            assert d.text.replace("\n", "").isprintable()


async def test_small_figures_are_said_to_be_counts(tmp_path):
    (tmp_path / "a.sudoku").write_text("12" + "." * 79)
    async with dashboard(load(tmp_path / "a.sudoku"), size=LARGE) as d:
        await d.sees("small figures count the values left")


@needs_minizinc
async def test_a_minizinc_model_keeps_its_words(tmp_path):
    (tmp_path / "words.mzn").write_text("""
        enum Nurse = {Ann, Bob}; enum Shift = {Day, Off};
        array[Nurse, 3..4] of var Shift: s; var set of Nurse: team; var opt 1..3: spare;
        constraint :: "cover" forall(d in 3..4)(s[Ann, d] != s[Bob, d]);
        constraint s[Ann, 3] = Off /\\ team = {Bob} /\\ absent(spare);
        output ["[b]Ann starts \\(s[Ann, 3]), with \\(team) and \\(spare); \\(s)"];
    """)
    async with dashboard(load(tmp_path / "words.mzn"), size=LARGE, all_solutions=True) as d:
        await d.press("full_stop")
        await d.until(lambda: "split s[Ann,4] into Day and Off" in d.text or "split s[Bob,4]" in d.text)
        await d.press("space")
        await d.sees("exactly 2 solutions", "Ann ▏Off")
        seen = ""
        for sign in "team", "team", "output item":
            await d.press("v")
            await d.until(lambda: sign in d.text_of("Board") and "reading" not in d.text)  # noqa: B023
            seen += d.text_of("Board")
        assert all(each in seen for each in ("{Bob}", "<>", "s[Bob,3]", "[b]Ann starts Off"))


@needs_minizinc
async def test_an_item_that_the_model_fixes_has_its_own_value_and_takes_no_pin(tmp_path):
    (tmp_path / "m.mzn").write_text(
        'include "globals.mzn"; array[1..3] of var 1..2: it; constraint bin_packing(4, it, [1, 2, 3]) /\\ it[1] = 2;'
    )
    _, lanes, _ = await read(load(tmp_path / "m.mzn"))
    fixed = pieces_of(lanes)["item #1"]
    assert fixed.text == "2"
    for value in None, "2":
        with pytest.raises(InputError, match="fixed by the model"):
            fixed.condition(value)


async def test_a_stop_shows_its_own_variables_value():
    model = Model()
    a, b, c = (model.int_var(name, range(4)) for name in "abc")
    model.add(circuit([a - 1, b, c]))
    _, lanes, solution = await read(model)
    assert {name: int(piece.text) for name, piece in pieces_of(lanes).items()} == dict(solution)
