cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operand, Operands
from hybrid_async.kernel.machine cimport i32, i32s


@cython.final
cdef class Element(Explainer):
    cdef Operand result
    cdef Operands cells
    cdef i32s chosen
    cdef i32 size
