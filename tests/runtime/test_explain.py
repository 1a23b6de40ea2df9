import itertools
import random

import anyio
import pytest

from hybrid_async import Explanation, InputError, Model, all_different, explain, explain_async, load
from hybrid_async.model.checker import Checker
from hybrid_async.runtime.explain import Explainer
from tests.kernel.draw import seeds

N_VARIABLES, VALUES = 4, range(3)


def random_model(seed):
    chance, model = random.Random(seed), Model()
    x = list(model.int_vars("x", N_VARIABLES, VALUES))
    for place in range(chance.randint(4, 16)):
        a, b, c = chance.sample(x, 3)
        k = chance.choice(VALUES)
        kinds = [
            a != b,
            a < b,
            a + b >= k + c,
            (a == k) | (b == c),
            all_different(a, b, c),
            a // b != k,
            a != k,
        ]
        model.add(chance.choice(kinds), name=f"c{place}", weight=chance.choice([None] * 5 + [2]))
    if chance.random() < 0.3:
        model.maximize(x[0] // x[1])
    return model


def oracle(model):
    """Whether the named constraints can hold together, by trying every point."""
    points = itertools.product(VALUES, repeat=N_VARIABLES)
    broken = [{each.name for each in Checker(model, point).violated()} for point in points]
    return lambda names: any(not each.intersection(names) for each in broken)


def check(model, found):
    can_hold = oracle(model)
    hard = {each.name for each in model._constraints if each.weight is None}
    if can_hold(hard):
        assert found == Explanation("satisfiable", [], False)
        return
    names = set(found.constraints)
    assert (found.status, found.minimal) == ("unsatisfiable", True)
    assert names <= hard
    assert not can_hold(names)
    assert all(can_hold(names - {name}) for name in names)


@pytest.mark.parametrize("seed", seeds(40))
async def test_against_brute_force(seed):
    model = random_model(seed)
    check(model, await explain_async(model, workers=1 + seed % 2))


@pytest.mark.parametrize("seed", range(40, 50))
async def test_an_undecided_check_proves_nothing(seed, monkeypatch):
    chance, decide, model = random.Random(seed), Explainer._check, random_model(seed)

    async def unreliable(explainer, part, seconds):
        if explainer.status == "unsatisfiable":
            assert not oracle(model)(explainer.explanation.constraints)
        return "unknown" if seconds and chance.random() < 0.5 else await decide(explainer, part, seconds)

    monkeypatch.setattr(Explainer, "_check", unreliable)
    check(model, await explain_async(model, workers=1))


async def test_cut_short_it_says_that_the_set_is_not_minimal():
    explainer = Explainer(load("queens", n=3), workers=1)
    with anyio.CancelScope() as scope:
        await explainer.run(None, on_progress=scope.cancel)
    assert (explainer.explanation.status, explainer.explanation.minimal) == ("unsatisfiable", False)


def test_a_small_conflict_among_many_takes_few_checks(monkeypatch):
    model, checks, decide = Model(), [], Explainer._check
    x = model.int_vars("x", 200, range(3))
    model.add(x[:100] > 0, x[7] < 1, x[100:] > 0)
    monkeypatch.setattr(Explainer, "_check", lambda *arguments: checks.append(1) or decide(*arguments))
    assert len(explain(model, workers=1).constraints) == 2
    assert len(checks) < 6


@pytest.mark.parametrize("seed", seeds(20))
async def test_a_background_always_holds_and_is_never_listed(seed):
    model, chance = random_model(seed), random.Random(seed)
    hard, can_hold = [each for each in model._constraints if each.weight is None], oracle(model)
    kept = chance.sample(hard, len(hard) // 2)
    background = {each.name for each in kept}
    given = [chance.choice([each.name, each.condition]) for each in kept]
    found = await explain_async(model, workers=1, background=given)
    assert (found.status == "satisfiable") == can_hold({each.name for each in hard})
    if found.status == "unsatisfiable":
        names = set(found.constraints)
        assert found.minimal
        assert not names & background
        assert not can_hold(names | background)
        assert all(can_hold((names | background) - {name}) for name in names)


def test_a_long_chain_is_shown_minimal_in_few_checks(monkeypatch):
    model, checks, decide = Model(), [], Explainer._check
    b = model.bool_vars("b", 200)
    model.add(b[0], b[:-1].implies(b[1:]), ~b[-1])
    monkeypatch.setattr(Explainer, "_check", lambda *arguments: checks.append(1) or decide(*arguments))
    found = explain(model, workers=1)
    assert (len(found.constraints), found.minimal) == (201, True)
    assert len(checks) < 5


def test_a_background_by_the_name_of_several():
    model = Model()
    x = model.int_vars("x", 3, range(3))
    model.add(x[:-1] < x[1:], name="rising")
    model.add(x[0] > 0, name="late")
    assert explain(model, background="rising").constraints == ["late"]
    assert explain(model, background=model.constraint("rising")).constraints == ["late"]
    assert explain(model, background=["rising[0]", "late"]).constraints == ["rising[1]"]
    assert explain(model, background=["rising", "late"]) == Explanation("unsatisfiable", [], True)
    with pytest.raises(InputError, match="did you mean 'rising'"):
        explain(model, background="risin")
    with pytest.raises(InputError, match="not added to the model"):
        explain(model, background=x[0] > 0)


@pytest.mark.parametrize("seed", range(70, 76))
async def test_without_a_learner(seed, monkeypatch):
    monkeypatch.setattr(Explainer, "_new_refuter", lambda *_: None)
    model = random_model(seed)
    check(model, await explain_async(model, workers=1))


def test_undecided_and_bad_arguments():
    assert explain(load("queens", n=3), time_limit=0) == Explanation("unknown", [], False)
    with pytest.raises(InputError, match="time_limit"):
        explain(Model(), time_limit=-1)
    with pytest.raises(InputError, match="takes a Model"):
        explain("queens")
