"""The checks that every model goes through, against brute force with the checker."""

from itertools import islice

import pytest

from hybrid_async.kernel.local.graph import Graph
from hybrid_async.kernel.search.probes import Wandering
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.checker import Checker
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.strategies.toolkit import FORGETFUL, TABU, Toolkit
from tests.kernel.learner_harness import check_learner


class Box:
    """A network, driven by hand."""

    def __init__(self, lowered, strong):
        self.plan, self.variables = lowered.network_plan(strong), lowered.model._variables
        self.network = self.plan.build(Signal())
        self.store = self.network.store

    def state(self):
        """Every domain, the auxiliary variables' too."""
        return [self.store.intervals(var) for var in range(self.store.n_vars)]

    def domains(self):
        return [Domain(self.store.intervals(variable.index)) for variable in self.variables]

    def check_fixpoint(self):
        """New propagators, given these domains, must prune nothing more."""
        if not all(map(self.plan.keeps_holes, range(len(self.plan)))):
            return  # a value that a wide domain could not drop may since have become its bound
        state, fresh = self.state(), self.plan.build(Signal())
        for var, domain in enumerate(map(Domain, state)):
            assert fresh.store.narrow(var, domain.lo, domain.hi)
            for value in domain.complement(domain.lo, domain.hi) & Domain(fresh.store.intervals(var)):
                assert fresh.store.narrow(var, value, value, True)
        consistent = fresh.reduce()
        after = {var: fresh.store.intervals(var) for var in range(len(state))}
        pruned = {var: (state[var], left) for var, left in after.items() if left != state[var]}
        assert (consistent, pruned) == (True, {}), f"a fresh run prunes {pruned} from {state}"


def inside(solutions, domains):
    return [point for point in solutions if all(map(Domain.__contains__, domains, point))]


def split(variable, domain, random):
    """Two or three conditions (lo, hi, negated) that share out an unfixed domain."""
    value = random.choice(list(domain & variable.domain) or [domain.lo])
    if random.random() < 0.5:
        middle = min(value, domain.hi - 1)
        return [(domain.lo, middle, False), (middle + 1, domain.hi, False)]
    if variable.hi - variable.lo < 1000:
        return [(value, value, False), (value, value, True)]
    return [(domain.lo, value - 1, False), (value, value, False), (value + 1, domain.hi, False)]


def enumerate_checked(box, solutions, random):
    """Random depth-first search of a box that holds just `solutions`. Yields at each one, while it is fixed."""
    if not box.network.reduce():
        assert not solutions, f"propagation failed in a box that holds {solutions[0]}"
        return
    domains = box.domains()
    kept = inside(solutions, domains)
    assert kept == solutions, f"propagation lost {set(solutions) - set(kept)}"
    if random.random() < 0.15:
        box.check_fixpoint()
    state = box.state()
    unfixed = [variable for variable in box.variables if domains[variable.index].size > 1]
    if not unfixed:
        assert solutions, f"propagation accepts {domains}"
        assert all(Domain(intervals).size == 1 for intervals in state), "an auxiliary variable is not fixed"
        yield solutions[0]
        return
    chosen = random.sample(unfixed, min(len(unfixed), random.choice((1, 1, 1, 2))))
    children = [[]]
    for variable in chosen:  # a worker that replays a path also imposes several conditions at once
        conditions = split(variable, domains[variable.index], random)
        children = [[*child, (variable.index, *each)] for child in children for each in conditions]
    random.shuffle(children)
    for child in children:
        box.network.push()
        if all(box.store.narrow(*condition) for condition in child):
            yield from enumerate_checked(box, inside(solutions, box.domains()), random)
        box.network.pop()
        assert box.state() == state, "undo did not restore the domains"


def check_propagation(lowered, solutions, random, costs=None):
    for strong in (False, True):
        box, found = Box(lowered, strong), []
        for point in enumerate_checked(box, solutions, random):
            found.append(point)
            if costs:
                assert lowered.objective(box.store.intervals(box.plan.cost)[0][0]) == costs[point]
        assert sorted(found) == sorted(solutions), f"wrong solutions with strong={strong}"


def check_local_search(lowered, random, moves=20):
    model, universe, plan = lowered.model, lowered.universe(), lowered.graph_plan()
    graph, fresh = Graph(plan, universe), Graph(plan, universe)
    values = [list(variable.domain) for variable in model._variables]
    for step in range(moves):
        if step % 12 == 0:
            graph.load([random.choice(each) for each in values])
        before = graph.point(), graph.move({})
        moved = random.sample(range(len(values)), min(len(values), random.choice((1, 1, 2, 3))))
        changes = {var: random.choice(values[var]) for var in moved}
        foreseen = graph.move(changes, keep=False)
        assert (graph.point(), graph.move({})) == before, "a move that was only tried left a trace"
        if random.random() < 0.25:
            continue
        assert graph.move(changes) == foreseen
        point = graph.point()
        fresh.load(point)
        assert (fresh.point(), fresh.move({})[0]) == (point, foreseen[0]), f"eval has drifted at {point}"
        if plan.highs.max(initial=0) < 2**50:  # else the penalty, a float, is rounded
            assert fresh.move({}) == foreseen, f"the penalty has drifted at {point}"
        checker = Checker(model, point)
        assert (foreseen[0] == 0) == (checker.fault(hard=not lowered.max_csp) is None and not checker.eval())
        if checker.fault(hard=False) is None and not model._objective:
            assert foreseen[0] == checker.eval(), f"eval is wrong at {point}"


def check_cached_scores(lowered, random):
    """Part way through a walk, each move scores the same through the cache as on the whole graph."""
    if lowered.graph_plan().highs.max(initial=0) >= 2**30:
        return  # the scores, being floats, are rounded
    toolkit = Toolkit(lowered, Signal(), True, None, random.getrandbits(32))
    for style in (FORGETFUL._replace(memory=2), TABU):
        walker = toolkit.repair(style)
        activity = Wandering(toolkit.space, walker, style is TABU)
        activity.begin_turn(100_000)
        toolkit.space.begin_slice(1, LIMIT, random.randrange(1, 30), LIMIT, 0)
        activity.run()
        for variable in lowered.model._variables:
            for value in islice(variable.domain, 20):
                if scores := walker.both_scores(variable.index, value):
                    assert scores[0] == pytest.approx(scores[1]), f"{variable.name} = {value}"


def check(model, solutions, random):
    lowered = Lowered(model)
    costs = lowered.cost is not None and {point: Checker(model, point).objective() for point in solutions}
    check_propagation(lowered, solutions, random, costs)
    check_learner(lowered, solutions, random, costs)
    check_local_search(lowered, random)
    check_cached_scores(lowered, random)
