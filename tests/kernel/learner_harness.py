"""The learner's part of the harness: its encoding, and every explanation, against brute force."""

import numpy as np

from hybrid_async.kernel.learner import by_hand
from hybrid_async.kernel.learner.search import Learner
from hybrid_async.kernel.signal import Signal
from hybrid_async.strategies.learning import STYLES

FAILED, FOUND = 2, 3
PLAIN = -1


def new_learner(lowered, seed=0):
    learner = Learner(lowered.learner_plan(), Signal(), STYLES[1], [], seed)
    learner.propagation.thrifty = False
    return learner


def fixing(point):
    return [(var, value, value) for var, value in enumerate(point)]


class Witnesses:
    """Every solution, with values for the learner's own Booleans and integers."""

    def __init__(self, lowered, solutions, seed, costs):
        learner, plan = new_learner(lowered, seed), lowered.learner_plan()
        truths, values = [], []
        for point in solutions:
            assert learner.solve(fixing(point)) == FOUND, f"the learner refuses {point}"
            if costs:
                assert lowered.objective(learner.cost_found()) == costs[point]
            truths.append([learner.trail.value(literal) for literal in range(2 * plan.n_booleans)])
            values.append([learner.trail.bounds(view)[0] for view in range(2 * len(plan.bounds))])
        self.truths = np.array(truths, bool).reshape(len(solutions), 2 * plan.n_booleans)
        self.values = np.array(values, np.int64).reshape(len(solutions), 2 * len(plan.bounds))

    def where(self, atoms):
        found = np.ones(len(self.truths), bool)
        for view, bound in atoms:
            found &= self.truths[:, bound] if view == PLAIN else self.values[:, view] >= bound
        return found


def check_explanations(learner, witnesses, random):
    """For each event: all of it, the least of it, and something between."""
    for number, (view, bound), old in by_hand.last_events(learner):
        for needed in {bound} if old is None else {bound, old + 1, random.randint(old + 1, bound)}:
            premises = by_hand.explanation(learner, number, needed)
            wrong = witnesses.where(premises) & ~witnesses.where([(view, needed)])
            assert not wrong.any(), f"{premises} do not imply {view, needed}"


def open_atoms(learner, plan, random):
    booleans = [(PLAIN, each) for each in range(2 * plan.n_booleans) if learner.trail.value(each) is None]
    spans = [(view, *learner.trail.bounds(view)) for view in range(2 * len(plan.bounds))]
    bounds = [
        (view, random.choice((lo + 1, hi, random.randint(lo + 1, hi)))) for view, lo, hi in spans if lo < hi
    ]
    return random.choice((bounds, booleans)) or bounds or booleans


def check_dives(lowered, witnesses, solutions, random, dives):
    """Random decisions on anything, with random undoing."""
    learner, plan = new_learner(lowered), lowered.learner_plan()
    if not by_hand.propagate(learner):
        assert not solutions
        return
    boxes = []
    for _ in range(dives):
        while atoms := open_atoms(learner, plan, random):
            boxes.append(learner.variables.box().tolist())
            assert by_hand.decide(learner, *random.choice(atoms))
            consistent = by_hand.propagate(learner)
            if consistent is None:
                break
            check_explanations(learner, witnesses, random)
            if not consistent:
                premises = by_hand.conflict(learner)
                assert not witnesses.where(premises).any(), f"{premises} do not conflict"
                break
        else:
            point = tuple(learner.variables.box()[:, 0].tolist())
            assert point in solutions, f"the learner accepts {point}"
        for _ in range(random.choice((1, random.randint(1, len(boxes)), len(boxes))) if boxes else 0):
            by_hand.undo(learner)
            assert learner.variables.box().tolist() == boxes.pop(), "undo did not restore the bounds"


def check_learner(lowered, solutions, random, costs=None, dives=12):
    witnesses = Witnesses(lowered, solutions, random.getrandbits(32), costs)
    check_dives(lowered, witnesses, set(solutions), random, dives)
    learner, variables = new_learner(lowered), lowered.model._variables
    for _ in range(2 * dives):
        point = tuple(random.randint(*random.choice(variable.domain.intervals)) for variable in variables)
        assert learner.solve(fixing(point)) == (FOUND if point in solutions else FAILED), f"wrong at {point}"
