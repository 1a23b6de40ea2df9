from hybrid_async.kernel.machine cimport f64s, i32, i32s

cdef i32 tightest_order(f64s weights, i32 n_nodes, i32s alive, i32 n_alive, f64s pull) noexcept nogil
