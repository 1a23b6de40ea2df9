"""What single literals imply by propagation, which finds exclusions that no one constraint states."""

from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.learner.search import Learner
from cython.cimports.hybrid_async.kernel.learner.trail import DECIDED, FALSE, imply
from cython.cimports.hybrid_async.kernel.machine import DONE, FAILED, i32, i64, u8s
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.signal import Signal
from cython.cimports.hybrid_async.kernel.vectors import Ints, push


def implications(learner: Learner, literals: Any, wanted: Any, work: i64) -> tuple[Any, int]:
    """Rows of a literal and one that it implies, which may be FALSE; and how many literals the work sufficed for.

    The learner is at its root's fixpoint, and is left there. `wanted` has a byte for each planned literal. It does not
    stop for a pause, so that a run repeats.
    """
    if learner.trail.level or len(wanted) < 2 * learner.trail.n_planned:
        raise ValueError("the learner is not at its root, or has more literals")
    is_wanted: u8s = cython.cast(u8s, array_data(wanted))
    pairs, count, work_end = Ints(), 0, learner.trail.work + work
    signal, learner.propagation.signal = learner.propagation.signal, Signal()
    literal: i32
    try:
        for literal in literals.tolist():
            if learner.trail.work >= work_end:
                break
            count += 1
            if learner.trail.truth[literal]:
                continue
            first: i64 = learner.trail.n_queued
            learner.trail.push()
            with cython.nogil:
                imply(learner.trail, literal, DECIDED, 0)
                status = learner.propagation.run(work_end)
            if status == FAILED and not learner.trail.out_of_memory:
                push(pairs, literal)
                push(pairs, FALSE)
            for place in range(first, learner.trail.n_queued if status == DONE else 0):
                implied: i32 = learner.trail.queue[place]
                if implied != literal and implied >> 1 < learner.trail.n_planned and is_wanted[implied]:
                    push(pairs, literal)
                    push(pairs, implied)
            learner.propagation.undo_to(0)
    finally:
        learner.propagation.signal = signal
    return pairs.take().reshape(-1, 2), count
