cimport cython

from hybrid_async.formats.flatzinc.graph cimport Graph
from hybrid_async.formats.flatzinc.meanings cimport Meanings
from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.formats.flatzinc.sets cimport Sets
from hybrid_async.formats.flatzinc.values cimport Values
from hybrid_async.formats.flatzinc.variables cimport Variables
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints

cdef enum:
    SMALL = 1 << 20  # values that may be multiplied twice more without passing the limit
    MAX_NESTED_SUMS = 8  # a running total would otherwise unfold into quadratically many terms


@cython.final
cdef class Translation:
    cdef Program program
    cdef Sets sets
    cdef Graph graph
    cdef Meanings meanings
    cdef Variables variables
    cdef Values apparent  # what the solver can see of a node's values
    cdef Values actual  # and what the declared domains add to that
    cdef Ints nested_sums  # by node
    cdef Ints conditions, sources  # by constraint of the model. `Origins` says what a source is
    cdef i64 small
    cdef i32 line, source  # of the item in hand

    cdef object run(self, bint all_labelled)
    cdef int declare(self) except -1
    cdef int turn_to(self, i32 constraint) except -1
    cdef int define(self, i32 definition) except -1
    cdef int can_stand_for(self, i32 variable, i32 value, i32 allowed) except -1
    cdef int require_defined(self, i32 value) except -1
    cdef int require(self, i32 node, i32 domain) except -1
    cdef int equate_copies(self) except -1
    cdef int post(self, i32 condition) except -1
    cdef list phases(self)
    cdef int fill(self, object model, object locate) except -1
