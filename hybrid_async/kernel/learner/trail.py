"""The learner's state: Booleans, integer bounds, and the events that changed them, in order.

Bounds are native: a change of one is a single event, whatever literals it decides. A literal `x >= v` is a *rung*
on x's ladder, and is made only when a clause or a decision needs it. A rung has no event of its own: its value
follows the bound, both ways. So one can be made in the middle of a search, when it has long been true.
"""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.learner.trail import (
    DECIDED,
    FALSE,
    LEAP,
    NONE,
    TRUE,
    UNUSED,
    Boolean,
    Cell,
    Event,
    Events,
    Ladder,
    Level,
    Operand,
    Operands,
    Rung,
    Truths,
    View,
    event_of,
)
from cython.cimports.hybrid_async.kernel.machine import address, i32, i64, i64s, reserve
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memmove


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def first_at_least(ladder: cython.pointer[Ladder], bound: i64) -> i64:
    first: i64 = 0
    end: i64 = ladder.size
    while first < end:
        middle: i64 = (first + end) >> 1
        if ladder.rungs[middle].bound < bound:
            first = middle + 1
        else:
            end = middle
    return first


class Trail(Owner):
    def __init__(self, n_planned: i32, bounds: Any, rungs: Any, spare_rungs: i32) -> None:
        """A row of `bounds` is an integer's lo and hi; one of `rungs` is a Boolean, its view and its bound."""
        self.n_booleans = self.n_planned = n_planned
        self.n_integers, self.boolean_room = len(bounds), n_planned + spare_rungs
        room: i64 = self.boolean_room
        self.truth = cython.cast(Truths, self.new_u8(2 * room))
        self.booleans = cython.cast(cython.pointer[Boolean], self.allocate(room, cython.sizeof(Boolean)))
        self.queue, self.released, self.spare = (
            self.new_i32(room),
            self.new_i32(room),
            self.new_i32(spare_rungs),
        )
        self.views = cython.cast(cython.pointer[View], self.allocate(2 * len(bounds), cython.sizeof(View)))
        self.ladders = cython.cast(cython.pointer[Ladder], self.allocate(len(bounds), cython.sizeof(Ladder)))
        self.root_lo = self.copy_i64(bounds * [1, -1])
        for view in range(2 * self.n_integers):
            self.views[view].lo = self.root_lo[view]
        for boolean in range(n_planned):
            self.booleans[boolean].view = NONE
        self.truth[TRUE], self.truth[FALSE] = 1, -1
        if not self.grow(
            cython.address(self.events), cython.address(self.event_room), n_planned + 3, cython.sizeof(Event)
        ):
            raise MemoryError
        self.events[0], self.n_events = Event(0, 0, NONE, TRUE, 0, 0, 0, 0, DECIDED, 0), 1
        rows: i64s = self.copy_i64(rungs)
        count: i64 = len(rungs)
        with cython.nogil:
            for index in range(count):
                self.place_rung(rows[3 * index], rows[3 * index + 1], rows[3 * index + 2])

    def __dealloc__(self) -> None:
        for integer in range(self.n_integers if self.ladders else 0):
            free(self.ladders[integer].rungs)
        free(self.events)
        free(self.levels)
        free(self.cells)
        free(self.notes)
        free(self.premises)

    def grow(self, array: address, room: i64s, needed: i64, size: cython.size_t) -> cython.bint:
        if not reserve(array, room, needed, size):
            self.out_of_memory = True
        return room[0] >= needed

    def lift(self, view: i32, bound: i64, literal: i32, cause: i32, detail: i32) -> cython.bint:
        """Raise a view's lower bound, which must be less than `bound`."""
        # There is always room for every plain Boolean, so that `imply` need not look.
        needed: i64 = self.n_events + self.n_planned + 3
        if needed > self.event_room and not self.grow(
            cython.address(self.events), cython.address(self.event_room), needed, cython.sizeof(Event)
        ):
            return self.fail(FALSE, DECIDED, 0)
        state = self.views + view
        last: Events = self.events + state.event
        streak: i32 = last.streak + 1 if last.level == self.level and state.event else 0
        most: i64 = -self.views[view ^ 1].lo
        number: i32 = self.n_events
        leap: i32 = last.leap if streak % LEAP else number
        self.events[number] = Event(
            min(bound, most + 1),
            state.lo,
            view,
            literal,
            state.event,
            leap,
            streak,
            self.level,
            cause,
            detail,
        )
        if bound > most:
            return False
        self.n_events += 1
        state.lo, state.event = bound, number
        ladder = self.ladders + (view >> 1)
        while state.n_true < ladder.size:
            rung = ladder.rungs + (ladder.size - 1 - state.n_true if view & 1 else state.n_true)
            if (1 - rung.bound if view & 1 else rung.bound) > bound:
                break
            passed: i32 = rung.literal ^ (view & 1)
            self.truth[passed], self.truth[passed ^ 1] = 1, -1
            self.booleans[passed >> 1].event, self.queue[self.n_queued] = number, passed
            self.n_queued += 1
            state.n_true += 1
        self.work += 10
        return True

    def fail(self, literal: i32, cause: i32, detail: i32) -> cython.bint:
        """The cause implies a literal that is false."""
        self.events[self.n_events] = Event(0, 0, NONE, literal, 0, 0, 0, self.level, cause, detail)
        return False

    def push(self) -> None:
        if self.grow(
            cython.address(self.levels), cython.address(self.level_room), self.level + 1, cython.sizeof(Level)
        ):
            self.levels[self.level] = Level(self.n_events, self.n_queued, self.n_cells, self.n_notes)
            self.level += 1

    def undo_to(self, level: i32) -> None:
        self.n_released = 0
        if level >= self.level:
            return
        kept: Level = self.levels[level]
        truth, released = self.truth, self.released
        count: i64 = 0
        literal: i32
        for number in range(self.n_events - 1, kept.n_events - 1, -1):
            event: Events = self.events + number
            if event.view == NONE:
                truth[event.literal] = truth[event.literal ^ 1] = 0
                released[count] = event.literal
                count += 1
                continue
            state, ladder = self.views + event.view, self.ladders + (event.view >> 1)
            state.lo, state.event = event.old, event.previous
            while state.n_true:
                rung = ladder.rungs + (ladder.size - state.n_true if event.view & 1 else state.n_true - 1)
                if (1 - rung.bound if event.view & 1 else rung.bound) <= event.old:
                    break
                literal = rung.literal ^ (event.view & 1)
                truth[literal] = truth[literal ^ 1] = 0
                released[count] = literal
                count += 1
                state.n_true -= 1
        for index in range(self.n_cells - 1, kept.n_cells - 1, -1):
            cell: Cell = self.cells[index]
            cell.place[0] = cell.value
        self.work += self.n_events - kept.n_events + count + self.n_cells - kept.n_cells
        self.n_events, self.n_queued, self.n_cells, self.n_notes = (
            kept.n_events,
            kept.n_queued,
            kept.n_cells,
            kept.n_notes,
        )
        self.level, self.n_released = level, count

    def settle(self) -> None:
        """At the root, once everyone has heard of its events: forget them, since they need no reason."""
        for number in range(1, self.n_events):
            view: i32 = self.events[number].view
            if view != NONE:
                self.views[view].event, self.root_lo[view] = 0, self.views[view].lo
        for index in range(self.n_queued):
            self.booleans[self.queue[index] >> 1].event = 0
        self.n_events, self.n_queued, self.n_notes = 1, 0, 0

    def find_rung(self, view: i32, bound: i64) -> i32:
        """The literal of view >= bound, or NONE."""
        ladder, height = self.ladders + (view >> 1), 1 - bound if view & 1 else bound
        place: i64 = first_at_least(ladder, height)
        if place < ladder.size and ladder.rungs[place].bound == height:
            return ladder.rungs[place].literal ^ (view & 1)
        return NONE

    def rung(self, view: i32, bound: i64) -> i32:
        """The literal of view >= bound. The caller has seen to it that a Boolean is left."""
        if bound <= self.root_lo[view] or bound > -self.root_lo[view ^ 1]:
            return TRUE if bound <= self.root_lo[view] else FALSE
        literal: i32 = self.find_rung(view, bound)
        if literal != NONE:
            return literal
        boolean: i32
        if self.n_spare:
            self.n_spare -= 1
            boolean = self.spare[self.n_spare]
        else:
            boolean = self.n_booleans
            self.n_booleans += 1
        self.place_rung(boolean, view & ~1, 1 - bound if view & 1 else bound)
        return 2 * boolean + (view & 1)

    def place_rung(self, boolean: i32, view: i32, bound: i64) -> None:
        ladder = self.ladders + (view >> 1)
        self.booleans[boolean] = Boolean(bound, view, 0)
        self.truth[2 * boolean] = self.truth[2 * boolean + 1] = 0
        if not self.grow(
            cython.address(ladder.rungs), cython.address(ladder.room), ladder.size + 1, cython.sizeof(Rung)
        ):
            return
        place: i64 = first_at_least(ladder, bound)
        memmove(ladder.rungs + place + 1, ladder.rungs + place, (ladder.size - place) * cython.sizeof(Rung))
        ladder.rungs[place] = Rung(bound, 2 * boolean)
        ladder.size += 1
        self.work += 20 + (ladder.size - place) // 8
        for side in range(2):
            height: i64 = 1 - bound if side else bound
            if self.views[view + side].lo >= height:
                self.views[view + side].n_true += 1
                self.truth[2 * boolean + side], self.truth[2 * boolean + 1 - side] = 1, -1
                self.booleans[boolean].event = event_of(self, view + side, height)

    def drop_rungs(self, kept: cython.p_const_uchar) -> None:
        """At the settled root: free the rungs that are not planned, and not marked by their Boolean."""
        for integer in range(self.n_integers):
            ladder = self.ladders + integer
            size: i64 = 0
            for place in range(ladder.size):
                literal: i32 = ladder.rungs[place].literal
                if literal >> 1 < self.n_planned or kept[literal >> 1]:
                    ladder.rungs[size] = ladder.rungs[place]
                    size += 1
                    continue
                if self.truth[literal]:
                    self.views[2 * integer + (self.truth[literal] < 0)].n_true -= 1
                self.truth[literal], self.truth[literal ^ 1] = 1, -1  # so that it is never decided
                self.booleans[literal >> 1].view, self.spare[self.n_spare] = UNUSED, literal >> 1
                self.n_spare += 1
            self.work += 2 + ladder.size
            ladder.size = size

    def note(self, first: i64, second: i64) -> i32:
        """Write two numbers down until this level is undone. Answers their place."""
        if not self.grow(cython.address(self.notes), cython.address(self.note_room), self.n_notes + 2, 8):
            return 0
        self.notes[self.n_notes], self.notes[self.n_notes + 1] = first, second
        self.n_notes += 2
        return self.n_notes - 2

    def note_premises(self) -> i32:
        """Keep the premises written so far, as the `detail` of an event whose cause is NOTED."""
        place: i32 = self.note(self.n_premises, 0)
        for index in range(self.n_premises):
            self.note(self.premises[index].event, self.premises[index].bound)
        self.work += 4 * self.n_premises
        self.n_premises = 0
        return place

    def operands(self, owner: Owner, pairs: Sequence[tuple[int, int]]) -> Operands:
        found: Operands = cython.cast(Operands, owner.allocate(len(pairs), cython.sizeof(Operand)))
        index: i64
        for index, (view, offset) in enumerate(pairs):
            found[index] = Operand(offset, view)
        return found

    def value(self, literal: i32) -> bool | None:
        """For Python, as is the next."""
        if not 0 <= literal < 2 * self.n_booleans:
            raise IndexError(literal)
        return self.truth[literal] > 0 if self.truth[literal] else None

    def bounds(self, view: i32) -> tuple[int, int]:
        if not 0 <= view < 2 * self.n_integers:
            raise IndexError(view)
        return self.views[view].lo, -self.views[view ^ 1].lo
