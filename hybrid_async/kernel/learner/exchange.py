"""Clauses as plain data, which mean the same to every learner built from the same plan.

They are rows of two numbers. A clause is a row (size, glue) and then a row for each literal: (view, bound) for
view >= bound, or (~literal, 0) for a plain Boolean's.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.clauses import (
    HEADER,
    Clauses,
    ClauseStore,
    clause_at,
    literals_of,
)
from cython.cimports.hybrid_async.kernel.learner.exchange import Mailbox
from cython.cimports.hybrid_async.kernel.learner.order import Order
from cython.cimports.hybrid_async.kernel.learner.trail import (
    DECIDED,
    NONE,
    Events,
    bound_of,
    rungs_left,
    view_of,
)
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64, i64s
from cython.cimports.hybrid_async.kernel.memory import Owner, array_data
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy

SHARED_GLUE = cython.declare(i32, 3)
SHARED_SIZE = cython.declare(i32, 30)
MOST_OFFERED = cython.declare(i64, 200_000)  # numbers that wait in the outbox
MOST_WAITING = cython.declare(i64, 4_000_000)  # in the inbox of a learner that gets few turns
LARGEST_GLUE = cython.declare(i32, 255)


def is_well_formed(rows: Any) -> bool:
    """Whether an int64 array is a list of clauses."""
    if rows.ndim != 2 or rows.shape[1] != 2:
        return False
    copy = np.ascontiguousarray(rows, np.int64)
    cell: i64s = cython.cast(i64s, array_data(copy))
    size: i64 = len(copy)
    place: i64 = 0
    while place < size and 0 < cell[2 * place] < size and 0 <= cell[2 * place + 1] <= LARGEST_GLUE:
        place += 1 + cell[2 * place]
    return place == size


class Exchange(Owner):
    def __init__(self, clauses: ClauseStore, order: Order, bounds: Any) -> None:
        self.clauses, self.trail, self.order = clauses, clauses.trail, order
        self.first_lo = self.copy_i64(bounds * [1, -1])

    def __dealloc__(self) -> None:
        free(self.inbox.cells)
        free(self.outbox.cells)
        free(self.literals)

    def write(self, box: cython.pointer[Mailbox], first: i64, second: i64) -> None:
        if self.trail.grow(cython.address(box.cells), cython.address(box.room), box.size + 2, 8):
            box.cells[box.size], box.cells[box.size + 1] = first, second
            box.size += 2

    def write_clause(self, box: cython.pointer[Mailbox], literals: i32s, size: i32, glue: i32) -> None:
        self.write(box, size, min(glue, LARGEST_GLUE))
        for index in range(size):
            literal: i32 = literals[index]
            if self.trail.booleans[literal >> 1].view == NONE:
                self.write(box, ~literal, 0)
            else:
                self.write(box, view_of(self.trail, literal), bound_of(self.trail, literal))

    def offer_clause(self, literals: i32s, size: i32, glue: i32) -> None:
        if self.shares and glue <= SHARED_GLUE and size <= SHARED_SIZE and self.outbox.size < MOST_OFFERED:
            self.write_clause(cython.address(self.outbox), literals, size, glue)

    def offer_root(self) -> None:
        """Before the root settles. What propagation derives from these, every learner derives for itself."""
        for number in range(1, self.trail.n_events if self.shares else 0):
            event: Events = self.trail.events + number
            if event.cause == DECIDED and event.detail and self.outbox.size < 2 * MOST_OFFERED:
                self.write(cython.address(self.outbox), 1, 1)
                if event.view == NONE:
                    self.write(cython.address(self.outbox), ~event.literal, 0)
                else:
                    self.write(cython.address(self.outbox), event.view, event.bound)

    def take_next(self, rung_reserve: i32) -> cython.bint:
        """At the root: add the inbox's next clause. False if the root makes it false."""
        cell: i64s = self.inbox.cells + self.inbox.read
        size: i32 = cell[0]
        self.inbox.read += 2 * (size + 1)
        if self.inbox.read == self.inbox.size:
            self.inbox.read = self.inbox.size = 0
        self.trail.work += 20 * size
        if size == 1 and cell[2] >= 0:
            return cell[3] <= self.trail.views[cell[2]].lo or self.trail.lift(
                cell[2], cell[3], NONE, DECIDED, 0
            )
        if not self.trail.grow(cython.address(self.literals), cython.address(self.literal_room), size, 4):
            return True
        for index in range(size):
            code, bound = cell[2 * index + 2], cell[2 * index + 3]
            if code >= 0 and rungs_left(self.trail) <= rung_reserve:
                return True
            self.literals[index] = ~code if code < 0 else self.trail.rung(code, bound)
            self.order.insert(self.literals[index] >> 1)
        return self.clauses.add_at_root(self.literals, size, cell[1])

    def emptied(self, box: cython.pointer[Mailbox]) -> object:
        rows = np.empty((box.size // 2, 2), np.int64)
        if box.size:
            memcpy(array_data(rows), box.cells, 8 * box.size)
        box.size = 0
        return rows

    def send(self) -> Any:
        """The units and short clauses that were learnt since the last call."""
        return self.emptied(cython.address(self.outbox))

    def receive(self, rows: Any) -> None:
        """Clauses to add at the next restart. They are checked, since they may come from a file."""
        if not is_well_formed(rows):
            raise ValueError("the array is not a list of clauses")
        copy = np.ascontiguousarray(rows, np.int64)
        cell: i64s = cython.cast(i64s, array_data(copy))
        size: i64 = copy.size
        next_clause: i64 = 0
        for place in range(0, size, 2):
            if place == next_clause:
                next_clause += 2 * (cell[place] + 1)
            elif not (
                -2 * cython.cast(i64, self.trail.n_planned) <= cell[place] < 2 * self.trail.n_integers
                and -LIMIT < cell[place + 1] <= LIMIT
            ):
                raise ValueError("a clause has a literal that the model does not")
        if size and self.inbox.size < MOST_WAITING:
            box = cython.address(self.inbox)
            if not self.trail.grow(cython.address(box.cells), cython.address(box.room), box.size + size, 8):
                raise MemoryError
            memcpy(box.cells + box.size, cell, 8 * size)
            box.size += size

    def best(self, most_literals: i64) -> Any:
        """What the root has come to, the clauses not yet taken in, and the learnt ones of least glue."""
        box: Mailbox = Mailbox(cython.NULL, 0, 0, 0)
        literal: i32
        for literal in range(2, 2 * self.trail.n_planned):
            boolean = self.trail.booleans + (literal >> 1)
            if self.trail.truth[literal] > 0 and boolean.view == NONE and not boolean.event:
                self.write_clause(cython.address(box), cython.address(literal), 1, 1)
        for view in range(2 * self.trail.n_integers):
            if self.trail.root_lo[view] > self.first_lo[view]:
                self.write(cython.address(box), 1, 1)
                self.write(cython.address(box), view, self.trail.root_lo[view])
        for place in range(self.inbox.read, self.inbox.size, 2):
            self.write(cython.address(box), self.inbox.cells[place], self.inbox.cells[place + 1])
        totals = np.zeros(LARGEST_GLUE + 1, np.int64)
        room: i64s = cython.cast(i64s, array_data(totals))
        for writing in range(2):
            start: i64 = self.clauses.first_learnt
            while start < self.clauses.size:
                clause: Clauses = clause_at(self.clauses, start)
                glue: i32 = min(clause.glue, LARGEST_GLUE)
                if not writing:
                    room[glue] += clause.size
                elif room[glue] >= clause.size:
                    room[glue] -= clause.size
                    self.write_clause(cython.address(box), literals_of(clause), clause.size, glue)
                start += HEADER + clause.size
            for glue in range(0 if writing else LARGEST_GLUE + 1):
                room[glue] = min(room[glue], most_literals)
                most_literals -= room[glue]
        try:
            if self.trail.out_of_memory:
                raise MemoryError
            return self.emptied(cython.address(box))
        finally:
            free(box.cells)
