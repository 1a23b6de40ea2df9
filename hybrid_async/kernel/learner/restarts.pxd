cimport cython

from hybrid_async.kernel.machine cimport f64, i32, i64, i64s
from hybrid_async.kernel.memory cimport Owner

cpdef enum Mode:
    FOCUSED
    STABLE
    ANNOTATED


@cython.final
cdef class Restarts(Owner):
    cdef readonly Mode mode
    cdef i64s modes, shares  # it goes round these
    cdef i64 n_modes, n_stages, stage_end  # in work
    cdef i64 conflicts  # since the last restart
    cdef i64 luby_run, luby_length
    cdef f64 recent_glue, usual_glue
    cdef i64 n_glues

    cdef void note_conflict(self, i32 glue) noexcept nogil
    cdef bint is_due(self, i64 work) noexcept nogil
    cdef void restart(self, i64 work) noexcept nogil
