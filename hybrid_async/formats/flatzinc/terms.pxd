# A term is one word. An integer is itself; any other lies past the limit of integers, as a kind and an index.
from hybrid_async.kernel.machine cimport LIMIT, i32, i64

cdef enum Kind:
    INTEGER
    VARIABLE  # its index is the variable's number
    ARRAY  # a place in `Program.cells`: a header, then the items
    RANGE  # a place there too: both ends, as they were written
    SET  # a number in `Program.sets`
    FLOAT  # floats are refused where they are used, so their values never matter
    CALL  # a place in `Syntax.calls`. Inside brackets, a string or an undeclared name is one with no arguments
    WORD  # a place there too: a name or a mark outside brackets
    NOTHING


cdef inline i64 term_of(Kind kind, i64 index) noexcept:
    return LIMIT + (<i64>kind << 32) + index


cdef inline Kind kind_of(i64 term) noexcept:
    return INTEGER if term < LIMIT else <Kind>((term - LIMIT) >> 32)


cdef inline i32 index_of(i64 term) noexcept:
    return <i32>(term & 0x7FFFFFFF)
