"""What facts on one or two variables say before any integer is made: narrower domains, and x == ±y + constant."""

from __future__ import annotations

from collections.abc import Sequence

from hybrid_async.lowering.learner.facts import Fact
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.leaves import Leaf
from hybrid_async.lowering.terms.linear import AtMostZero, IsZero, Linear
from hybrid_async.lowering.terms.member import InSet
from hybrid_async.model.domain import LIMIT, Domain


def shifted_form(form: Term) -> tuple[Term, int] | None:
    """A term and a constant that add up to this one, unless it is a longer or a scaled sum."""
    if type(form) is not Linear:
        return form, 0
    return (form.args[0], form.params[1]) if form.params[0] == (1,) else None


def equated(term: Term) -> tuple[Term, Term, int, int] | None:
    """x, y, sign and offset, if the term says x == sign * y + offset."""
    if type(term) is not IsZero or type(form := term.args[0]) is not Linear:
        return None
    if form.params[0] not in ((1, -1), (1, 1)):
        return None
    return form.args[0], form.args[1], -form.params[0][1], -form.params[1]


class Aliases:
    """A union-find in which each variable is sign * its root + offset. Only a root's domain is kept up."""

    def __init__(self, leaves: Sequence[Leaf]) -> None:
        self.domains: list[Domain] = [leaf.params[1] for leaf in leaves]
        self.contradictory = False
        self._parents: dict[int, tuple[int, int, int]] = {}
        self._sizes: dict[int, int] = {}

    def root(self, var: int) -> tuple[int, int, int]:
        """The root, the sign and the offset."""
        sign, offset = 1, 0
        while var in self._parents:
            var, factor, step = self._parents[var]
            sign, offset = sign * factor, offset + sign * step
        return var, sign, offset

    def absorb(self, fact: Fact) -> bool:
        """Whether the fact needs no posting after this."""
        term, holds, _ = fact
        if type(term) is Leaf:
            self.narrow(term.index, Domain([(int(holds), int(holds))]))
            return True
        if holds and (sides := equated(term)):
            x, y, sign, offset = sides
            return type(x) is Leaf and type(y) is Leaf and self._merge(x.index, y.index, sign, offset)
        if type(term) not in (AtMostZero, IsZero, InSet) or not (form := shifted_form(term.args[0])):
            return False
        leaf, shift = form
        if type(leaf) is not Leaf:
            return False
        values = (
            term.params[0] if type(term) is InSet else Domain([(0 if type(term) is IsZero else -LIMIT, 0)])
        )
        values = values.shifted(-shift)
        self.narrow(leaf.index, values if holds else values.complement(leaf.lo, leaf.hi))
        return True

    def narrow(self, var: int, allowed: Domain) -> None:
        root, sign, offset = self.root(var)
        narrowed = self.domains[root] & image(allowed, sign, -sign * offset)
        self.contradictory |= not narrowed
        self.domains[root] = narrowed or self.domains[root]

    def _merge(self, x: int, y: int, sign: int, offset: int) -> bool:
        (child, x_sign, x_offset), (root, y_sign, y_offset) = self.root(x), self.root(y)
        if child == root:
            return False
        sign, offset = x_sign * sign * y_sign, x_sign * (sign * y_offset + offset - x_offset)
        if self._sizes.get(child, 1) > self._sizes.get(root, 1):
            child, root, offset = root, child, -sign * offset
        if not self.domains[child] & image(self.domains[root], sign, offset):
            self.contradictory = True
            return True
        self._parents[child] = root, sign, offset
        self._sizes[root] = self._sizes.get(root, 1) + self._sizes.get(child, 1)
        self.narrow(child, self.domains[child])
        return True


def image(domain: Domain, sign: int, offset: int) -> Domain:
    """sign * value + offset, for each value."""
    if sign > 0:
        return domain.shifted(offset) if offset else domain
    return Domain((offset - hi, offset - lo) for lo, hi in domain.intervals)
