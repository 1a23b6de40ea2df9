from hybrid_async.lowering.network.plan cimport NetworkPlan

cpdef int post_rows(NetworkPlan plan, object rows, list variables) except -1
cdef list distinct(NetworkPlan plan, list variables)
