from hybrid_async.formats.flatzinc.syntax cimport Syntax
from hybrid_async.kernel.machine cimport i64, u8


cdef int check(Syntax syntax, u8 letter, i64 term) except -1
cdef int check_items(Syntax syntax, u8 letter, i64 array) except -1
cdef str described(Syntax syntax, i64 term)
