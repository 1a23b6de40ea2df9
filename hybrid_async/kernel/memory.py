"""Raw arrays that live as long as the object that asked for them."""

from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.buffer import PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.hybrid_async.kernel.machine import address, f64s, i32s, i64, i64s, reserve, u8s, u64s
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libc.string import memcpy


def array_data(array: Any) -> address:
    """The memory of a contiguous numpy array, which the caller keeps alive."""
    view = cython.declare(Py_buffer)  # noqa: F821
    PyObject_GetBuffer(array, cython.address(view), PyBUF_C_CONTIGUOUS)
    data: address = view.buf
    PyBuffer_Release(cython.address(view))
    return data


class Owner:
    """Each array is its own zeroed allocation, so that the checked build sees every overrun."""

    def __dealloc__(self) -> None:
        for index in range(self.n_blocks):
            free(self.blocks[index])
        free(self.blocks)

    def allocate(self, count: i64, size: cython.size_t) -> address:
        if not reserve(cython.address(self.blocks), cython.address(self.block_room), self.n_blocks + 1, 8):
            raise MemoryError
        block: address = calloc(count, size) if count else calloc(1, 1)
        if not block:
            raise MemoryError
        self.blocks[self.n_blocks] = block
        self.n_blocks += 1
        return block

    def new_u8(self, count: i64) -> u8s:
        return cython.cast(u8s, self.allocate(count, 1))

    def new_i32(self, count: i64) -> i32s:
        return cython.cast(i32s, self.allocate(count, 4))

    def new_i64(self, count: i64) -> i64s:
        return cython.cast(i64s, self.allocate(count, 8))

    def new_u64(self, count: i64) -> u64s:
        return cython.cast(u64s, self.allocate(count, 8))

    def new_f64(self, count: i64) -> f64s:
        return cython.cast(f64s, self.allocate(count, 8))

    def copy_i32(self, values: Any) -> i32s:
        copy: i32s = self.new_i32(len(values))
        index: i64
        if isinstance(values, np.ndarray):
            flat = np.ascontiguousarray(values, np.int32).reshape(len(values))
            memcpy(copy, array_data(flat), flat.nbytes)
            return copy
        for index, value in enumerate(values):
            copy[index] = value
        return copy

    def copy_i64(self, values: Any) -> i64s:
        """From a sequence, or from a numpy array of any shape."""
        copy: i64s
        index: i64
        if isinstance(values, np.ndarray):
            flat = np.ascontiguousarray(values, np.int64)
            copy = self.new_i64(flat.size)
            memcpy(copy, array_data(flat), flat.nbytes)
            return copy
        copy = self.new_i64(len(values))
        for index, value in enumerate(values):
            copy[index] = value
        return copy
