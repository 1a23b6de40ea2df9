"""Clauses in one arena, each watched by two literals (Moskewicz et al. 2001).

Invariant: at a fixpoint, if a watched literal is false, some literal of the clause has been true at least as long.
"""

import cython
from cython.cimports.hybrid_async.kernel.learner.clauses import (
    HEADER,
    Clause,
    Clauses,
    Watch,
    Watches,
    add_watch,
    clause_at,
    literals_of,
)
from cython.cimports.hybrid_async.kernel.learner.trail import (
    BY_CLAUSE,
    DECIDED,
    IMPLIED,
    NONE,
    Trail,
    because,
    imply,
)
from cython.cimports.hybrid_async.kernel.machine import address, i32, i32s, i64
from cython.cimports.hybrid_async.kernel.memory import Owner
from cython.cimports.libc.stdlib import free, malloc, realloc
from cython.cimports.libc.string import memcpy

LARGEST_ARENA = cython.declare(i64, 2**31 - 1)  # a place is 32 bits
MOST_SLACK = cython.declare(i64, 4)  # a list of watches keeps room for at most this many times what it holds
DECAY = cython.declare(cython.float, 0.999)  # of activities, at each conflict
LARGEST_ACTIVITY = cython.declare(cython.float, 1e20)


class ClauseStore(Owner):
    def __init__(self, trail: Trail) -> None:
        self.trail, self.increment, self.first_learnt = trail, 1, LARGEST_ARENA
        self.watches = cython.cast(
            cython.pointer[Watches], self.allocate(2 * trail.boolean_room, cython.sizeof(Watches))
        )
        self.marks = self.new_u8(2 * trail.boolean_room)

    def __dealloc__(self) -> None:
        for literal in range(self.n_lists):
            free(self.watches[literal].items)
        free(self.arena)

    def enlarge(self, watches: cython.pointer[Watches]) -> cython.bint:
        room: i32 = max(2, 2 * watches.room)
        moved: address = realloc(watches.items, room * cython.sizeof(Watch))
        if not moved:
            self.trail.out_of_memory = True
            return False
        self.watch_room += room - watches.room
        watches.items, watches.room = cython.cast(cython.pointer[Watch], moved), room
        self.n_lists = max(self.n_lists, watches - self.watches + 1)
        return True

    def trim(self) -> None:
        """Watches wander, so in time every list would be as large as it ever had to be."""
        for literal in range(self.n_lists):
            watches = self.watches + literal
            if watches.room > MOST_SLACK * (watches.size + 1):
                room: i32 = watches.size + 1
                moved: address = malloc(
                    room * cython.sizeof(Watch)
                )  # realloc would leave a crumb in each large block
                if moved:
                    memcpy(moved, watches.items, watches.size * cython.sizeof(Watch))
                    free(watches.items)
                    self.watch_room += room - watches.room
                    watches.items, watches.room = cython.cast(cython.pointer[Watch], moved), room

    def attach(self, place: i32) -> None:
        clause: Clauses = clause_at(self, place)
        literals: i32s = literals_of(clause)
        tagged: i32 = ~place if clause.size == 2 else place
        add_watch(self, literals[0] ^ 1, Watch(literals[1], tagged))
        add_watch(self, literals[1] ^ 1, Watch(literals[0], tagged))

    def store(self, literals: i32s, size: i32, glue: i32) -> i32:
        """Add and watch a clause of two or more literals. Answers its place, or NONE if memory is out."""
        place: i64 = self.size
        if place + HEADER + size > LARGEST_ARENA or not self.trail.grow(
            cython.address(self.arena), cython.address(self.room), place + HEADER + size, 4
        ):
            self.trail.out_of_memory = True
            return NONE
        self.size += HEADER + size
        self.n_learnt += place >= self.first_learnt
        clause: Clauses = clause_at(self, place)
        clause[0] = Clause(size, 2, glue, 1, self.increment)
        memcpy(literals_of(clause), literals, 4 * size)
        self.attach(place)
        return place

    def add_at_root(self, literals: i32s, size: i32, glue: i32) -> cython.bint:
        """Any clause, which is simplified in place. False if the root makes it false."""
        kept: i32 = 0
        holds: cython.bint = False
        for index in range(size):
            literal: i32 = literals[index]
            holds = holds or self.trail.truth[literal] > 0 or self.marks[literal ^ 1]
            if not self.trail.truth[literal] and not self.marks[literal]:
                self.marks[literal], literals[kept] = 1, literal
                kept += 1
        for index in range(kept):
            self.marks[literals[index]] = 0
        if holds:
            return True
        if kept > 1:
            self.store(literals, kept, glue)
        return kept > 1 or (kept == 1 and imply(self.trail, literals[0], DECIDED, 0))

    def propagate(self) -> cython.bint:
        truth, queue = self.trail.truth, self.trail.queue
        work: i64 = 0
        consistent: cython.bint = True
        while self.head < self.trail.n_queued and consistent:
            became: i32 = queue[self.head]
            self.head += 1
            watches = self.watches + became
            read = write = watches.items
            end = read + watches.size if watches.size else read
            work += 4 + watches.size
            while read != end:
                watch: Watch = read[0]
                write[0] = watch
                read, write = read + 1, write + 1
                if truth[watch.blocker] > 0:
                    continue
                if watch.place < 0:
                    if truth[watch.blocker]:
                        consistent = self.trail.fail(watch.blocker, BY_CLAUSE, ~watch.place)
                    elif ~watch.place < self.first_learnt:
                        consistent = imply(self.trail, watch.blocker, IMPLIED, became)
                    else:
                        consistent = imply(self.trail, watch.blocker, BY_CLAUSE, ~watch.place)
                    if not consistent:
                        break
                    continue
                clause: Clauses = clause_at(self, watch.place)
                literals: i32s = literals_of(clause)
                other: i32 = literals[0] ^ literals[1] ^ became ^ 1
                work += 6
                (write - 1).blocker = other
                if truth[other] > 0:
                    continue
                index: i32 = clause.resume
                size: i32 = clause.size
                while index < size and truth[literals[index]] < 0:
                    index += 1
                work += (index - clause.resume) >> 1
                if index == size:
                    index, size = 2, clause.resume
                    while index < size and truth[literals[index]] < 0:
                        index += 1
                    work += index >> 1
                if index < size:
                    found: i32 = literals[index]
                    clause.resume = index
                    if truth[found] > 0:
                        (write - 1).blocker = found
                        continue
                    literals[0], literals[1], literals[index] = other, found, became ^ 1
                    add_watch(self, found ^ 1, Watch(other, watch.place))
                    write -= 1
                elif not imply(self.trail, other, BY_CLAUSE, watch.place):
                    consistent = False
                    break
            while read != end:
                write[0] = read[0]
                read, write = read + 1, write + 1
            watches.size -= read - write
        self.trail.work += work
        return consistent

    def explain(self, place: i32, implied: i32) -> None:
        clause: Clauses = clause_at(self, place)
        literals: i32s = literals_of(clause)
        for index in range(clause.size):
            if literals[index] != implied:
                because(self.trail, literals[index] ^ 1)

    def drop_learnt(self) -> None:
        """At the root."""
        for unwatching in range(1, -1, -1):  # a mark says that a list has been gone through
            place: i64 = self.first_learnt
            while place < self.size:
                for side in range(2):
                    literal: i32 = literals_of(clause_at(self, place))[side] ^ 1
                    watches = self.watches + literal
                    if unwatching and not self.marks[literal]:
                        kept: i32 = 0
                        for index in range(watches.size):
                            watch: Watch = watches.items[index]
                            watches.items[kept] = watch
                            kept += max(watch.place, ~watch.place) < self.first_learnt
                        self.trail.work += 2 + watches.size
                        watches.size = kept
                    self.marks[literal] = unwatching
                place += HEADER + clause_at(self, place).size
        self.size, self.n_learnt = self.first_learnt, 0

    def decay(self) -> None:
        self.increment /= DECAY
        if self.increment > LARGEST_ACTIVITY:
            place: i64 = self.first_learnt
            while place < self.size:
                clause_at(self, place).activity /= LARGEST_ACTIVITY
                place += HEADER + clause_at(self, place).size
            self.increment /= LARGEST_ACTIVITY
