from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.lowering.presolve.facts cimport Facts
from hybrid_async.lowering.terms.algebra cimport Algebra

cdef i32 form_of(Facts facts, i64 place) noexcept
cdef i32 tightened(Algebra algebra, i32 form, i64 sign) except -2
