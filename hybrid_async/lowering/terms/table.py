"""The terms of one model, in arrays. Each comes after its arguments, and no two are alike (hash-consing).

Terms are only ever added. A back end that needs more of its own adds them to a `fork`.
"""

from collections.abc import Hashable, Sequence
from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64, i64s, reserve, u64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, mixed, push, push_long
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    CONSTANT,
    FIRST_LEAF,
    IS_ZERO,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    Entry,
    argument,
    arity,
    is_boolean,
    kind_of,
    weight_of,
)
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy

from hybrid_async.lowering.terms.term import PRIMITIVES, OutOfRange, Term
from hybrid_async.model.domain import Domain

CUT_HEIGHT = 30  # a higher term is a cut, so that no pass recurses deeper
TALLEST = cython.declare(i32, CUT_HEIGHT)
MOST_TERMS = cython.declare(i64, 2**30)  # so that a term and a truth value fit in 32 bits


class Table:
    def __init__(self, domains: Sequence[Domain], expected: i64 = 0) -> None:
        """`expected` is about how many terms will be made."""
        self.arguments, self.weights, self.cuts = Ints(), Longs(), Ints()
        self.domains, self.operators, self.operator_numbers, self.objects = list(domains), [], {}, {}
        entry: Entry = Entry(0, 0, 0, 0, 0, 0, CONSTANT, 0, False)
        self.append(entry)
        self.append(Entry(1, 1, 1, 0, 0, 0, CONSTANT, 0, False))
        last = None
        for var in range(len(self.domains)):
            if self.domains[var] is not last:
                last = self.domains[var]
                entry = Entry(last.lo, last.hi, 0, 0, 0, 0, LEAF, 0, len(last.intervals) > 1)
            entry.constant = var
            self.append(entry)
        self.spread(expected)

    def __dealloc__(self) -> None:
        if not self.borrows:
            free(self.entries)

    def __len__(self) -> int:
        return self.size

    def fork(self) -> Any:
        """It copies the arrays only when it first adds a term. This table must take no more."""
        other: Table = Table.__new__(Table)
        other.base, other.borrows, other.entries, other.size = self, True, self.entries, self.size
        other.arguments, other.weights, other.slots, other.cuts = (
            self.arguments,
            self.weights,
            self.slots,
            self.cuts,
        )
        other.domains, other.operators, other.objects = self.domains, self.operators.copy(), {}
        other.operator_numbers = self.operator_numbers.copy()
        return other

    def forget_objects(self) -> None:
        """They refer to the table, so that otherwise only the garbage collector could free it."""
        self.objects.clear()

    def own(self) -> cython.int:
        entries: cython.pointer[Entry] = cython.NULL
        self.arguments, self.slots, self.cuts = self.arguments.copy(), self.slots.copy(), self.cuts.copy()
        self.weights = self.weights.copy()
        if not reserve(cython.address(entries), cython.address(self.room), self.size, cython.sizeof(Entry)):
            raise MemoryError
        memcpy(entries, self.entries, self.size * cython.sizeof(Entry))
        self.entries, self.borrows = entries, False
        return 0

    def spread(self, n_terms: i64) -> cython.int:
        n_slots: i64 = 64
        while 3 * n_slots < 4 * n_terms:
            n_slots *= 2
        self.slots = Ints()
        self.slots.fill_to(n_slots, 0)
        for term in range(FIRST_LEAF + len(self.domains), self.size):
            entry = self.entries + term
            arguments: i32s = self.arguments.at + entry.first if entry.size else cython.NULL
            weights: i64s = self.weights.at + entry.first_weight if entry.kind == LINEAR else cython.NULL
            self.slot(entry, arguments, weights)[0] = term
        return 0

    def slot(self, like: cython.pointer[Entry], arguments: i32s, weights: i64s) -> i32s:
        """Where this term is, or belongs."""
        code: u64 = mixed(like.kind, like.constant)
        for place in range(like.size):
            code = mixed(mixed(code, arguments[place]), weights[place] if weights else 0)
        while True:
            slot: i32s = self.slots.at + (code & (self.slots.size - 1))
            if not slot[0]:
                return slot
            entry = self.entries + slot[0]
            if entry.kind == like.kind and entry.constant == like.constant and entry.size == like.size:
                same: i32 = 0
                while (
                    same < like.size
                    and self.arguments.at[entry.first + same] == arguments[same]
                    and (not weights or self.weights.at[entry.first_weight + same] == weights[same])
                ):
                    same += 1
                if same == like.size:
                    return slot
            code += 1

    def append(self, entry: Entry) -> i32:
        if self.size == MOST_TERMS or not reserve(
            cython.address(self.entries), cython.address(self.room), self.size + 1, cython.sizeof(Entry)
        ):
            raise MemoryError
        self.entries[self.size] = entry
        self.size += 1
        return self.size - 1

    def make(self, like: Entry, arguments: i32s, weights: i64s) -> i32:
        """The one term with this kind, constant, size and bounds. The arrays are not the table's own."""
        if like.lo == like.hi and like.kind != CONSTANT:
            return self.constant(like.lo)
        slot: i32s = self.slot(cython.address(like), arguments, weights)
        if slot[0]:
            return slot[0]
        if self.borrows:
            self.own()
            slot = self.slot(cython.address(like), arguments, weights)
        like.first, like.first_weight, like.height = self.arguments.size, self.weights.size, 0
        for place in range(like.size):
            push(self.arguments, arguments[place])
            like.height = max(like.height, self.entries[arguments[place]].height + 1)
            if weights:
                push_long(self.weights, weights[place])
        if like.height > TALLEST:
            like.height = 0
            push(self.cuts, self.size)
        term: i32 = self.append(like)
        slot[0] = term
        n_hashed: i64 = self.size - len(self.domains)
        if 4 * n_hashed > 3 * self.slots.size:
            self.spread(2 * n_hashed)
        return term

    def constant(self, value: i64) -> i32:
        if 0 <= value <= 1:
            return value
        if not -LIMIT < value < LIMIT:
            raise OutOfRange
        return self.make(Entry(value, value, value, 0, 0, 0, CONSTANT, 0, False), cython.NULL, cython.NULL)

    def other(self, kind: type, params: tuple, key: Hashable, args: Sequence[Term], lo: i64, hi: i64) -> int:
        """A term that is not primitive. Its kind, key and arguments decide the rest."""
        operator = self.operator_numbers.setdefault((kind, key), len(self.operators))
        if operator == len(self.operators):
            self.operators.append((kind, params))
        arguments: Ints = Ints()
        for arg in args:
            push(arguments, arg.id)
        return self.make(
            Entry(lo, hi, operator, 0, arguments.size, 0, OTHER, 0, False), arguments.at, cython.NULL
        )

    def can_be(self, term: i32, value: i64) -> cython.bint:
        entry = self.entries + term
        return entry.lo <= value <= entry.hi and (
            not entry.has_holes or value in self.domains[entry.constant]
        )

    def is_literal(self, term: i32) -> cython.bint:
        """Whether it is a condition on one of the model's variables that a clause can hold."""
        term = argument(self, term, 0) if kind_of(self, term) == NEGATION else term
        if kind_of(self, term) != AT_MOST_ZERO and kind_of(self, term) != IS_ZERO:
            return not arity(self, term) and is_boolean(self, term)
        form: i32 = argument(self, term, 0)
        if kind_of(self, form) == LINEAR and arity(self, form) == 1:
            form = argument(self, form, 0)
        return kind_of(self, form) == LEAF

    def class_of(self, term: i32) -> object:
        entry = self.entries + term
        return self.operators[entry.constant][0] if entry.kind == OTHER else PRIMITIVES[entry.kind]

    def view(self, term: i32) -> object:
        """The term's one object."""
        if self.base is not None and term < self.base.size:
            return self.base.view(term)
        found = self.objects.get(term)
        if found is not None:
            return found
        if not 0 <= term < self.size:
            raise IndexError(term)
        entry: Entry = self.entries[term]
        params: tuple = ()
        if entry.kind == OTHER:
            params = self.operators[entry.constant][1]
        elif entry.kind == LEAF:
            params = entry.constant, self.domains[entry.constant]
        elif entry.kind == LINEAR:
            params = tuple([weight_of(self, term, place) for place in range(entry.size)]), entry.constant
        made = self.class_of(term)(self, term, entry.lo, entry.hi, entry.height, params)
        return self.objects.setdefault(term, made)  # another thread may be first

    def arguments_of(self, term: i32) -> tuple:
        return tuple([self.view(argument(self, term, place)) for place in range(arity(self, term))])

    def others(self) -> list[Any]:
        """The terms that are not primitive."""
        return [self.view(term) for term in range(self.size) if kind_of(self, term) == OTHER]

    def n_arguments(self) -> int:
        return self.arguments.size
