cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operand, Operands
from hybrid_async.kernel.machine cimport i32


@cython.final
cdef class Minimum(Explainer):
    cdef Operand result
    cdef Operands items
    cdef i32 size
