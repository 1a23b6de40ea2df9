"""regular(x, automaton): the automaton accepts the word x[0], x[1], ..."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.model.constraints.arguments import as_value
from hybrid_async.model.expression import Bounded, Condition, Const, Expr, Global, as_sequence
from hybrid_async.model.inputs import members
from hybrid_async.model.logic import all_of, any_of

Transition: TypeAlias = tuple[Hashable, int, Hashable]
Arc: TypeAlias = tuple[int, int, int]  # a transition between numbered states


class Regular(Global, Condition, kind="regular"):
    """Parameters: the arcs, as a sorted read-only int64 matrix; the final states. State 0 is the start."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        arcs, finals = self.params
        states = np.zeros(1, dtype=np.int64)
        for value in values:
            reading = arcs[arcs[:, 1] == value]
            states = reading[np.isin(reading[:, 0], states), 2]
        return int(not set(finals).isdisjoint(states.tolist()))

    def layers(self, args: Sequence[Bounded]) -> list[list[Arc]]:
        """For each item, the arcs that read it on some accepting path within the items' bounds."""
        leaving = defaultdict(list)
        for source, value, target in self.params[0].tolist():
            leaving[source].append((source, value, target))
        layers, states = [], {0}
        for item in args:
            layers.append([arc for s in sorted(states) for arc in leaving[s] if item.lo <= arc[1] <= item.hi])
            states = {target for _, _, target in layers[-1]}
        states = set(self.params[1])
        for layer in reversed(layers):
            layer[:] = [arc for arc in layer if arc[2] in states]
            states = {source for source, _, _ in layer}
        return layers

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        if not args:
            return Const(int(0 in self.params[1]))
        reached: dict[int, Expr] = {0: Const(1)}
        alive = []  # the last implies the others, which tell local search how far a word gets
        for item, layer in zip(args, self.layers(args), strict=True):
            labels = defaultdict(list)
            for source, value, target in layer:
                labels[source, target].append(value)
            ways = defaultdict(list)
            for (source, target), values in labels.items():
                ways[target].append(reached[source] & item.is_in(values))
            reached = {target: any_of(each) for target, each in ways.items()}
            alive.append(any_of(reached.values()))
        return all_of(alive)


def as_transitions(transitions: Iterable[Transition], function: str) -> list[Transition]:
    read = []
    if isinstance(transitions, Mapping):
        raise InputError(
            f"{function}() takes a list of (state, value, state), not a dict: "
            "write [(*key, target) for key, target in d.items()]"
        )
    for transition in members(transitions, f"the transitions of {function}()", ordered=False):
        try:
            source, value, target = transition
            hash((source, target))
        except (TypeError, ValueError):
            raise InputError(
                f"a transition of {function}() is (state, value, state), not {transition!r}"
            ) from None
        read.append((source, as_value(value, "a transition's value"), target))
    return read


def regular(
    items: object, transitions: Iterable[Transition], start: Hashable, finals: Iterable[Hashable]
) -> Expr:
    """Reading the items along (state, value, state) transitions can lead from `start` to one of `finals`."""
    if isinstance(finals, str) or not isinstance(finals, Iterable):
        raise InputError(f"regular() takes a list of final states, not {finals!r}")
    numbers = {start: 0}
    arcs = {
        (numbers.setdefault(source, len(numbers)), value, numbers.setdefault(target, len(numbers)))
        for source, value, target in as_transitions(transitions, "regular")
    }
    matrix = np.array(sorted(arcs), dtype=np.int64).reshape(len(arcs), 3)
    matrix.flags.writeable = False
    return Regular(
        as_sequence(items),
        matrix,
        tuple(
            sorted({numbers[s] for s in members(finals, "the final states", ordered=False) if s in numbers})
        ),
    )
