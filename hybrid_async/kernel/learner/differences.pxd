cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer, Index
from hybrid_async.kernel.machine cimport i32, i32s, i64

# condition → target >= source + weight
cdef struct Edge:
    i64 weight
    i32 source, target, condition, origin


@cython.final
cdef class Differences(Explainer):
    cdef Edge* edges  # by source. Each constraint is two, the second between the negated views
    cdef i32s starts
    cdef Index by_condition

    cdef bint on_bound(self, i32 view) noexcept nogil
    cdef bint on_literal(self, i32 literal) noexcept nogil
