cimport cython

from hybrid_async.formats.flatzinc.syntax cimport Syntax
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Longs


@cython.final
cdef class Annotations:
    cdef Syntax syntax
    cdef bint introduced, output_var
    cdef i64 output_array  # a call or a word, or 0
    cdef i32 claim  # the variable of `defines_var`, or -1
    cdef i64 name, inner_name, path  # strings, or 0
    cdef Longs searches

    cdef int read(self, i64 first, i64 end) except -1
    cdef int note(self, i64 term) except -1
    cdef i64 string_in(self, i64 call) noexcept
    cdef i32 label(self) except? -1
    cdef tuple index_sets(self, i64 length)
    cdef list phases(self)
