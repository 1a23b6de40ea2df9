"""Pins, the side run, and the way back."""

import pytest

import hybrid_async as ha
from tests.tui import models
from tests.tui.driver import dashboard


def solved(model, **options):
    return dashboard(model, **{"strategy": "auto", "paused": False} | options)


async def ask(d):
    await d.until(lambda: d.app.live.can_be_asked)
    await d.press("f")
    await d.sees("Pin or forbid", "▸")
    return d.app.screen


async def settled(d, screen):
    await d.until(lambda: screen.side.live.result)
    await d.until(
        lambda: screen.board._read[0] is screen.board.scene and screen._shown[0] is screen.side.live
    )
    return screen.side.live.result


@pytest.mark.parametrize("build", [models.schedule, models.roster, models.tour, models.boxes, models.bins])
@pytest.mark.parametrize("seed", [1, 2])
async def test_a_what_if_costs_what_a_fresh_solve_does_and_going_back_changes_nothing(build, seed):
    model = build(seed)
    async with solved(model) as d:
        await d.sees("FINISHED")
        before, found = d.app.live.result, list(d.solver.found)
        screen = await ask(d)
        for keys in ("f",), ("tab", "p"), ("tab", "tab", "f"):
            await d.press(*keys)
            result, fresh = await settled(d, screen), model.copy()
            fresh.add([pin.condition for pin in screen.side.pins])
            expected = ha.solve(fresh, strategy="BTP", workers=1)
            assert (result.status, result.objective) == (expected.status, expected.objective)
            await d.sees("No solution" if expected.objective is None else f"→ {expected.objective}")
        assert len(screen.side.pins) == 3
        await d.press("escape")
        await d.sees("FINISHED", f"Optimal: {before.objective}.")
        assert (await d.solver.result(), list(d.solver.found)) == (before, found)


async def test_a_pin_means_what_it_says():
    async with solved(models.roster()) as d:
        await d.sees("FINISHED")
        old = d.app.live.result.solution["shift"]
        screen = await ask(d)
        await d.press("right", "down", "f")
        new = (await settled(d, screen)).solution["shift"]
        names = [models.Shift(each[1][1]).name for each in (old, new)]
        assert names[0] != names[1]
        await d.sees(f"shift[1,1] ≠ {names[0]}", f"shift[1,1]: {names[0]} →")
        await d.press("u")
        await d.sees("Pin or forbid")


async def test_conflicting_pins_are_named_and_explained():
    async with solved(models.roster()) as d:
        await d.sees("FINISHED")
        screen = await ask(d)
        await d.press("right", "p", "left", "equals_sign")
        await d.answer("Of")
        await d.sees("did you mean 'Off'")
        await d.answer("Off")
        await d.sees("◆ shift[0,0] = Off")
        await d.press("down", "equals_sign")
        await d.answer("Off")
        await d.sees("these pins", "! shift[0,0] = Off", "! shift[1,0] = Off", "◆ shift[0,1]")
        await d.press("enter")
        await d.sees("no new solution to keep")
        await d.press("x")
        await d.sees("day cover", "night cover", "pin: shift[1,0] = Off")
        assert "live.py" not in d.text
        assert d.app.live is screen.side.main


async def test_a_change_is_kept_and_dropped_again():
    async with solved(models.schedule()) as d:
        await d.sees("FINISHED")
        main = d.app.live
        screen = await ask(d)
        await d.press("equals_sign")
        await d.answer("9")
        await d.sees("Optimal with these pins")
        kept = await settled(d, screen)
        await d.press("enter")
        await d.sees("1 pin", f"Optimal: {kept.objective}. Nothing better exists with these pins.")
        assert (kept.solution["start"][0], len(kept.assumed)) == (9, 1)
        await d.press("r", "y")
        await d.until(lambda: d.app.live.result not in (None, kept))
        assert (d.app.live.result.objective, len(d.app.live.result.assumed)) == (kept.objective, 1)
        await d.press("b", "y")
        await d.sees(f"Optimal: {main.result.objective}. Nothing better exists.")
        assert d.app.live is main


async def test_the_main_run_rests_meanwhile_and_then_goes_on():
    async with solved(models.endless(), pace=1000) as d:
        screen = await ask(d)
        await d.until(lambda: d.stats.state == "paused")
        before = d.stats
        await d.press("f")
        await d.sees("So far")
        side = screen.side.live
        assert d.stats == before
        await d.until(lambda: screen.side.beats_the_main_run)
        await d.press("escape")
        await d.sees("better than the main run's best")
        await d.press("y")
        await d.sees("RUNNING")
        await d.until(lambda: d.stats.individuals > before.individuals)
        assert (side.stats.state, d.stats.objective <= before.objective) == ("finished", True)


async def test_the_callers_assumptions_hold_in_a_what_if():
    model = models.schedule()
    async with solved(model, assume=model.variable("start")[4] == 12) as d:
        await d.sees("FINISHED")
        screen = await ask(d)
        await d.press("f")
        assert (await settled(d, screen)).solution["start"][4] == 12
        screen.board.select("start[4]")
        await d.press("f")
        await settled(d, screen)
        assert screen.side.verdict()[1] == "That is proved, given what the run assumes."


async def test_a_what_if_needs_a_solution():
    async with dashboard(models.schedule()) as d:
        await d.press("f")
        await d.sees("starts from a solution")
