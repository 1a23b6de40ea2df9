cimport cython

from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints

cdef enum Visit:
    UNVISITED, ON_PATH, VISITED


@cython.final
cdef class Separation:
    cdef Program program
    cdef i32 linear_function  # its place among the program's builtins
    cdef Ints defining  # by variable: a constraint, or -1
    cdef Ints defined  # the variables, as they got their definitions
    cdef Ints last_seen  # by variable: the last equation that was found to hold it
    cdef Ints ordered  # the definitions, each a function after those of its inputs
    cdef Ints others

    cdef int define(self, i32 variable, i32 function) except -1
    cdef int define_as_claimed(self, i32 constraint) except -1
    cdef int define_by_function(self, i32 constraint) except -1
    cdef int define_by_equation(self, i32 constraint) except -1
    cdef bint is_evident(self, i32 variable, bint is_pair) noexcept
    cdef i64 n_terms(self, i32 constraint) except -1
    cdef i64 weight(self, i32 constraint, i64 place) noexcept
    cdef i64 item(self, i32 constraint, i64 place) noexcept
    cdef int solve_for(self, i32 constraint, i64 place) except -1
    cdef int order(self) except -1


cdef Separation separate(Program program)
