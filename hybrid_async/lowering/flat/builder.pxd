cimport cython
from cpython.ref cimport PyObject

from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s
from hybrid_async.kernel.vectors cimport Ints, Longs, PairMap

cdef extern from "Python.h":
    Py_ssize_t Py_REFCNT(PyObject*)

# The first prototypes of every `Nodes`. The first two are as `model/nodes.py` has them.
cpdef enum Operator:
    CONSTANT, SUM, PRODUCT
    EQUAL, UNEQUAL, AT_MOST, LESS, AT_LEAST, GREATER
    NOT, AND, OR, XOR
    FIRST_OTHER

cdef enum:
    POLL_MASK = 4095  # a long loop polls once in this many turns, which also lets other threads have the GIL


@cython.final
cdef class Builder:
    cdef Ints operators, starts, arguments
    cdef Longs values, weights
    cdef list prototypes
    cdef PairMap numbers  # of objects, by their addresses
    cdef list kept  # objects whose addresses must stay theirs
    cdef object index_of, poll
    cdef type bounded
    cdef Ints results
    cdef Ints firsts, shared  # of each object under way: where its arguments start in `results`; whether others hold it
    cdef i64 n_steps

    cpdef i32 constant(self, i64 value) except -1
    cdef i32 add(self, i32 operator, i32s arguments, i64 size) except -1
    cdef i32 add_sum(self, i32s arguments, i64s weights, i64 size) except -1
    cpdef i32 operator_like(self, object prototype) except -1
    cpdef i32 number(self, object root) except? -1
    cdef i32 add_object(self, object expr, i64 size) except -1
    cdef int enter(self, object expr, bint is_shared) except -1
    cdef int blank_unused(self, Ints roots) except -1
