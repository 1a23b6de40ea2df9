from hybrid_async.kernel.machine cimport i64


cdef int spend(i64 steps) except -1
