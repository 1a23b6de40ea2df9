import pytest

from hybrid_async import InputError, solve
from hybrid_async.tui.form import FILE, GOALS, Form
from tests.tui.driver import dashboard


async def test_a_refusal_keeps_what_was_typed_and_a_run_can_be_swapped():
    async with dashboard(None) as d:
        d.app.screen.query_one("#pace").value = None
        d.app.screen.query_one("#workers").value = "3"
        await d.press("tab")
        await d.answer("m=[b]6")
        await d.sees("unknown parameter 'm'", "m=[b]6")
        assert d.app.live is None
        await d.answer("n=6")
        await d.sees("FINISHED", "queens n=6")
        assert (len(d.solver.found[0]["q"]), len(d.stats.workers)) == (6, 3)
        await d.press("p", "y")
        await d.sees("Parameters", "n=6")
        await d.press("escape")
        await d.sees("FINISHED")
        await d.press("p", "y")
        await d.sees("Parameters")
        await d.press("end", "up", "enter")
        await d.sees("FINISHED", "zebra")
        assert d.solver.found[0]["zebra"] == 5


async def test_a_file_and_a_run_that_fails(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "from hybrid_async import Model\nmodel = Model()\nmodel.minimize(model.int_var('x', range(3)))\n"
    )
    async with dashboard(None) as d:
        d.app.screen.query_one("#goal").value = list(GOALS)[-1]
        await d.press("end", "enter")
        await d.answer(path)
        await d.sees("FAILED", "max-csp counts violations itself")
        assert isinstance(d.app.live.error, InputError)
        await d.press("space", "full_stop", "n", "i", "p")
        await d.sees("Parameters")
        assert d.app.screen.query_one("#file").value == str(path)


def job_of(parameters="n=6", **values):
    form = Form()
    form.parameters["queens"] = parameters
    form.values |= values
    return form.job()


@pytest.mark.parametrize(
    ("goal", "count", "objective"), list(zip(GOALS, [1, 4, 3, 3, 4, None], [None] * 5 + [0], strict=True))
)
def test_every_goal(goal, count, objective):
    job = job_of(goal=goal, solutions="3", pace=None)
    result = solve(job.model, **job.options)
    assert result.objective == objective
    assert count in (None, result.solution_count)


def test_the_further_options():
    options = job_of(strategy="HP", roaming="1.5", max_population="1,000", seed="-2", pairwise=True).options
    assert (options["strategy"].roaming, options["max_population"], options["seed"]) == (1.5, 1000, -2)
    assert options["pairwise"]
    assert job_of(" n = 5 ", schedule="HL:5,HP").options["strategy"] == "HL:5,HP"


@pytest.mark.parametrize(
    ("values", "cause"),
    [({"parameters": "n='"}, "quotation"), ({"workers": "two"}, "workers"), ({"roaming": "x"}, "roaming")],
)
def test_bad_fields_are_named(values, cause):
    with pytest.raises(InputError, match=cause):
        job_of(**values)


@pytest.mark.parametrize(
    ("problem", "strategy", "pace"),
    [("queens", "HL", 3), ("queens", "auto", None), ("nurse-roster", "HL", None)],
)
def test_only_the_papers_strategies_are_paced_and_only_on_puzzles(problem, strategy, pace):
    form = Form()
    form.problem, form.values["strategy"] = problem, strategy
    assert form.job().options["pace"] == pace


async def test_a_file_is_browsed_for_and_takes_the_command_lines_parameters(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "[b]models").mkdir()
    (tmp_path / "notes.odt").touch()
    (tmp_path / "[b]models" / "mine.py").write_text(
        "from hybrid_async import Model\ndef build(values=()):\n"
        "    model = Model()\n    model.minimize(model.int_var('x', values))\n    return model\n"
    )
    async with dashboard(None) as d:
        await d.press("ctrl+o")
        await d.sees("[b]models/")
        assert "notes" not in d.text
        await d.press("enter", "enter")
        await d.sees("[b]models/mine.py")
        await d.answer("values=[7,5]")
        await d.sees("Optimal: 5", "full speed")


def test_a_file_needs_a_path():
    form = Form()
    form.problem = FILE
    with pytest.raises(InputError, match="path"):
        form.job()
