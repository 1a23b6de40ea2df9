cimport cython

from hybrid_async.formats.flatzinc.graph cimport Graph
from hybrid_async.formats.flatzinc.program cimport Builtin, Program
from hybrid_async.kernel.machine cimport i32, i64, i64s, u8
from hybrid_async.kernel.vectors cimport Ints, Longs

cdef enum:
    NO_NODE = 0x7FFFFFFF


@cython.final
cdef class Meanings:
    cdef Program program
    cdef Graph graph
    cdef Ints nodes  # what each of the program's variables has become, or NO_NODE
    cdef Ints items  # the arguments of the node in hand
    cdef Longs weights
    cdef dict tables  # numpy arrays, by term

    cpdef i32 node(self, i64 term) except? -1
    cpdef i32 condition(self, i32 constraint) except? -1
    cpdef i32 value(self, i32 constraint) except? -1
    cdef i32 stated(self, Builtin builtin, i64s args) except? -1
    cdef i32 built(self, Builtin builtin, i64s args) except? -1
    cdef int gather(self, i64 term) except -1
    cdef i32 applied(self, Builtin builtin, i64s args) except -1
    cdef i32 linear(self, i32 relation, i64s args) except -1
    cdef i32 weighted_sum(self, i64 weights, i64 items, i64 constant) except? -1
    cdef i32 clause(self, i64 positive, i64 negative) except -1
    cdef i32 element(self, i64 index, i64 cells) except -1
    cdef object in_python(self, u8 letter, i64 term)
