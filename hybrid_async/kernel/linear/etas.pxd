cimport cython

from hybrid_async.kernel.machine cimport f64, f64s, i32, i32s, i64
from hybrid_async.kernel.memory cimport Owner

cdef struct Eta:
    f64 pivot
    i32 row, first, end


@cython.final
cdef class Etas(Owner):
    cdef Eta* etas
    cdef i32s indices
    cdef f64s values
    cdef i32 size, n_entries, entry_room
    cdef i64 work

    cdef void close(self, i32 row, f64 pivot) noexcept nogil
    cdef void solve(self, f64s vector, bint backward) noexcept nogil
    cdef void solve_transposed(self, f64s vector, bint backward) noexcept nogil


# Writes an entry of the next eta. The caller has seen to it that there is room.
cdef inline void add_entry(Etas etas, i32 index, f64 value) noexcept nogil:
    etas.indices[etas.n_entries], etas.values[etas.n_entries] = index, value
    etas.n_entries += 1
