cimport cython

from hybrid_async.formats.flatzinc.annotations cimport Annotations
from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.formats.flatzinc.syntax cimport Syntax
from hybrid_async.kernel.machine cimport i32, i64

cdef enum:
    SINGLE = -1  # as a length: no array


@cython.final
cdef class Declarations:
    cdef Syntax syntax
    cdef Annotations annotations
    cdef Program program
    # Of the declaration in hand:
    cdef i64 first, colon  # its type is the terms between these places
    cdef i32 name
    cdef i64 length

    cdef i64 read(self, i64 colon) except? -1
    cdef int read_length(self, i64 value) except -1
    cdef i64 parameter(self, i64 value) except? -1
    cdef i64 variables(self, i64 value) except? -1
    cdef i32 domain(self) except? -1
    cdef i64 new_variables(self, i32 domain, bint boolean) except -1
    cdef int restrict(self, i64 cell, i32 domain) except -1
    cdef int add_output(self, i64 value, bint boolean) except -1
    cdef bint is_set(self, i64 place) noexcept
    cdef bint is_float(self) noexcept
    cdef bint is_set_type(self) noexcept
    cdef object fault(self, str words)
