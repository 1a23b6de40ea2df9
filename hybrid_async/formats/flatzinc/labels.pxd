cimport cython

from hybrid_async.formats.flatzinc.names cimport Names
from hybrid_async.kernel.machine cimport i32, i64, u8s
from hybrid_async.kernel.vectors cimport Ints

cdef enum:
    UNSEEN = -2  # as an inner name: no constraint has had its say


@cython.final
cdef class Labels:
    cdef Names texts  # names and the first steps of paths, each from its opening quotation mark
    cdef Ints numbers  # by text: the label that it is the key of, or -1
    cdef Ints names, inner_names, steps  # by label: a text, or -1
    cdef Ints lines  # by label: where it first occurs

    cdef i32 name(self, u8s string, i64 size) except -1
    cdef i32 first_step(self, u8s string, i64 size) except? -1
    cdef i32 label(self, i32 name, i32 inner_name, i32 step, i32 line, bint is_definition) except? -1
