"""Dictionary order, values that first occur in order, and words that an automaton accepts."""

from __future__ import annotations

from collections.abc import Sequence

from hybrid_async.kernel.constraints.regular import Automaton
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import LOWERINGS, Term
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.constraints.lex import Lex
from hybrid_async.model.constraints.precedence import Precedence
from hybrid_async.model.constraints.regular import Regular


class Ordered(Whole):
    __slots__ = ()


class FirstOccurrences(Whole):
    __slots__ = ()

    def fits(self) -> bool:
        return True


class Accepted(Whole):
    """Parameters: the model's node, and its `Automaton`."""

    __slots__ = ()


@LOWERINGS.of(Regular)
def _regular(terms: Terms, node: Regular, args: Sequence[Term]) -> Term:
    if not args:
        return Accepted.of(terms, node, args)
    arcs, finals = node.params
    automaton = terms.common.once((Automaton, arcs.tobytes(), finals), lambda: Automaton(arcs, finals))
    return terms.make(Accepted, args, node, automaton, key=id(automaton))


LOWERINGS.update({Lex: Ordered.of, Precedence: FirstOccurrences.of})
