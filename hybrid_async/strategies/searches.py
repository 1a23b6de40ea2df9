"""The searches that `auto` chooses among."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.kernel.search.choice import Smallest
from hybrid_async.kernel.search.probes import Neighbourhoods, Restarts, Wandering
from hybrid_async.kernel.search.splitting import Bisection
from hybrid_async.strategies.schedule import Setting, splittable
from hybrid_async.strategies.toolkit import FOCUSED, FORGETFUL, TABU, WEIGHTING, RepairStyle, Toolkit

WEIGHT_DECAY = 0.95  # at each restart


class Kind(Enum):
    TREE = "closes the population's individuals"
    DIVE = "restarts from the root, and can prove it empty"
    LEARN = "learns clauses from the root, and can prove it empty"
    WALK = "local search"
    NEIGHBOURHOOD = "improves on the incumbent"


class Search(NamedTuple):
    name: str
    kind: Kind
    build: Callable[[Toolkit, Setting], Any]
    shares: tuple[float, float]  # of the work of a worker of even rank, and of odd rank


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


def _neighbourhoods(toolkit: Toolkit, setting: Setting) -> Any:
    everything = range(toolkit.lowered.n_vars)
    dive = toolkit.dive(
        everything, toolkit.most_failing(everything, noise=0.1), toolkit.one_value(guided=False)
    )
    return Neighbourhoods(toolkit.space, dive, toolkit.lowered.decisions.tolist())


def _walk(style: RepairStyle) -> Callable[[Toolkit, Setting], Any]:
    return lambda toolkit, setting: Wandering(toolkit.space, toolkit.repair(style), True)


# Among searches that have had equal time, the earlier one goes first.
SEARCHES = [
    Search("first fail", Kind.DIVE, _first_fail, (0.5, 0)),
    Search("restarts", Kind.DIVE, _most_failing, (3, 0)),
    Search("failure rate", Kind.DIVE, partial(_most_failing, by_rate=True), (0.5, 2)),
    Search("learning", Kind.LEARN, lambda toolkit, setting: toolkit.learning(), (16, 5)),
    Search("tabu", Kind.WALK, _walk(TABU), (0.8, 3)),
    Search("focused tabu", Kind.WALK, _walk(FOCUSED), (1, 0)),
    Search("weighting", Kind.WALK, _walk(WEIGHTING), (0.4, 0)),
    Search("short weighting", Kind.WALK, _walk(FORGETFUL), (0, 1)),
    Search("neighbourhoods", Kind.NEIGHBOURHOOD, _neighbourhoods, (0, 3)),
    Search("tree", Kind.TREE, _tree, (2, 1.5)),
]

# `annotated`: both keep to the model's search annotation.
OBEDIENT = [
    Search("annotated", Kind.LEARN, lambda toolkit, setting: toolkit.learning(obeys=True), (8, 8)),
    Search("annotated", Kind.TREE, _annotated, (1, 1)),
]
