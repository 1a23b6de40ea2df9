cimport cython

from hybrid_async.formats.flatzinc.names cimport Texts
from hybrid_async.formats.flatzinc.program cimport Program
from hybrid_async.kernel.machine cimport i32, i64
from hybrid_async.kernel.vectors cimport Ints


@cython.final
cdef class Variables:
    cdef Program program
    cdef Ints nodes  # those of `Meanings`
    cdef Ints domains  # those of `Graph`
    cdef dict declarations  # of the outputs
    cdef dict aliases  # the hidden outputs that others already cover, each with its variables
    cdef Texts hidden  # the names of the variables after those
    cdef Ints labelled  # by the program's name: whether an output has it
    cdef Ints copies  # for each cell that repeats an earlier one: its index, the program's variable, and the line
    cdef i32 line  # of the output in hand

    cdef int declare_outputs(self) except -1
    cdef int declare_output(self, object output) except -1
    cdef int open(self, str label, tuple shape, i64 size, object shown) except -1
    cdef int add_cell(self, i64 cell) except -1
    cdef int hide(self, i32 variable, i32 domain) except -1
    cdef int narrow(self, i32 index, i32 domain) except -1
    cdef list listed_domains(self)


cdef int mark_kept(Program program) except -1
cdef int keep(Program program, i64 term) except -1
