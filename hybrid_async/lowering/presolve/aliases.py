"""What is known of single variables and of pairs: narrower domains, and x == ±y + constant."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64, magnitude
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs, breathe, push
from cython.cimports.hybrid_async.lowering.presolve.aliases import Alias
from cython.cimports.hybrid_async.lowering.presolve.facts import Facts
from cython.cimports.hybrid_async.lowering.terms.algebra import Algebra
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    FIRST_LEAF,
    IS_ZERO,
    LEAF,
    OTHER,
    Table,
    argument,
    constant_of,
    is_boolean,
    is_pair,
    is_shift,
    kind_of,
    least,
    most,
    weight_of,
)

from hybrid_async.lowering.terms.function_kinds import InSet
from hybrid_async.model.domain import Domain

FURTHEST = cython.declare(i64, 2**30)  # an offset past this would make the sums that it is put into too wide
_TRUTHS = Domain([(0, 0)]), Domain([(1, 1)])


def equated(table: Table, term: i32, subject: i32s, alias: cython.pointer[Alias]) -> cython.bint:
    """Whether the term says that one term, its subject, is an alias of another."""
    if kind_of(table, term) != IS_ZERO:
        return False
    form: i32 = argument(table, term, 0)
    if not is_pair(table, form, 1) and not is_pair(table, form, -1):
        return False
    subject[0] = argument(table, form, 0)
    alias[0] = Alias(argument(table, form, 1), -weight_of(table, form, 1), -constant_of(table, form))
    return True


def image(domain: Domain, sign: int, offset: int) -> Domain:
    """sign * value + offset, for each value."""
    if sign > 0:
        return domain.shifted(offset) if offset else domain
    return Domain([(offset - hi, offset - lo) for lo, hi in domain.intervals])


class Aliases:
    """A union-find by size. Invariant: each value of a root gives all its aliases values of their own domains."""

    def __init__(self, domains: list) -> None:
        self.domains, self.parents, self.signs, self.sizes, self.offsets = (
            domains.copy(),
            Ints(),
            Ints(),
            Ints(),
            Longs(),
        )
        self.n_narrowed = self.n_removed = 0
        for var in range(len(domains)):
            push(self.parents, var)
        self.signs.fill_to(len(domains), 1)
        self.sizes.fill_to(len(domains), 1)
        self.offsets.fill_to(len(domains), 0)

    def root(self, var: i32) -> Alias:
        """Each offset on the way is between two variables' values, and so fits."""
        found: Alias = Alias(var, 1, 0)
        while self.parents.at[found.other] != found.other:
            var = found.other
            found = Alias(
                self.parents.at[var],
                found.sign * self.signs.at[var],
                found.offset + found.sign * self.offsets.at[var],
            )
        return found

    def narrow(self, var: i32, allowed: Domain) -> cython.int:
        root: Alias = self.root(var)
        before = self.domains[root.other]
        narrowed = before & image(allowed, root.sign, -root.sign * root.offset)
        if not narrowed:
            self.contradictory = True
        elif narrowed.size < before.size:
            self.domains[root.other] = narrowed
            self.n_narrowed += 1
            self.n_removed += narrowed.size == 1
        return 0

    def merge(self, var: i32, alias: Alias) -> cython.bint:
        """Whether var == alias needs no constraint after this."""
        x, y = self.root(var), self.root(alias.other)
        child, root, sign = x.other, y.other, x.sign * alias.sign * y.sign
        offset = x.sign * (alias.sign * cython.cast(object, y.offset) + alias.offset - x.offset)
        if child == root:
            return sign > 0 and not offset
        if self.sizes.at[child] > self.sizes.at[root]:
            child, root, offset = root, child, -sign * offset
        narrowed = self.domains[root] & image(self.domains[child], sign, -sign * offset)
        if not narrowed:
            self.contradictory = True
            return True
        self.parents.at[child], self.signs.at[child], self.offsets.at[child] = root, sign, offset
        self.domains[root] = narrowed
        self.sizes.at[root] += self.sizes.at[child]
        self.n_removed += 1
        return True

    def absorb_all(self, facts: Facts) -> None:
        """Drops the facts that it takes over."""
        for place in range(facts.codes.size):
            code: i32 = facts.codes.at[place]
            if code >= 0 and self.absorb(facts.table, code >> 1, code & 1):
                facts.drop(place)
            breathe(place)

    def absorb(self, table: Table, term: i32, holds: cython.bint) -> cython.bint:
        kind = kind_of(table, term)
        leaf: i32 = term
        alias: Alias = Alias(0, 1, 0)
        if kind == LEAF:
            self.narrow(term - FIRST_LEAF, _TRUTHS[holds])
            return True
        if holds and equated(table, term, cython.address(leaf), cython.address(alias)):
            if kind_of(table, leaf) != LEAF or kind_of(table, alias.other) != LEAF:
                return False
            return self.merge(leaf - FIRST_LEAF, Alias(alias.other - FIRST_LEAF, alias.sign, alias.offset))
        if kind != AT_MOST_ZERO and kind != IS_ZERO and (kind != OTHER or table.class_of(term) is not InSet):
            return False
        form: i32 = argument(table, term, 0)
        leaf = argument(table, form, 0) if is_shift(table, form) else form
        if kind_of(table, leaf) != LEAF:
            return False
        values = (
            table.view(term).params[0] if kind == OTHER else Domain([(0 if kind == IS_ZERO else -LIMIT, 0)])
        )
        values = values.shifted(-constant_of(table, form)) if leaf != form else values
        self.narrow(
            leaf - FIRST_LEAF, values if holds else values.complement(least(table, leaf), most(table, leaf))
        )
        return True

    def all_domains(self) -> list[Domain]:
        found = self.domains.copy()
        for var in range(len(found)):
            if self.parents.at[var] != var:
                root: Alias = self.root(var)
                found[var] = image(self.domains[root.other], root.sign, root.offset)
        return found

    def images(self, algebra: Algebra) -> Any:
        """For each variable, a term over its root. The table's domains are `all_domains`."""
        table, found = algebra.table, np.empty(len(self.domains), np.int32)
        terms: i32s = cython.cast(i32s, array_data(found))
        for var in range(len(self.domains)):
            root: Alias = self.root(var)
            leaf, other = FIRST_LEAF + var, FIRST_LEAF + root.other
            if least(table, leaf) == most(table, leaf):
                terms[var] = table.constant(least(table, leaf))
            elif leaf == other or magnitude(root.offset) > FURTHEST or most(table, other) >= LIMIT // 2:
                terms[var] = leaf
            elif is_boolean(table, leaf) and is_boolean(table, other):
                terms[var] = other if root.sign > 0 else algebra.negation(other)
            elif is_boolean(table, leaf) or is_boolean(table, other) or least(table, other) <= -LIMIT // 2:
                terms[var] = leaf  # a condition stays one, and a number too
            else:
                terms[var] = algebra.exact_linear([(other, root.sign)], root.offset)
        return found
