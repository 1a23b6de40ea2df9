cimport cython
from libc.string cimport memcmp, strlen

from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.formats.flatzinc.scanner cimport Scanner
from hybrid_async.formats.flatzinc.terms cimport WORD, Kind, index_of, kind_of
from hybrid_async.kernel.machine cimport i64, u8, u8s
from hybrid_async.kernel.vectors cimport Longs

cdef enum:
    SAFE_DIGITS = 18  # an integer of so many digits is inside the limit

cdef struct Bracket:
    i64 start, end  # of the name before it
    i64 base  # where its terms start
    u8 mark


@cython.final
cdef class Syntax:
    cdef Scanner scanner
    cdef Program program
    cdef Longs terms  # of the item in hand
    cdef Longs calls  # for each call or word of that item: its name's start and end, its arity, its arguments
    cdef Bracket* brackets  # those that are open
    cdef i64 depth, room

    cdef int read_terms(self) except -1
    cdef int open(self, i64 start, i64 end, bint separated) except -1
    cdef int close(self, u8 mark) except -1
    cdef i64 closed_set(self, i64 base) except -1
    cdef i64 new_call(self, Kind kind, i64 start, i64 end, i64 arity) except -1
    cdef i64 new_range(self, i64 lo, i64 hi) except -1
    cdef i64 atom(self, i64 start, i64 end) except? -1
    cdef i64 short_integer(self, i64 start, i64* value) noexcept
    cdef i64 flat_list(self, i64 start) except -1
    cdef i64 cell(self, i64 array, i64 index) except? -1
    cdef i64 value(self, i64 first) except? -1
    cdef int is_name(self, i64 term) except -1
    cdef str spelling(self, i64 term)


# The rest are for a call or a word.
cdef inline i64 start_of(Syntax syntax, i64 term) noexcept:
    return syntax.calls.at[index_of(term)]


cdef inline i64 end_of(Syntax syntax, i64 term) noexcept:
    return syntax.calls.at[index_of(term) + 1]


cdef inline u8s text_of(Syntax syntax, i64 term) noexcept:
    return syntax.scanner.text + start_of(syntax, term)


cdef inline i64 size_of(Syntax syntax, i64 term) noexcept:
    return end_of(syntax, term) - start_of(syntax, term)


cdef inline i64 arity_of(Syntax syntax, i64 term) noexcept:
    return syntax.calls.at[index_of(term) + 2]


cdef inline i64 operand(Syntax syntax, i64 term, i64 place) noexcept:
    return syntax.calls.at[index_of(term) + 3 + place]


cdef inline bint is_spelt(Syntax syntax, i64 term, const char* word) noexcept:
    return size_of(syntax, term) == <i64>strlen(word) and not memcmp(text_of(syntax, term), word, strlen(word))


# Whether the item has this word at this place.
cdef inline bint has_word(Syntax syntax, i64 place, const char* word) noexcept:
    if place >= syntax.terms.size or kind_of(syntax.terms.at[place]) != WORD:
        return False
    return is_spelt(syntax, syntax.terms.at[place], word)
