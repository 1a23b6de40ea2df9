"""The `assume` option: conditions that hold for one run.

To the checker, a checkpoint and a cluster they are just more constraints. Where each is on a single variable, they make
a *box*, and the run searches the model's kept lowering within it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from hybrid_async.kernel.store import bitset_span
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Const, Expr, Variable, as_condition
from hybrid_async.model.logic import And, Comparison, Member, Not, Or
from hybrid_async.model.model import Model
from hybrid_async.model.parts import Constraint
from hybrid_async.runtime.lowerings import Keeper, detached

Box = dict[int, Domain]  # by variable

DEEPEST = 8  # a condition that is nested deeper is lowered with the model
MOST_HOLES = 1_000  # and so is one that takes more values from inside a domain
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}


class Assumptions:
    def __init__(self, model: Model, given: Sequence[Any]) -> None:
        self.given, self.conditions = list(given), list(map(as_condition, given))
        self.keeper = Keeper.of(model)
        # The run's own, so that the user may go on adding to theirs.
        self.model = detached(model)
        first = len(self.model._constraints)
        self.model._assumptions += range(first, first + len(self.given))
        self.model._constraints.added += [Constraint(each, None, None) for each in self.conditions]
        boxes = [_box(model, each, DEEPEST) for each in self.conditions]
        self.boxes = None if None in boxes else [each for each in boxes if each is not None]
        self.box = None if self.boxes is None else _common(self.boxes)  # None if they must be lowered
        if self.box and not all(
            _can_hold(model._variables[var].domain, each) for var, each in self.box.items()
        ):
            self.box = None

    def lowered(self, options: Mapping[str, bool]) -> Lowered:
        """For a thread."""
        keeper = Keeper(self.model) if self.box is None else self.keeper
        return keeper.lowered(options).within(self.model, self.box or {})


def _can_hold(declared: Domain, domain: Domain) -> bool:
    """Whether a network's variable can. A wide one keeps only its bounds."""
    if not domain:
        return True
    n_holes = (declared & Domain([(domain.lo, domain.hi)])).size - domain.size
    return n_holes <= (MOST_HOLES if declared.hi - declared.lo < bitset_span(True) else 0)


def _common(boxes: Sequence[Box]) -> Box:
    common: Box = {}
    for box in boxes:
        for var, domain in box.items():
            common[var] = common[var] & domain if var in common else domain
    return common


def _box(model: Model, condition: Expr, depth: int) -> Box | None:
    """None unless the condition says no more than that."""
    kind = type(condition)
    if isinstance(condition, Variable):
        return _single(model, condition, Domain([(1, 1)]))
    if isinstance(condition, Const):
        return {} if condition.lo else None
    if kind is Member:
        return _single(model, condition.args[0], condition.params[0])
    if kind is Comparison:
        (left, right), relation = condition.args, condition.params[0]
        if isinstance(left, Const):
            left, right, relation = right, left, _MIRRORED[relation]
        return _single(model, left, _values(relation, right.lo)) if isinstance(right, Const) else None
    if kind not in (And, Or, Not) or not depth:
        return None
    boxes = [box for each in condition.args if (box := _box(model, each, depth - 1)) is not None]
    if len(boxes) < len(condition.args):
        return None
    if kind is And:
        return _common(boxes)
    if not all(boxes) or len(variables := {var for box in boxes for var in box}) != 1:
        return None
    (var,) = variables
    union = Domain(each for box in boxes for each in box[var].intervals)
    return _single(model, model._variables[var], union.complement(-LIMIT, LIMIT) if kind is Not else union)


def _single(model: Model, subject: Expr, values: Domain) -> Box | None:
    return {model._index_of(subject): subject.domain & values} if isinstance(subject, Variable) else None


def _values(relation: str, number: int) -> Domain:
    below = [(-LIMIT, number - 1)] if relation in ("<", "<=", "!=") else []
    above = [(number + 1, LIMIT)] if relation in (">", ">=", "!=") else []
    return Domain([*below, *above, *([(number, number)] if relation in ("<=", "==", ">=") else [])])
