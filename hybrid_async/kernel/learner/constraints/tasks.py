"""The base of the explainers over tasks, which may be optional."""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.constraints.tasks import Task, Tasks
from cython.cimports.hybrid_async.kernel.learner.explainer import Explainer
from cython.cimports.hybrid_async.kernel.learner.trail import Operands, Trail, minus
from cython.cimports.hybrid_async.kernel.machine import i32


class Scheduler(Explainer):
    def __init__(self, trail: Trail, priority: i32, tasks: Sequence[tuple]) -> None:
        """A task is the operands of its start, end, duration and demand, and the literal of its presence."""
        Explainer.__init__(self, trail, priority)
        self.size = len(tasks)
        self.tasks = cython.cast(Tasks, self.allocate(2 * self.size, cython.sizeof(Task)))
        times: Operands = self.watch([each for given in tasks for each in given[:2]], True, True)
        amounts: Operands = self.watch([each for given in tasks for each in given[2:4]], True, False)
        self.watched_literals += [given[4] for given in tasks]
        for index in range(self.size):
            start, end = times[2 * index], times[2 * index + 1]
            task: Task = Task(start, end, amounts[2 * index], amounts[2 * index + 1], tasks[index][4])
            self.tasks[index] = task
            task.start, task.end = minus(end), minus(start)
            self.tasks[self.size + index] = task
