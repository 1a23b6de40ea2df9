from hybrid_async.kernel.machine cimport i32
from hybrid_async.kernel.vectors cimport Ints
from hybrid_async.lowering.learner.primitives cimport FullEncoder
from hybrid_async.lowering.presolve.aliases cimport Alias
from hybrid_async.lowering.presolve.facts cimport Facts

cdef int count_uses(FullEncoder encoder, Facts facts, i32 cost) except -1
cdef bint is_definition(FullEncoder encoder, i32 fact, i32* leaf, Alias* defined) except -1
cdef Ints find_definitions(FullEncoder encoder, Facts facts)
