"""Each search for optimisation, against brute force: no bound passes the optimum, and no solution is false."""

import pytest

from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.schedule import Setting
from hybrid_async.strategies.searches import SEARCHES
from hybrid_async.strategies.strategy import AUTO
from hybrid_async.strategies.toolkit import Toolkit
from tests.kernel.draw import brute_force, drawing, seeds
from tests.kernel.entries import FUNCTIONS
from tests.kernel.test_random_models import Nested
from tests.optimisation.models import FAMILIES, drawn

BUILDS = {search.name: search.build for search in SEARCHES}
TURN = 30_000


class Bench:
    """A worker with no manager, which checks all that it reports."""

    def __init__(self, model, costs, seed):
        self.toolkit = Toolkit(Lowered(model), Signal(), None, None, seed)
        self.space, self.costs, self.best = self.toolkit.space, costs, LIMIT
        self.optimum = min(costs.values(), default=LIMIT)

    def build(self, name):
        return BUILDS[name](self.toolkit, Setting(AUTO, None, True))

    def give(self, point):
        """As another worker's incumbent."""
        self.best = self.costs[point]
        self.toolkit.signal.share_bound(self.best - 1)
        self.space.follow(point)

    def run(self, activities, n_turns):
        """Whether they end in a proof."""
        for turn in range(n_turns):
            activity = activities[turn % len(activities)]
            self.space.begin_slice(LIMIT, LIMIT, LIMIT, 1, 0)
            activity.begin_turn(TURN)
            activity.run()
            self.toolkit.tutor.tell()
            for *point, cost, _ in self.space.solutions().tolist():
                assert self.costs[tuple(point)] == cost < self.best
                self.best = cost
            assert min(self.space.root_least_cost, self.best) <= self.optimum
            if self.space.root_failed or self.space.root_least_cost >= self.best:
                assert self.best == self.optimum
                return True
        return False


def check_proofs(model, costs, seed, names):
    """With no incumbent, and with the second best, where a cut or a hardening has least room."""
    worse = sorted((point for point in costs if costs[point] > min(costs.values())), key=costs.get)
    for incumbent in [None, *worse[:1]]:
        bench = Bench(model, costs, seed)
        if not (activities := list(filter(None, map(bench.build, names)))):
            return False
        if incumbent:
            bench.give(incumbent)
        # Cores on wide parts rise by single steps, and need not come to an end.
        is_proved = bench.run(activities, 400)
        assert is_proved or names == ["cores"], f"seed {seed}"
    return is_proved


@pytest.mark.parametrize(
    "names", [["relaxation"], ["cores"], ["probing"], ["relaxation", "probing", "learning"]]
)
@pytest.mark.parametrize("family", FAMILIES)
def test_bounds_are_true_and_reach_the_optimum(family, names):
    assert sum(check_proofs(*drawn(family, seed), seed, names) for seed in seeds(4))


def test_nested_expressions():
    for seed in seeds(30):
        with drawing(seed, Nested) as draw, draw.trying("bounds"):
            model = draw.fill((None, None, 2))
            model.minimize(draw.pick(*FUNCTIONS.values())(draw))
            costs = {point: Checker(model, point).objective() for point in brute_force(model)}
            check_proofs(model, costs, seed, ["cores", "neighbourhoods", "relaxation", "probing"][seed % 3 :])


@pytest.mark.parametrize("family", FAMILIES)
def test_neighbourhoods_lead_from_the_worst_solution_to_the_best_and_prove_nothing(family):
    for seed in seeds(4):
        model, costs = drawn(family, seed)
        bench = Bench(model, costs, seed)
        if costs and (activity := bench.build("neighbourhoods")):
            bench.give(max(costs, key=costs.get))
            assert not bench.run([activity], 150)
            assert bench.best == bench.optimum, f"seed {seed}"
