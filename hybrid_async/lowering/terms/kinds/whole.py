"""The base of global constraints that stay whole."""

from __future__ import annotations

from collections.abc import Sequence

from hybrid_async.lowering.terms.term import Term
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.expression import Global

# The kernel adds arguments up unchecked. Larger ones go through the decomposition, whose sums are checked.
LARGEST_ARGUMENT = 2**40
LARGEST_VIOLATION = 2**60


class Whole(Term):
    """Its first parameter is the model's node. A back end that has no rule for it takes `Terms.expansion`."""

    __slots__ = ()

    @classmethod
    def of(cls, terms: Terms, node: Global, args: Sequence[Term]) -> Term:
        """A rule for `LOWERINGS`."""
        if all(arg.lo == arg.hi for arg in args):
            return terms.constant(node.evaluate([arg.lo for arg in args]) or 0)
        return terms.make(cls, args, node, key=id(node))

    def most_violation(self) -> int:
        """The largest sum that the kernel forms of its arguments."""
        return len(self.args)

    def fits(self) -> bool:
        """Whether the kernel can take it whole. One that only compares its arguments always fits."""
        small = all(max(arg.hi, -arg.lo) < LARGEST_ARGUMENT for arg in self.args)
        return small and self.most_violation() < LARGEST_VIOLATION
