"""Lets Ctrl-C and other threads act while a compiled reader runs. Both wait for a call to plain Python."""

import cython
from cython.cimports.hybrid_async.kernel.machine import i64

from hybrid_async.formats.text import let_others_act

STEPS_A_POLL = cython.declare(i64, 8192)  # a step is a token or a cell, so this is well under a millisecond
_unpolled = cython.declare(i64, 0)


def spend(steps: i64) -> cython.int:
    global _unpolled
    _unpolled += steps
    if _unpolled >= STEPS_A_POLL:
        _unpolled = 0
        let_others_act()
    return 0
