from hybrid_async.formats.flatzinc.definitions cimport Separation
from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.kernel.machine cimport i32
from hybrid_async.kernel.vectors cimport Ints


cdef object bound_free_variables(Program program, Separation separation)
cdef object system_of(Program program, Separation separation, list free)
cdef int holds_open(Program program, i32 constraint, Ints inputs) except -1
