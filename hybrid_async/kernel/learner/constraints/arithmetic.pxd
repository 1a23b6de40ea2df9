cimport cython

from hybrid_async.kernel.constraints.arithmetic cimport Operation, Range
from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operands
from hybrid_async.kernel.machine cimport i32, i64


@cython.final
cdef class Arithmetic(Explainer):
    cdef Operation operation
    cdef Operands operands  # x, y and the result

    cdef Range range_before(self, i32 place, i32 event) noexcept nogil
    cdef bint narrow(self, i32 place, Range kept) noexcept nogil
    cdef bint is_impossible(self, Range* ranges) noexcept nogil
