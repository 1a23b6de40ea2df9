cimport cython

from hybrid_async.kernel.machine cimport Moat, i64
from hybrid_async.kernel.meter cimport Meter


@cython.final
cdef class Signal:
    cdef Moat front_moat
    cdef volatile bint halted
    cdef volatile bint wanted
    cdef volatile i64 bound
    cdef readonly Meter meter  # it goes where the signal goes: to all of one worker's back ends
    cdef Moat back_moat
