cimport cython

from hybrid_async.kernel.learner.explainer cimport Explainer
from hybrid_async.kernel.learner.trail cimport Operands
from hybrid_async.kernel.machine cimport i32


@cython.final
cdef class Predicate(Explainer):
    cdef Operands items
    cdef i32 size, control
    cdef object function
