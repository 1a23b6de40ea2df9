"""At no time do the present tasks demand more than the capacity: time-tabling, explained as by Schutt et al. (2011).

The profile sums the compulsory parts. A task is pushed past each segment that has no room for it, one duration at a
time, since a reason that speaks of a single moment makes the better clause. It does no energy reasoning.
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.constraints.sorting import sort_by
from cython.cimports.hybrid_async.kernel.learner.constraints.cumulative import (
    ABSENCE,
    LESS_DEMAND,
    OVERLOAD,
    PUSH,
    Load,
    Segment,
    Step,
)
from cython.cimports.hybrid_async.kernel.learner.constraints.tasks import Scheduler, Tasks
from cython.cimports.hybrid_async.kernel.learner.explainer import SLOW
from cython.cimports.hybrid_async.kernel.learner.trail import (
    NONE,
    Trail,
    at_least,
    at_most,
    because,
    because_at_least,
    because_at_most,
    event_of,
    imply,
    lower,
    lower_before,
    true_before,
    upper,
    upper_before,
)
from cython.cimports.hybrid_async.kernel.machine import i32, i32s, i64, i64s

MOST_STEPS = cython.declare(i64, 4)  # a segment that is more durations long is crossed at once


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def first_past(profile: cython.pointer[Segment], size: i32, moment: i64) -> i32:
    """The first segment that ends after the moment."""
    first: i32 = 0
    while first < size:
        middle: i32 = (first + size) >> 1
        if profile[middle].end <= moment:
            first = middle + 1
        else:
            size = middle
    return first


class TimeTable(Scheduler):
    def __init__(self, trail: Trail, tasks: Sequence[tuple], capacity: tuple[int, int]) -> None:
        Scheduler.__init__(self, trail, SLOW, tasks)
        self.capacity, size = self.watch([capacity], False, True)[0], self.size
        self.latest_starts, self.earliest_ends = self.new_i64(size), self.new_i64(size)
        self.heights, self.by_start, self.by_end = self.new_i64(size), self.new_i32(size), self.new_i32(size)
        self.profile = cython.cast(cython.pointer[Segment], self.allocate(4 * size, cython.sizeof(Segment)))
        self.loads = cython.cast(cython.pointer[Load], self.allocate(size, cython.sizeof(Load)))

    def read_parts(self) -> cython.bint:
        """Whether a compulsory part differs from the last call's. Tasks that have gained one join both orders."""
        changed: cython.bint = False
        for number in range(self.size):
            task: Tasks = self.tasks + number
            start, end = upper(self.trail, task.start), lower(self.trail, task.end)
            height: i64 = 0
            if start < end and self.trail.truth[task.present] > 0:
                height = lower(self.trail, task.demand)
            if height and not self.heights[number]:
                self.by_start[self.n_parts] = self.by_end[self.n_parts] = number
                self.n_parts += 1
            changed |= height != self.heights[number] or (
                height != 0 and (start != self.latest_starts[number] or end != self.earliest_ends[number])
            )
            self.latest_starts[number], self.earliest_ends[number], self.heights[number] = start, end, height
        self.trail.work += 4 * self.size
        return changed

    def order_parts(self, order: i32s, keys: i64s) -> i32:
        """Answers how many are left."""
        kept: i32 = 0
        for place in range(self.n_parts):
            order[kept] = order[place]
            kept += self.heights[order[place]] != 0
        sort_by(order, kept, keys)
        return kept

    def build_profile(self) -> None:
        self.order_parts(self.by_start, self.latest_starts)
        self.n_parts = self.order_parts(self.by_end, self.earliest_ends)
        self.n_segments = self.peak = 0
        height: i64 = 0
        since: i64 = 0
        started: i32 = 0
        for ended in range(self.n_parts):
            end: i64 = self.earliest_ends[self.by_end[ended]]
            ending: cython.bint = False
            while not ending:
                ending = started == self.n_parts or self.latest_starts[self.by_start[started]] >= end
                change: i64 = (
                    -self.heights[self.by_end[ended]] if ending else self.heights[self.by_start[started]]
                )
                now: i64 = end if ending else self.latest_starts[self.by_start[started]]
                started += not ending
                if height and now > since:
                    self.profile[self.n_segments] = Segment(since, now, height)
                    if height > self.profile[self.peak].height:
                        self.peak = self.n_segments
                    self.n_segments += 1
                height, since = height + change, now
        for index in range(self.n_segments):
            segment: Segment = self.profile[self.n_segments - 1 - index]
            self.profile[self.n_segments + index] = Segment(-segment.end, -segment.start, segment.height)
        self.trail.work += 8 * self.n_parts + 4 * self.n_segments

    def noted(self, step: Step, task: i32, first: i64, last: i64) -> i32:
        """The other tasks leave no room from `first` to `last`, in the task's direction of time."""
        detail: i32 = self.trail.note(step, task)
        self.trail.note(first, last)
        return detail

    def propagate(self) -> cython.bint:
        if self.read_parts():
            self.build_profile()
        if not self.n_segments:
            return True
        peak: Segment = self.profile[self.peak]
        if peak.height > lower(self.trail, self.capacity):
            middle: i64 = peak.start + (peak.end - peak.start - 1) // 2
            detail: i32 = self.noted(OVERLOAD, NONE, middle, middle)
            if not at_least(self.trail, self.capacity, peak.height, self.cause, detail):
                return False
        spare: i64 = upper(self.trail, self.capacity) - peak.height
        for number in range(self.size):
            task: Tasks = self.tasks + number
            truth: i32 = self.trail.truth[task.present]
            if truth < 0 or upper(self.trail, task.demand) <= spare:
                continue
            compulsory: cython.bint = self.latest_starts[number] < self.earliest_ends[number]
            if (
                compulsory
                and upper(self.trail, task.demand) > self.heights[number]
                and not self.limit_demand(number)
            ):
                return False
            if (
                truth
                and lower(self.trail, task.demand) > spare
                and not (
                    self.push(number, self.profile)
                    and self.push(self.size + number, self.profile + self.n_segments)
                )
            ):
                return False
        return True

    def push(self, number: i32, profile: cython.pointer[Segment]) -> cython.bint:
        task: Tasks = self.tasks + number
        own: i32 = number - self.size if number >= self.size else number
        own_start: i64 = self.latest_starts[own] if own == number else -self.earliest_ends[own]
        own_end: i64 = self.earliest_ends[own] if own == number else -self.latest_starts[own]
        start, end = lower(self.trail, task.start), lower(self.trail, task.end)
        if self.heights[own] and start == own_start and end == own_end:
            return True
        room: i64 = upper(self.trail, self.capacity) - lower(self.trail, task.demand)
        duration: i64 = lower(self.trail, task.duration)
        index = nearest = first_past(profile, self.n_segments, start)
        while index < self.n_segments and profile[index].start < end:
            segment = profile + index
            index += 1
            if segment.height <= room or (self.heights[own] and own_start <= segment.start < own_end):
                continue
            while start < min(segment.end, end):
                first: i64 = min(segment.end, end) - 1
                last: i64 = (
                    segment.end - 1 if duration and segment.end - end > MOST_STEPS * duration else first
                )
                if not at_least(
                    self.trail, task.start, last + 1, self.cause, self.noted(PUSH, number, first, last)
                ):
                    return False
                start, end = lower(self.trail, task.start), lower(self.trail, task.end)
        self.trail.work += 10 + index - nearest
        return True

    def limit_demand(self, number: i32) -> cython.bint:
        """By the highest segment under what is, or would be, the task's compulsory part."""
        task: Tasks = self.tasks + number
        start, end = self.latest_starts[number], self.earliest_ends[number]
        height: i64 = 0
        moment: i64 = start
        index = nearest = first_past(self.profile, self.n_segments, start)
        while index < self.n_segments and self.profile[index].start < end:
            segment = self.profile + index
            if segment.height > height:
                height, moment = segment.height, max(start, segment.start)
            index += 1
        self.trail.work += 6 + index - nearest
        room: i64 = upper(self.trail, self.capacity) - height + self.heights[number]
        if self.trail.truth[task.present] > 0:
            return upper(self.trail, task.demand) <= room or at_most(
                self.trail, task.demand, room, self.cause, self.noted(LESS_DEMAND, number, moment, moment)
            )
        return lower(self.trail, task.demand) <= room or imply(
            self.trail, task.present ^ 1, self.cause, self.noted(ABSENCE, number, moment, moment)
        )

    def explain(self, event: i32, bound: i64) -> None:
        notes = self.trail.notes + self.trail.events[event].detail
        step, number, first, last = notes[0], notes[1], notes[2], notes[3]
        if step == OVERLOAD:
            self.cite_load(event, number, first, last, bound + self.capacity.offset)
            return
        task: Tasks = self.tasks + number
        demand: i64 = lower_before(self.trail, task.demand, event)
        if step == LESS_DEMAND:
            demand = task.demand.offset - bound + 1
        else:
            because_at_least(self.trail, task.demand, demand)
        if step != ABSENCE:
            because(self.trail, task.present)
        if step != PUSH:
            because_at_most(self.trail, task.start, first)
        elif first < last:
            last = max(first, bound + task.start.offset - 1)
            because_at_least(self.trail, task.duration, first < last)
        because_at_least(self.trail, task.end, first + 1)
        least: i64 = upper_before(self.trail, self.capacity, event) - demand + 1
        because_at_most(
            self.trail, self.capacity, self.cite_load(event, number, first, last, least) + demand - 1
        )

    def cite_load(self, event: i32, number: i32, first: i64, last: i64, least: i64) -> i64:
        """Cite other tasks that demand at least `least` throughout, the longest known first. Answers their sum."""
        side: i32 = self.size if number >= self.size else 0
        count: i32 = 0
        for other in range(side, side + self.size):
            task: Tasks = self.tasks + other
            if (
                other == number
                or upper(self.trail, task.start) > first
                or lower(self.trail, task.end) <= last
                or not true_before(self.trail, task.present, event)
            ):
                continue
            since: i32 = max(
                event_of(self.trail, task.start.view ^ 1, task.start.offset - first),
                event_of(self.trail, task.end.view, last + 1 - task.end.offset),
            )
            if since < event:
                slot: i32 = count
                while slot and self.loads[slot - 1].event > since:
                    self.loads[slot] = self.loads[slot - 1]
                    slot -= 1
                self.loads[slot] = Load(lower_before(self.trail, task.demand, event), other, since)
                count += 1
        total: i64 = 0
        used: i32 = 0
        while used < count and total < least:
            total, used = total + self.loads[used].demand, used + 1
        for index in range(used - 1, -1, -1):
            load: Load = self.loads[index]
            if total - load.demand >= least:
                total -= load.demand
                continue
            task = self.tasks + load.task
            because(self.trail, task.present)
            because_at_most(self.trail, task.start, first)
            because_at_least(self.trail, task.end, last + 1)
            because_at_least(self.trail, task.demand, load.demand)
        self.trail.work += 3 * self.size + 12 * count
        return total
