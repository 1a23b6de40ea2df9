from hybrid_async.kernel.domain cimport Var
from hybrid_async.kernel.local.graph cimport Formula
from hybrid_async.kernel.machine cimport i32, i32s, i64, i64s, u64s
from hybrid_async.kernel.memory cimport Owner
from hybrid_async.kernel.propagator cimport Propagator
from hybrid_async.kernel.store cimport Store


# One column of a table: for each of its distinct values, the set of rows that hold it.
cdef struct Column:
    i64s values  # sorted
    i64 n_values
    u64s rows  # `n_values` sets of `n_words`. NULL where the values are so many that the next two take less room
    i32s starts, row_numbers  # each value's rows, from its start
    u64s stars  # the rows with a star
    bint starred

cdef struct Slot:
    Var x
    Column* column
    i32s present  # places in `column.values`; the first `n_present` were in the domain when last seen
    i64 n_present  # trailed
    i64 seen_size  # trailed: the domain's size at that time; -1 at the start
    i32s residues  # by place: the word where a row that supports the value was last found


cdef class RowSets(Owner):
    cdef Column* columns
    cdef i32 width
    cdef i64 n_rows, n_words

    cdef i64 place_of(self, i32 column, i64 value) noexcept nogil


cdef class CompactTable(Propagator):
    cdef RowSets table
    cdef Slot* slots
    cdef u64s live, mask  # the rows that fit the box; scratch
    cdef i32s words  # the first `n_live_words` are not empty
    cdef i64 n_live_words
    cdef bint forbidden

    cdef void update(self, Store store, Slot* slot) noexcept nogil
    cdef void intersect(self, Store store, u64s rows, bint inverted) noexcept nogil
    cdef bint meets(self, Store store, u64s rows, i32s residue) noexcept nogil
    cdef bint supports(self, Store store, Slot* slot, i32 candidate) noexcept nogil
    cdef bint keep_supported(self, Store store, Slot* slot) noexcept nogil
    cdef bint avoid_rows(self, Store store) noexcept nogil


cdef class RowMatch(Formula):
    cdef RowSets table
    cdef u64s* sets
    cdef u64s spare  # a set for each column that keeps none
