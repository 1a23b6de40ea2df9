from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.lowering.presolve.facts cimport Facts
from hybrid_async.lowering.terms.algebra cimport Tally
from hybrid_async.lowering.terms.table cimport Table

cdef i32 clause_at(Facts facts, i64 place) noexcept
cdef bint are_alike(Table table, i32 one, i32 other, Tally scratch) except -1
