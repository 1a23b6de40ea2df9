"""The learner in the paper's loop, in `auto`, between workers and in checkpoints."""

import json
from random import Random

import anyio
import pytest

import hybrid_async as ha
from hybrid_async.errors import SolverError
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.parts import SearchPhase
from hybrid_async.runtime.library import Library
from hybrid_async.strategies import learning_arms
from hybrid_async.strategies.learning import KNOWN_SOLUTION, Lemmas
from tests.checkpoint.models import optional_tasks
from tests.checkpoint.support import members_of, resume, run, write_members

OPTIMUM = 22  # of optional_tasks


def job_shop(size, seed=0, *, longest=99):
    random, model = Random(seed), ha.Model()
    start = model.int_vars("start", (size, size), range(longest * size * size))
    lengths = [[random.randint(1, longest) for _ in range(size)] for _ in range(size)]
    routes = [random.sample(range(size), size) for _ in range(size)]
    for job in range(size):
        model.add(ha.ordered(start[job], lengths=lengths[job][:-1]))
    for machine in range(size):
        steps = [(job, routes[job].index(machine)) for job in range(size)]
        model.add(ha.no_overlap([start[step] for step in steps], [lengths[job][k] for job, k in steps]))
    model.minimize(ha.maximum([start[job, -1] + lengths[job][-1] for job in range(size)]))
    return model


@pytest.fixture
def eager(monkeypatch):
    """`auto` builds its learner at once."""
    monkeypatch.setattr(learning_arms, "EARLIEST_LEARNER", 0)
    monkeypatch.setattr(learning_arms, "LEARNER_WORK_PER_CLAUSE", 0)


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("strategy", ["learning", "auto", ha.Strategy(reduce="learning", conflicts=30)])
def test_it_proves_the_optimum(strategy, workers, eager):
    result = ha.solve(optional_tasks(), strategy=strategy, workers=workers, verify=True)
    assert (result.status, result.objective) == ("optimal", OPTIMUM)
    assert result.to_dict()["conflicts"] == result.conflicts > 0


def test_the_budget_decides_whether_an_individual_is_split():
    def individuals(conflicts):
        strategy = ha.Strategy(reduce="learning", conflicts=conflicts)
        return ha.solve(optional_tasks(), strategy=strategy, workers=1).individuals

    assert individuals(10**6) == 1 < individuals(300) < individuals(10)


def test_a_quick_puzzle_builds_no_learner(monkeypatch):
    monkeypatch.setattr(Lowered, "learner_plan", None)
    assert ha.solve(ha.load("queens", n=30)).status == "satisfiable"
    assert ha.solve(ha.load("queens", n=9), all_solutions=True).solution_count == 352


@pytest.mark.parametrize("strategy", ["learning", "auto"])
def test_what_was_learnt_under_a_bound_hides_no_optimum(strategy, eager):
    model = job_shop(3, longest=4)
    expected = ha.solve(model, strategy="BTP", all_solutions=True, keep_solutions=False)
    result = ha.solve(model, strategy=strategy, all_solutions=True, keep_solutions=False, workers=2)
    assert (result.objective, result.solution_count) == (expected.objective, expected.solution_count)
    assert result.solution_count > 1


@pytest.mark.parametrize("strategy", ["learning", "auto", "annotated", ha.Strategy(reduce="learning")])
async def test_pauses_do_not_change_a_lone_worker(strategy, eager):
    model, options = optional_tasks(), {"strategy": strategy, "workers": 1, "seed": 3}
    model._phases.append(SearchPhase(range(len(model._variables)), "smallest", "indomain_min"))
    unbroken = await anyio.to_thread.run_sync(lambda: ha.solve(model, **options))
    async with ha.Solver(model, paused=True, **options) as solver:
        for _ in range(20):
            await solver.step()
        while solver.stats.state != "finished":
            await solver.resume()
            await anyio.sleep(0.001)
            await solver.pause()
        result = await solver.result()
    assert unbroken.conflicts > 0
    assert (result.conflicts, result.individuals) == (unbroken.conflicts, unbroken.individuals)
    assert [dict(each) for each in result.solutions] == [dict(each) for each in unbroken.solutions]


async def test_a_step_is_a_decision_and_a_switch_keeps_the_clauses():
    cold = ha.solve(optional_tasks(), strategy="learning", workers=1)
    async with ha.Solver(optional_tasks(), strategy="learning", workers=1, paused=True) as solver:
        for count in range(1, 4):
            await solver.step()
            assert solver.stats.individuals == count
        assert solver.stats.last_step.startswith("learning: tried left[")
        point = (await solver.view.snapshot()).point
        assert any(point[each] is not None for each in solver.view.variables["left"])
        await solver.switch(f"learning:{cold.individuals // 8},BTP:20")
        await solver.resume()
        result = await solver.result()
    assert (result.status, result.objective) == ("optimal", OPTIMUM)
    assert result.conflicts < 2 * cold.conflicts


def test_a_static_annotation_gives_the_same_solutions_with_the_learner(monkeypatch):
    model = optional_tasks()
    model._phases.append(SearchPhase(range(len(model._variables))[::-1], "input_order", "indomain_max"))
    model.add(ha.maximum(model._variables) <= 9)

    def solutions(delay):
        monkeypatch.setattr(learning_arms, "EARLIEST_LEARNER", delay)
        monkeypatch.setattr(learning_arms, "LEARNER_WORK_PER_CLAUSE", 0)
        result = ha.solve(model, strategy="annotated", workers=1, solutions=8)
        assert (result.conflicts > 0) == (delay == 0)
        return [dict(each) for each in result.solutions]

    assert solutions(0) == solutions(2**60)


async def test_workers_hear_of_one_another(monkeypatch):
    readers, news = set(), Library.news

    def noting(library, reader, place):
        lemmas, place = news(library, reader, place)
        readers.update(reader for _ in lemmas)
        return lemmas, place

    monkeypatch.setattr(Library, "news", noting)
    async with ha.Solver(ha.load("golomb", n=13), strategy="learning", workers=2) as solver:
        while readers != {0, 1}:
            assert solver.stats.state != "finished"
            await anyio.sleep(0.01)


def test_a_worker_hears_each_clause_once_and_not_its_own():
    library, lemmas = Library(), Lemmas("plan", None, [])
    library.add(0, [lemmas])
    assert [library.news(*each) for each in ((0, 0), (1, 0), (1, 1))] == [((), 1), ((lemmas,), 1), ((), 1)]


def test_the_plan_does_not_depend_on_the_other_back_ends():
    def model():
        built = ha.load("golfers")
        built.add(
            ~ha.lex([built._variables[:3], built._variables[3:6]]), ha.n_values(built._variables[:4]) > 1
        )
        return built

    later = Lowered(model())
    later.graph_plan(), later.network_plan(True)
    assert later.learner_plan().digest == Lowered(model()).learner_plan().digest


def test_a_resumed_proof_goes_on_and_can_do_without_its_clauses(tmp_path):
    path, model, options = tmp_path / "proof.ckpt", optional_tasks(), {"strategy": "learning", "workers": 1}
    whole = ha.solve(model, **options)
    ha.solve(model, iterations=9 * whole.individuals // 10, checkpoint=path, **options)
    members = members_of(path)
    before = members["run"]["search"]["counters"]["conflicts"]
    warm = resume(path)
    members["run"]["search"]["clauses"][0][0] = "another encoding"
    write_members(path, members)
    cold = resume(path)
    assert (warm.status, warm.objective) == (cold.status, cold.objective) == ("optimal", whole.objective)
    assert 2 * (warm.conflicts - before) < cold.conflicts - before


def test_damaged_clauses_are_refused(tmp_path):
    path = tmp_path / "proof.ckpt"
    ha.solve(optional_tasks(), strategy="learning", workers=1, iterations=300, checkpoint=path)
    members = members_of(path)
    write_members(path, members | {"clauses/0": members["clauses/0"][:-1]})
    with pytest.raises(ha.InputError, match="invalid learnt clauses"):
        resume(path)


def test_a_known_solution_is_watched_over(tmp_path, monkeypatch):
    printed = json.loads(run("solve", "golomb", "n=7", "--json").stdout)
    (path := tmp_path / "known.json").write_text(json.dumps(printed))
    monkeypatch.setenv(KNOWN_SOLUTION, str(path))
    assert ha.solve(ha.load("golomb", n=7), strategy="learning").objective == 25
    path.write_text(json.dumps(printed | {"objective": 24}))
    with pytest.raises(SolverError, match="exclude the known solution"):
        ha.solve(ha.load("golomb", n=7), strategy="learning")


def test_a_program_may_still_name_its_own_strategy_learning(monkeypatch):
    monkeypatch.setattr("hybrid_async.strategies.strategy._REGISTERED", {})
    mine = ha.Strategy("learning", local_search="tabu").register()
    assert ha.Strategy.named("learning") == mine


def test_an_unlisted_incumbent_counts_as_the_number_one():
    result = ha.solve(optional_tasks(), strategy="learning", workers=1, all_solutions=True, iterations=200)
    assert json.dumps(result.solution_count) == "1"
