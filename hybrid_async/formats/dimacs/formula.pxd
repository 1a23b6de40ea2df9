cimport cython

from hybrid_async.formats.dimacs.lines cimport Lines
from hybrid_async.kernel.machine cimport i32, i64, u8
from hybrid_async.kernel.vectors cimport Ints
from hybrid_async.lowering.flat.builder cimport Builder

cdef enum:
    SAFE_DIGITS = 18  # an integer of so many digits fits in a word


@cython.final
cdef class Formula:
    cdef Lines lines
    cdef Builder builder
    cdef i64 n_variables, n_clauses  # as the p line declares
    cdef Ints negations  # by variable: its node, or -1
    cdef dict padded  # the nodes of negations that are spelt with leading zeros
    cdef Ints clause  # the nodes of the literals in hand
    cdef i32 clause_line
    cdef Ints conditions, first_lines  # by clause

    cdef int read(self) except -1
    cdef int read_plain_words(self) except -1
    cdef int add_word(self, str word) except -1
    cdef int add_literal(self, i64 number) except -1
    cdef int add_node(self, i32 node) except -1
    cdef int end_clause(self) except -1


cdef inline bint is_blank(u8 mark) noexcept:
    return mark == 32 or mark == 9
