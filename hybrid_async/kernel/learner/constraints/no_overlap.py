"""The present tasks of positive duration run one at a time: overload checks and edge finding. It is redundant.

For each deadline, the *set* is the present tasks that must end by it. If those from some start on, with one more task,
cannot all fit before the deadline, that task ends after all of them, and so starts after they have ended (Carlier and
Pinson 1994; the quadratic sweep is Nuijten's, 1994). Reasons widen the window as far as it is overfull (Vilím 2005).
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_by
from cython.cimports.hybrid_async.kernel.learner.constraints.no_overlap import Window
from cython.cimports.hybrid_async.kernel.learner.constraints.tasks import Scheduler, Tasks
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOWEST
from cython.cimports.hybrid_async.kernel.learner.trail import (
    FALSE,
    NONE,
    NOTED,
    Trail,
    at_least,
    because,
    because_at_least,
    because_at_most,
    imply,
    lower,
    upper,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64


class EdgeFinding(Scheduler):
    def __init__(self, trail: Trail, tasks: Sequence[tuple]) -> None:
        Scheduler.__init__(self, trail, SLOWEST, tasks)
        self.windows = cython.cast(cython.pointer[Window], self.allocate(self.size, cython.sizeof(Window)))
        self.orders, self.starts = self.copy_i32([*range(self.size)] * 2), self.new_i64(self.size)
        self.redundant = True

    def propagate(self) -> cython.bint:
        for side in range(2):
            self.read_windows(side * self.size)
            for place in range(self.n_windows):
                if self.windows[place].present and not self.check_set(self.windows[place].end):
                    return False
        return True

    def read_windows(self, side: i32) -> None:
        for number in range(self.size):
            self.starts[number] = lower(self.trail, self.tasks[side + number].start)
        sort_by(self.orders + side, self.size, self.starts)
        self.n_windows = 0
        for place in range(self.size):
            task: Tasks = self.tasks + side + self.orders[side + place]
            window = self.windows + self.n_windows
            window.start, window.end = self.starts[self.orders[side + place]], upper(self.trail, task.end)
            window.duration, window.task = lower(self.trail, task.duration), task
            window.present = self.trail.truth[task.present] > 0
            self.n_windows += window.duration > 0 and self.trail.truth[task.present] >= 0
        self.trail.work += 8 * self.size

    def check_set(self, deadline: i64) -> cython.bint:
        work: i64 = 0
        end: i64 = -LIMIT
        first: i32 = NONE
        longest: i64 = 0
        count: i32 = 0
        while count < self.n_windows and self.windows[count].start < deadline:
            count += 1
        self.trail.work += 2 * count
        for place in range(count - 1, -1, -1):
            window = self.windows + place
            if window.present and window.end <= deadline:
                work += window.duration
                if window.start + work > end:
                    end, first = window.start + work, place
                if end > deadline:
                    self.cite_set(place, count, deadline, window.start, end - 1)
                    return imply(self.trail, FALSE, NOTED, self.trail.note_premises())
            else:
                longest = max(longest, window.duration)
            window.later_work, window.later_end, window.later_first = work, end, first
        if end + longest <= deadline:
            return True
        self.trail.work += 2 * count
        end, first = -LIMIT, NONE
        for place in range(count):
            window = self.windows + place
            if window.present and window.end <= deadline:
                if window.start + window.later_work > end:
                    end, first = window.start + window.later_work, place
            elif end + window.duration > deadline:
                if not self.put_last(place, first, deadline):
                    return False
            elif (
                window.later_work
                and window.start + window.later_work + window.duration > deadline
                and not self.put_last(place, place, deadline)
            ):
                return False
        return True

    def put_last(self, place: i32, first: i32, deadline: i64) -> cython.bint:
        """The task at `place`, if present, comes after the set's members from `first` on."""
        window, opening = self.windows + place, self.windows + first
        task: Tasks = window.task
        if window.present:
            if opening.later_end <= lower(self.trail, task.start):
                return True
        elif self.trail.truth[task.present] or opening.later_end <= upper(self.trail, task.start):
            return True
        overfull: i64 = opening.start + opening.later_work + window.duration - 1
        self.cite_set(first, opening.later_first, deadline, opening.start, overfull)
        because_at_least(self.trail, task.start, opening.start)
        because_at_least(self.trail, task.duration, window.duration)
        if not window.present:
            because_at_most(self.trail, task.start, opening.later_end - 1)
            return imply(self.trail, task.present ^ 1, NOTED, self.trail.note_premises())
        because(self.trail, task.present)
        return at_least(self.trail, task.start, opening.later_end, NOTED, self.trail.note_premises())

    def cite_set(self, first: i32, later: i32, deadline: i64, start: i64, end: i64) -> None:
        """The members from `first` on lie between `start` and `end`; those from `later` on start with that one."""
        for place in range(first, self.n_windows):
            window = self.windows + place
            if window.present and window.end <= deadline and window.start < deadline:
                because(self.trail, window.task.present)
                because_at_least(
                    self.trail, window.task.start, self.windows[later].start if place >= later else start
                )
                because_at_most(self.trail, window.task.end, end)
                because_at_least(self.trail, window.task.duration, window.duration)
        self.trail.work += 8 * self.n_windows
