"""Dictionary order, value precedence and automata."""

from __future__ import annotations

from itertools import pairwise

from hybrid_async.kernel.constraints.lex import Lex
from hybrid_async.kernel.constraints.precedence import ValuePrecedes
from hybrid_async.kernel.constraints.regular import LayeredGraph
from hybrid_async.lowering.network.encoder import GLOBALS, Encoder
from hybrid_async.lowering.terms.kinds.sequences import Accepted, FirstOccurrences, Ordered
from hybrid_async.lowering.terms.term import Term
from hybrid_async.model.constraints.count import count


@GLOBALS.of(Ordered)
def _lex(encoder: Encoder, term: Term) -> None:
    node = term.params[0]
    earlier, later = term.args[: node.params[0]], term.args[node.params[0] :]
    pairs = [(a, b) for a, b in zip(earlier, later, strict=False) if a is not b]
    encoder.plan.add(
        Lex, encoder.vars([a for a, _ in pairs]), encoder.vars([b for _, b in pairs]), node.allows_tie
    )


@GLOBALS.of(FirstOccurrences)
def _precedence(encoder: Encoder, term: Term) -> None:
    (values, covered), items = term.params[0].params, encoder.vars(term.args)
    for earlier, later in pairwise(values):
        encoder.plan.add(ValuePrecedes, items, earlier, later)
    for value in values if covered else ():
        encoder.post(encoder.terms.term(count(term.args, value) >= 1))


@GLOBALS.of(Accepted)
def _automaton(encoder: Encoder, term: Term) -> None:
    encoder.plan.add(LayeredGraph, encoder.vars(term.args), term.params[1])
