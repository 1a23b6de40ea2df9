"""Checks terms against the letters of a builtin's signature."""

import cython
from cython.cimports.hybrid_async.formats.flatzinc.program import BOOLEAN, LENGTH_BITS, item_of, length_of
from cython.cimports.hybrid_async.formats.flatzinc.syntax import Syntax
from cython.cimports.hybrid_async.formats.flatzinc.terms import (
    ARRAY,
    CALL,
    FLOAT,
    INTEGER,
    VARIABLE,
    Kind,
    index_of,
    kind_of,
)
from cython.cimports.hybrid_async.formats.polling import spend
from cython.cimports.hybrid_async.kernel.machine import bit, i64, u8

from hybrid_async.errors import InputError
from hybrid_async.formats.text import quoted

NO_FLOATS = "floats are not supported: the solver takes integer and Boolean models"
_WANTED = {"v": "an integer or an integer variable", "b": "a Boolean", "i": "an integer", "s": "a set"}


def check(syntax: Syntax, letter: u8, term: i64) -> cython.int:
    """Raises unless the term is what the letter asks for."""
    kind: Kind = kind_of(term)
    if kind == VARIABLE:
        if letter == ord("v") or (letter == ord("b") and syntax.program.traits.at[index_of(term)] & BOOLEAN):
            return 0
    elif kind == INTEGER:
        if letter in b"vi" or (letter == ord("b") and 0 <= term <= 1):
            return 0
    elif kind == ARRAY:
        if letter < ord("a"):
            return check_items(syntax, ord("i") if letter == ord("T") else letter - ord("A") + ord("a"), term)
    elif kind == FLOAT:
        raise InputError(NO_FLOATS)
    elif kind == CALL:
        raise InputError(f"{quoted(syntax.spelling(term))} is not declared")
    elif letter == ord("s"):
        return 0
    raise InputError(f"expected {_WANTED.get(chr(letter), 'an array')}, not {described(syntax, term)}")


def check_items(syntax: Syntax, letter: u8, array: i64) -> cython.int:
    """Once for each letter, since thousands of constraints may name one long table."""
    passed: i64 = bit(LENGTH_BITS + letter - ord("a"))
    if not syntax.program.cells.at[index_of(array)] & passed:
        for place in range(length_of(syntax.program, array)):
            spend(1)
            check(syntax, letter, item_of(syntax.program, array, place))
        syntax.program.cells.at[index_of(array)] |= passed
    return 0


def described(syntax: Syntax, term: i64) -> str:
    if kind_of(term) == VARIABLE:
        return f"the variable {quoted(syntax.program.variable_name(index_of(term)))}"
    return str(term) if kind_of(term) == INTEGER else "an array" if kind_of(term) == ARRAY else "a set"
