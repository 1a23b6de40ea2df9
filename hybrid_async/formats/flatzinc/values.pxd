cimport cython

from hybrid_async.formats.flatzinc.graph cimport Graph
from hybrid_async.formats.flatzinc.sets cimport Sets
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints, PairMap


@cython.final
cdef class Values:
    cdef Graph graph
    cdef Sets sets
    cdef Ints of_nodes, of_variables  # NO_SET where nothing is noted
    cdef Ints waiting
    cdef Ints args  # the sets of the arguments of the node in hand
    cdef Ints last_used  # by set: the last node whose union took it
    cdef PairMap results  # of functions of one or two arguments, by the operator and the arguments' sets

    cdef i32 of(self, i32 node) except -1
    cdef i32 known(self, i32 node) except? -1
    cdef int note(self, i32 node, i32 values) except -1
    cdef i32 computed(self, i32 node) except -1
    cdef i32 total(self, i32 node) except -1
    cdef i32 product(self, i32 node) except -1
    cdef i32 extreme(self, bint is_least) except -1
    cdef i32 lookup(self, i32 node) except -1
    cdef i32 either(self, i32 node, i64 first) except -1
    cdef i32 remembered(self, i32 node) except -1
    cdef i32 in_python(self, i32 node) except -1
