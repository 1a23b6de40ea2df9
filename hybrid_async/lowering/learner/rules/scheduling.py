"""Machines, resources and boxes. A duration or a demand that is something times a Boolean makes a task optional."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from hybrid_async.kernel.constraints.arithmetic import Operation
from hybrid_async.kernel.learner.constraints.cumulative import TimeTable
from hybrid_async.kernel.learner.constraints.no_overlap import EdgeFinding
from hybrid_async.lowering.learner.arrays import FALSE, TRUE, Operand, plus
from hybrid_async.lowering.learner.encoder import GLOBALS, Encoder
from hybrid_async.lowering.learner.machines import MOST_EDGE_FOUND
from hybrid_async.lowering.learner.plan import Plan
from hybrid_async.lowering.learner.size import MOST_ORDERED
from hybrid_async.lowering.terms.function_kinds import Binary, Pick
from hybrid_async.lowering.terms.kinds.packing import Boxes, Disjunctive, Resource, exclusive_tasks
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import Linear, Term
from hybrid_async.model.constraints.arguments import split
from hybrid_async.model.domain import Domain

ONE: Operand = (0, 1)


class Task(NamedTuple):
    start: Operand
    end: Operand
    duration: Operand
    demand: Operand
    present: int


def _amount(encoder: Encoder, term: Term) -> Operand:
    """Its operand, which is kept from being negative."""
    x: Operand = encoder.operand(term)
    encoder.plan.clause([encoder.plan.at_least(x, 0)])
    return x


def _optional(encoder: Encoder, term: Term) -> tuple[Operand, int]:
    """An amount that the term has where the literal holds. Elsewhere it is 0."""
    flag, factor, holds = None, term, True
    if term.is_boolean:
        return ONE, encoder.literal(term)
    if type(term) is Linear and len(term.args) == 1 and term.lo == 0 and term.args[0].is_boolean:
        return (0, term.hi), encoder.literal(term.args[0]) ^ (term.params[0][0] < 0)
    if type(term) is Binary and term.params[0] == Operation.PRODUCT:
        flag, factor = term.args if term.args[0].is_boolean else term.args[::-1]
    elif type(term) is Pick and len(term.args) == 3:
        flag, holds = term.args[0], term.args[1].lo == term.args[1].hi == 0
        factor = term.args[2 if holds else 1]
        flag = flag if holds or term.args[2].lo == term.args[2].hi == 0 else None
    if flag is None or not flag.is_boolean or factor.lo < 0:
        return _amount(encoder, term), TRUE
    amount, inner = _optional(encoder, factor) if factor.height else (encoder.operand(factor), TRUE)
    return amount, encoder.plan.conjunction([encoder.literal(flag) ^ (not holds), inner])


def _task(encoder: Encoder, start: Operand, duration: Operand, demand: Operand, present: int) -> Task:
    plan = encoder.plan
    if plan.size(duration) == 1:
        return Task(start, plus(start, plan.lo(duration)), duration, demand, present)
    if (Task, start, duration) not in encoder.shared:
        span = plan.lo(start) + plan.lo(duration), plan.hi(start) + plan.hi(duration)
        end = encoder.shared[Task, start, duration] = plan.new_integer(Domain([span]))
        for sign in (1, -1):
            plan.row(TRUE, [], [(start, sign), (duration, sign), (end, -sign)], 0)
    return Task(start, encoder.shared[Task, start, duration], duration, demand, present)


def _running(plan: Plan, tasks: Sequence[Task]) -> list[Task]:
    """The tasks, each present only where it also takes time."""
    tasks = [
        task._replace(present=plan.conjunction([task.present, plan.at_least(task.duration, 1)]))
        for task in tasks
    ]
    return [task for task in tasks if task.present != FALSE]


def _post_apart(plan: Plan, a: Task, b: Task) -> None:
    one, other = (a.end, b.start), (b.end, a.start)
    if a.present == b.present == TRUE:
        plan.order_literal(*one, *other)
        plan.note_on_machine(a.start[0], b.start[0])
    elif (
        a.present != b.present ^ 1 and plan.hi(a.end) > plan.lo(b.start) and plan.hi(b.end) > plan.lo(a.start)
    ):
        orders = [plan.precedence_literal(*one), plan.precedence_literal(*other)]
        plan.clause([a.present ^ 1, b.present ^ 1, *orders])
        if TRUE not in orders:  # then nothing is left to decide where a task is absent
            plan.clause([orders[0] ^ 1, orders[1] ^ 1])
            for order in orders:
                plan.clause([order ^ 1, a.present])
                plan.clause([order ^ 1, b.present])


def _post_machine(plan: Plan, tasks: Sequence[Task]) -> None:
    """For tasks that take time wherever they are present."""
    tasks = [task._replace(demand=ONE) for task in tasks]
    if len(tasks) > MOST_ORDERED:
        plan.add(TimeTable, tasks, ONE)
        return
    for a, b in combinations(tasks, 2):
        _post_apart(plan, a, b)
    if 2 < len(tasks) <= MOST_EDGE_FOUND:
        plan.add(EdgeFinding, tasks)


@GLOBALS.of(Disjunctive)
def _no_overlap(encoder: Encoder, term: Whole) -> bool:
    if not term.fits():
        return False
    plan, zero_ignored = encoder.plan, term.params[0].params[0]
    tasks = []
    for start, duration in zip(*split(term.args, 2), strict=True):
        length, present = _optional(encoder, duration) if zero_ignored else (_amount(encoder, duration), TRUE)
        tasks.append(_task(encoder, encoder.operand(start), length, ONE, present))
    if zero_ignored or all(plan.lo(task.duration) > 0 for task in tasks):
        _post_machine(plan, _running(plan, tasks))
        return True
    for a, b in combinations(tasks, 2):
        _post_apart(plan, a, b)
    if 2 < len(tasks) <= MOST_EDGE_FOUND:
        plan.add(EdgeFinding, tasks)
    return True


@GLOBALS.of(Resource)
def _cumulative(encoder: Encoder, term: Whole) -> bool:
    if not term.fits():
        return False
    plan, capacity = encoder.plan, _amount(encoder, term.args[-1])
    tasks = []
    for start, duration, demand in zip(*split(term.args[:-1], 3), strict=True):
        (length, lasts), (height, demands) = _optional(encoder, duration), _optional(encoder, demand)
        if plan.hi(height) > 0:
            tasks.append(
                _task(encoder, encoder.operand(start), length, height, plan.conjunction([lasts, demands]))
            )
    tasks = _running(plan, tasks)
    for task in tasks:
        plan.precedes(task.present, task.demand, capacity)
    large = [
        tasks[place] for place in exclusive_tasks([plan.lo(task.demand) for task in tasks], plan.hi(capacity))
    ]
    if len(large) == len(tasks) or 2 < len(large) <= MOST_ORDERED:
        _post_machine(plan, large)
    if len(large) < len(tasks):
        plan.add(TimeTable, tasks, capacity)
    return True


@GLOBALS.of(Boxes)
def _boxes(encoder: Encoder, term: Whole) -> bool:
    if not term.fits():
        return False
    plan, zero_ignored = encoder.plan, term.params[0].params[1]
    boxes = []  # a task for each axis
    for corner, sides in zip(*term.params[0].parts(term.args), strict=True):
        sizes = [
            _optional(encoder, side) if zero_ignored else (_amount(encoder, side), TRUE) for side in sides
        ]
        solid = [each for size, present in sizes for each in (present, plan.at_least(size, 1))]
        present = plan.conjunction(solid) if zero_ignored else TRUE
        boxes.append(
            [
                _task(encoder, encoder.operand(origin), size, sizes[axis - 1][0], present)
                for axis, (origin, (size, _)) in enumerate(zip(corner, sizes, strict=True))
            ]
        )
    for one, other in combinations(boxes, 2):
        ways = [(a.end, b.start) for pair in zip(one, other, strict=True) for a, b in (pair, pair[::-1])]
        if all(plan.hi(earlier) > plan.lo(later) for earlier, later in ways):
            orders = [plan.precedence_literal(*way) for way in ways]
            plan.clause([one[0].present ^ 1, other[0].present ^ 1, *orders])
    # Implied: the rectangles that a line crosses fit side by side along it.
    for axis in range(2) if len(boxes) > 2 and len(boxes[0]) == 2 else ():
        across = [box[1 - axis] for box in boxes]
        width = max(plan.hi(task.end) for task in across) - min(plan.lo(task.start) for task in across)
        plan.add(TimeTable, [box[axis] for box in boxes], (0, width))
    return True
