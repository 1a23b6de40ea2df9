from hybrid_async.kernel.machine cimport i32, i32s, u8s
from hybrid_async.lowering.terms.normalise cimport Normaliser
from hybrid_async.lowering.terms.table cimport Table

cdef i32 define_by(Normaliser normaliser, i32 equation, i32s found, u8s derived) except -2
cdef int break_cycles(Table table, i32s found, i32s variables, i32 n_variables) except -1
