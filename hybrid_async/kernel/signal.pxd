cimport cython

from hybrid_async.kernel.machine cimport Moat, i64


@cython.final
cdef class Signal:
    cdef Moat front_moat
    cdef volatile bint halted
    cdef volatile bint wanted
    cdef volatile i64 bound
    cdef Moat back_moat
