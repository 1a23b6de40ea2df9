cimport cython
from libc.stdint cimport int8_t

from hybrid_async.kernel.machine cimport Moat, i32, i32s, i64, i64s
from hybrid_async.kernel.memory cimport Owner

# A literal is 2 * Boolean, plus 1 if negated. A view is 2 * integer, plus 1 if negated.
cdef enum:
    TRUE = 0  # Boolean 0 always holds, and integer 0 is always zero
    FALSE = 1
    NONE = -1
    LEAP = 64
    UNUSED = -2  # the view of a Boolean that is free for a new rung

# Why an event happened. Explainers have the causes from FIRST_EXPLAINER on.
cdef enum:
    DECIDED
    IMPLIED  # by the one literal in `detail`
    BY_CLAUSE
    NOTED  # its premises are in the notes, from `detail`
    FIRST_EXPLAINER

cdef struct Boolean:
    i64 bound  # a rung means view >= bound
    i32 view  # NONE unless it is a rung; always even
    i32 event  # that gave it its value; 0 at the root

cdef struct View:
    i64 lo
    i32 event  # the last that raised it; 0 at the root
    i32 n_true  # of its ladder's rungs, from this view's end

cdef struct Rung:
    i64 bound
    i32 literal

cdef struct Ladder:
    Rung* rungs  # by rising bound
    i64 size, room

# A plain Boolean got its value, or a view's lower bound rose.
cdef struct Event:
    i64 bound, old
    i32 view  # NONE for a plain Boolean
    i32 literal  # the one that its cause implied; NONE if that was a bound
    i32 previous  # on the same view
    i32 leap  # up to LEAP events further back on it, so that a long streak is searched quickly
    i32 streak  # how many earlier events of its level are on the same view
    i32 level, cause, detail

# An event, and how much of its bound is needed.
cdef struct Premise:
    i64 bound
    i32 event

cdef struct Operand:
    i64 offset
    i32 view

cdef struct Cell:
    i64s place
    i64 value

cdef struct Level:
    i64 n_events, n_queued, n_cells, n_notes

ctypedef Event* Events
ctypedef Premise* Premises
ctypedef Operand* Operands
ctypedef int8_t* Truths


@cython.final
cdef class Trail(Owner):
    cdef Moat front_moat
    cdef Truths truth  # by literal: 1, -1, or 0 while it is open
    cdef Boolean* booleans
    cdef View* views
    cdef i64s root_lo
    cdef Ladder* ladders
    cdef readonly i32 n_booleans, n_planned, n_integers, boolean_room
    cdef i32s spare  # Booleans whose rungs were dropped
    cdef i32 n_spare

    cdef Events events  # event 0 stands for the root; a failed step lies just past the last
    cdef i64 n_events, event_room
    cdef i32s queue  # the literals that became true, in order
    cdef i64 n_queued
    cdef i32s released  # the literals that the last undo opened
    cdef i64 n_released
    cdef Level* levels
    cdef readonly i32 level
    cdef i64 level_room
    cdef Cell* cells
    cdef i64 n_cells, cell_room
    cdef i64s notes  # what explainers wrote down for later, which undo drops
    cdef i64 n_notes, note_room
    cdef Premises premises  # of the explanation being written
    cdef i64 n_premises, premise_room

    cdef public i64 work
    cdef readonly bint out_of_memory
    cdef Moat back_moat

    cdef bint grow(self, void* array, i64* room, i64 needed, size_t size) noexcept nogil
    cdef bint lift(self, i32 view, i64 bound, i32 literal, i32 cause, i32 detail) noexcept nogil
    cdef bint fail(self, i32 literal, i32 cause, i32 detail) noexcept nogil
    cdef void push(self) noexcept nogil
    cdef void undo_to(self, i32 level) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef i32 find_rung(self, i32 view, i64 bound) noexcept nogil
    cdef i32 rung(self, i32 view, i64 bound) noexcept nogil
    cdef void place_rung(self, i32 boolean, i32 view, i64 bound) noexcept nogil
    cdef void drop_rungs(self, const unsigned char* kept) noexcept nogil
    cdef i32 note(self, i64 first, i64 second) noexcept nogil
    cdef i32 note_premises(self) noexcept nogil
    cdef Operands operands(self, Owner owner, object pairs) except NULL


cdef inline i64 lower(Trail trail, Operand x) noexcept nogil:
    return trail.views[x.view].lo + x.offset


cdef inline i64 upper(Trail trail, Operand x) noexcept nogil:
    return x.offset - trail.views[x.view ^ 1].lo


cdef inline Operand minus(Operand x) noexcept nogil:
    return Operand(-x.offset, x.view ^ 1)


cdef inline i64 view_before(Trail trail, i32 view, i32 event) noexcept nogil:
    cdef i64 bound = trail.views[view].lo
    cdef i32 last = trail.views[view].event
    while last >= event:
        if trail.events[last].streak > LEAP and trail.events[last].leap >= event:
            last = trail.events[last].leap
        bound, last = trail.events[last].old, trail.events[last].previous
    return bound


cdef inline i64 lower_before(Trail trail, Operand x, i32 event) noexcept nogil:
    return view_before(trail, x.view, event) + x.offset


cdef inline i64 upper_before(Trail trail, Operand x, i32 event) noexcept nogil:
    return x.offset - view_before(trail, x.view ^ 1, event)


cdef inline bint true_before(Trail trail, i32 literal, i32 event) noexcept nogil:
    return trail.truth[literal] > 0 and trail.booleans[literal >> 1].event < event


# For a rung's literal: it means view_of(literal) >= bound_of(literal).
cdef inline i32 view_of(Trail trail, i32 literal) noexcept nogil:
    return trail.booleans[literal >> 1].view | (literal & 1)


cdef inline i64 bound_of(Trail trail, i32 literal) noexcept nogil:
    return 1 - trail.booleans[literal >> 1].bound if literal & 1 else trail.booleans[literal >> 1].bound


# The next three answer False on a conflict.

cdef inline bint imply(Trail trail, i32 literal, i32 cause, i32 detail) noexcept nogil:
    if trail.truth[literal]:
        return trail.truth[literal] > 0 or trail.fail(literal, cause, detail)
    cdef Boolean* boolean = trail.booleans + (literal >> 1)
    if boolean.view != NONE:
        return trail.lift(view_of(trail, literal), bound_of(trail, literal), literal, cause, detail)
    cdef Events event = trail.events + trail.n_events
    event.view, event.literal, event.level, event.cause, event.detail = NONE, literal, trail.level, cause, detail
    boolean.event = trail.n_events
    trail.n_events += 1
    trail.queue[trail.n_queued] = literal
    trail.n_queued += 1
    trail.truth[literal], trail.truth[literal ^ 1] = 1, -1
    return True


cdef inline bint at_least(Trail trail, Operand x, i64 bound, i32 cause, i32 detail) noexcept nogil:
    if bound <= lower(trail, x):
        return True
    return trail.lift(x.view, min(bound, upper(trail, x) + 1) - x.offset, NONE, cause, detail)


cdef inline bint at_most(Trail trail, Operand x, i64 bound, i32 cause, i32 detail) noexcept nogil:
    return at_least(trail, minus(x), -bound, cause, detail)


# Writes an explainer's own state, so that undo restores it.
cdef inline void assign(Trail trail, i64s place, i64 value) noexcept nogil:
    if trail.level and (
        trail.n_cells < trail.cell_room or trail.grow(&trail.cells, &trail.cell_room, trail.n_cells + 1, sizeof(Cell))
    ):
        trail.cells[trail.n_cells] = Cell(place, place[0])
        trail.n_cells += 1
    place[0] = value


# The rest add a premise to the explanation being written. It must hold; what holds at the root is left out.

cdef inline void cite(Trail trail, i32 event, i64 bound) noexcept nogil:
    if event and (
        trail.n_premises < trail.premise_room
        or trail.grow(&trail.premises, &trail.premise_room, trail.n_premises + 1, sizeof(Premise))
    ):
        trail.premises[trail.n_premises] = Premise(bound, event)
        trail.n_premises += 1


cdef inline void because(Trail trail, i32 literal) noexcept nogil:
    cite(trail, trail.booleans[literal >> 1].event, bound_of(trail, literal))


# The first event after which view >= bound.
cdef inline i32 event_of(Trail trail, i32 view, i64 bound) noexcept nogil:
    cdef i32 event = trail.views[view].event
    while event and trail.events[event].old >= bound:
        if trail.events[event].streak > LEAP and trail.events[trail.events[event].leap].old >= bound:
            event = trail.events[event].leap
        event = trail.events[event].previous
    return event


cdef inline void because_view(Trail trail, i32 view, i64 bound) noexcept nogil:
    if bound > trail.root_lo[view]:
        cite(trail, event_of(trail, view, bound), bound)


cdef inline void because_at_least(Trail trail, Operand x, i64 bound) noexcept nogil:
    if bound > trail.root_lo[x.view] + x.offset:
        cite(trail, event_of(trail, x.view, bound - x.offset), bound - x.offset)


cdef inline void because_at_most(Trail trail, Operand x, i64 bound) noexcept nogil:
    because_at_least(trail, minus(x), -bound)


cdef inline i32 rungs_left(Trail trail) noexcept nogil:
    return trail.boolean_room - trail.n_booleans + trail.n_spare
