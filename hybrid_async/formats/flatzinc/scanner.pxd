cimport cython

from hybrid_async.kernel.machine cimport i32, i64, u8, u8s

# The classes of characters. Beyond ASCII they are those of Python's regular expressions.
cdef enum:
    SPACE = 1
    LETTER = 2  # may start a name
    WORDY = 4  # may continue one
    DIGIT = 8
    HEXADECIMAL = 16
    OCTAL = 32
    MINUS = 64
    COMMA = 128


@cython.final
cdef class Scanner:
    cdef object chunks
    cdef bytearray data  # whole lines, from the item in hand on
    cdef u8s text  # its bytes. A zero byte follows them, and is none of them
    cdef i64 start, end  # of the item in hand, without its semicolon
    cdef i64 unread
    cdef i32 line  # of the item in hand. After the last, of the last mark in the file
    cdef i32 unread_line

    cdef int next_item(self) except -1
    cdef int skip_to_item(self) except -1
    cdef int refill(self) except -1
    cdef i64 skip(self, i64 at, u8 classes) except -1
    cdef i64 wide_end(self, i64 at, u8 classes) except -1
    cdef i64 blank_end(self, i64 at) except -1
    cdef i64 token_end(self, i64 at) except -1
    cdef i64 number_end(self, i64 at) except -1
    cdef i64 quote_end(self, i64 at) noexcept
    cdef i64 find(self, i64 at, const char* marks) noexcept
    cdef int is_name(self, i64 start, i64 end) except -1
    cdef str piece(self, i64 start, i64 end)


cdef u8 classes_of(str character) except? 0
