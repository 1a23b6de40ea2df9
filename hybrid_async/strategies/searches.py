"""The searches that `auto` chooses among."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from hybrid_async.kernel.search.choice import Smallest
from hybrid_async.kernel.search.probes import Neighbourhoods, Restarts, Wandering
from hybrid_async.kernel.search.splitting import Bisection
from hybrid_async.strategies import arms, learning_arms
from hybrid_async.strategies.arms import Search
from hybrid_async.strategies.schedule import Setting, splittable
from hybrid_async.strategies.toolkit import FOCUSED, FORGETFUL, TABU, WEIGHTING, RepairStyle, Toolkit

WEIGHT_DECAY = 0.95  # at each restart


def _tree(toolkit: Toolkit, setting: Setting) -> Any:
    # With no value to favour, halves give sums more to prune.
    split = Bisection() if setting.enumerating else toolkit.one_value()
    return toolkit.trial_loop(splittable(toolkit, setting), split, reports=not setting.enumerating)


def _annotated(toolkit: Toolkit, setting: Setting) -> Any:
    return toolkit.loop(setting.strategy, splittable(toolkit, setting))


def _restarts(
    toolkit: Toolkit, choice: Any, split: Any, cutoff: int, growth: float, order: Sequence[int] = ()
) -> Any:
    dive = toolkit.dive(order or range(toolkit.lowered.n_vars), choice, split)
    return Restarts(toolkit.space, dive, toolkit.nogoods, cutoff, growth, WEIGHT_DECAY)


def _first_fail(toolkit: Toolkit, setting: Setting) -> Any:
    decisions = toolkit.lowered.decisions
    order = np.concatenate([decisions, toolkit.lowered.defined]).tolist()
    return _restarts(toolkit, Smallest(len(decisions)), toolkit.relaxed_value(), 100, 1.5, order)


def _most_failing(toolkit: Toolkit, setting: Setting, *, by_rate: bool = False) -> Any:
    choice = toolkit.most_failing(range(toolkit.lowered.n_vars), last_conflict=True, by_rate=by_rate)
    return _restarts(toolkit, choice, toolkit.one_value(guided=setting.goal in (1, None)), 20, 1.1)


def _repairs(toolkit: Toolkit, setting: Setting) -> Any:
    everything = range(toolkit.lowered.n_vars)
    dive = toolkit.dive(
        everything, toolkit.most_failing(everything, noise=0.1), toolkit.one_value(guided=False)
    )
    return Neighbourhoods(toolkit.space, dive, toolkit.lowered.decisions.tolist())


def _neighbourhoods(toolkit: Toolkit, setting: Setting) -> Any:
    from hybrid_async.kernel.neighbourhoods.search import Neighbourhoods

    layout = toolkit.lowered.layout()
    return Neighbourhoods(toolkit.space, toolkit.tutor.local_learner(), layout) if layout.bases else None


def _relaxation(toolkit: Toolkit, setting: Setting) -> Any:
    return toolkit.learning(relaxes=True) if toolkit.tutor.relax() else None


def _cores(toolkit: Toolkit, setting: Setting) -> Any:
    from hybrid_async.strategies.cores import SPARE_BOOLEANS, Cores

    plan, cost = toolkit.lowered.learner_plan(), toolkit.lowered.cost_sum()
    if len(cost.parts) < 2:
        return None
    return Cores(toolkit.space, toolkit.tutor.extended_learner(SPARE_BOOLEANS), plan, cost)


def _probing(toolkit: Toolkit, setting: Setting) -> Any:
    from hybrid_async.kernel.search.learning import Probing

    return Probing(toolkit.space, toolkit.tutor.built())


def _walk(style: RepairStyle) -> Callable[[Toolkit, Setting], Any]:
    return lambda toolkit, setting: Wandering(toolkit.space, toolkit.repair(style), True)


# Among searches that have had equal time, the earlier one goes first.
SEARCHES = [
    Search("first fail", arms.Dive, _first_fail, (0.5, 0)),
    Search("restarts", arms.Dive, _most_failing, (3, 0)),
    Search("failure rate", arms.Dive, partial(_most_failing, by_rate=True), (0.5, 2)),
    Search("learning", learning_arms.Learning, lambda toolkit, setting: toolkit.learning(), (16, 5)),
    Search("tabu", arms.Walk, _walk(TABU), (0.8, 3)),
    Search("focused tabu", arms.Walk, _walk(FOCUSED), (1, 0)),
    Search("weighting", arms.Walk, _walk(WEIGHTING), (0.4, 0)),
    Search("short weighting", arms.Walk, _walk(FORGETFUL), (0, 1)),
    Search("polish", arms.Polish, _walk(WEIGHTING), (0, 2)),
    Search("repairs", arms.Repair, _repairs, (0, 3)),
    Search("neighbourhoods", learning_arms.Neighbourhoods, _neighbourhoods, (8, 30)),
    Search("relaxation", learning_arms.Relaxing, _relaxation, (8, 0)),
    Search("cores", learning_arms.Cores, _cores, (0, 3), repeats_itself=True),
    Search("probing", learning_arms.Bounding, _probing, (3, 0), repeats_itself=True),
    Search("tree", arms.Tree, _tree, (2, 1.5)),
]

# `annotated`: both keep to the model's search annotation.
OBEDIENT = [
    Search(
        "annotated", learning_arms.Learning, lambda toolkit, setting: toolkit.learning(obeys=True), (8, 8)
    ),
    Search("annotated", arms.Tree, _annotated, (1, 1)),
]
