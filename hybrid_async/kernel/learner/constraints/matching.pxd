cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.machine cimport i32, i32s, i64

cdef struct Option:
    i32 value, literal

cdef struct Item:
    i32 first, end  # its options
    i32 matched  # one of those, or NONE
    i32 number, low  # Tarjan's; 0 until it is visited
    i32 root  # of its component, once that is complete; else NONE
    i32 reason  # of a root: the noted premises that its component is a Hall set, or NONE
    bint escapes  # it reaches a value that nobody is matched to


@cython.final
cdef class Matching(Explainer):
    cdef Option* options
    cdef Item* items
    cdef i32s holders  # by value: its item, or NONE
    cdef i32s stack
    cdef i32 size, n_visited, n_stacked

    cdef bint augment(self, i32 number) noexcept nogil
    cdef bint visit(self, i32 number) noexcept nogil
    cdef i32 note_hall_set(self, i32 root) noexcept nogil
