from hybrid_async.formats.flatzinc.definitions cimport Separation
from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.kernel.machine cimport i32
from hybrid_async.kernel.vectors cimport Ints


cdef int spread_labels(Program program, Separation separation, bint to_all) except -1
cdef int pass_to_definitions(Program program, Ints definitions, Ints owners, Ints inputs) except -1
cdef int pass_to_inputs(Program program, i32 constraint, Ints owners, Ints inputs) except -1
