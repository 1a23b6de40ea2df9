cimport cython

from hybrid_async.kernel.machine cimport i32, i64, u8s


@cython.final
cdef class Lines:
    cdef object chunks
    cdef bytearray data
    cdef u8s text  # its bytes. A zero byte follows them, and is none of them
    cdef i64 at  # where the next line starts
    cdef i32 n_started
    cdef public i32 number  # of the last line that was neither blank nor a comment
    cdef readonly list shown  # the comments that name variables to count, each with its line
    cdef readonly bint weighted

    cdef int start_line(self) except -1
    cdef str rest(self)
    cdef list words(self)
