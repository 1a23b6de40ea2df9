cimport cython

from hybrid_async.formats.flatzinc.annotations cimport Annotations
from hybrid_async.formats.flatzinc.declarations cimport Declarations
from hybrid_async.formats.flatzinc.names cimport Names
from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.formats.flatzinc.scanner cimport Scanner
from hybrid_async.formats.flatzinc.syntax cimport Syntax
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport PairMap


@cython.final
cdef class Parser:
    cdef Program program
    cdef Scanner scanner
    cdef Syntax syntax
    cdef Annotations annotations
    cdef Declarations declarations
    cdef Names called  # the names of constraints
    cdef PairMap kinds  # places in the program's builtins, by such a name and an arity
    cdef bint finished

    cdef int read_item(self) except -1
    cdef int is_predicate(self) except -1
    cdef int read_constraint(self, i64 call) except -1
    cdef i32 kind_of_call(self, i64 call) except -1
    cdef int read_solve(self) except -1
