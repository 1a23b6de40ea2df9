"""From the user's expressions to terms."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from hybrid_async.errors import InputError
from hybrid_async.lowering.term import RULES, Term
from hybrid_async.lowering.terms import register_rules
from hybrid_async.lowering.terms.leaves import Constant, Leaf
from hybrid_async.lowering.terms.logic import conjunction
from hybrid_async.model.arithmetic import Sum
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import (
    Condition,
    Const,
    Expr,
    Global,
    Operand,
    Variable,
    as_expr,
    bottom_up,
)
from hybrid_async.model.logic import And, IfThenElse, Or
from hybrid_async.model.model import Model

T = TypeVar("T", bound=Term)
CUT_HEIGHT = 30

register_rules()


class OutOfRange(Exception):
    """A value or an intermediate result could leave ±2^62."""


def _chain(node: Expr) -> Expr:
    """`a + b + c`, `a & b & c` and `a | b | c` as one node, since Python nests them as deep as they are long."""
    kind = type(node)
    if kind not in (Sum, And, Or) or not node.args or type(node.args[0]) is not kind:
        return node
    args: list[Expr] = []
    weights: list[int] = []
    scale = 1
    while type(node) is kind and node.args:
        args += node.args[:0:-1]
        if kind is Sum:
            weights += [scale * weight for weight in node.params[0][:0:-1]]
            scale *= node.params[0][0]
        node = node.args[0]
    flat = (node, *reversed(args))
    return Sum(flat, (scale, *reversed(weights))) if kind is Sum else kind(flat)


class Terms:
    """The terms of one model."""

    def __init__(self, model: Model) -> None:
        self.cuts: list[Term] = []
        self.errors: list[BaseException] = []  # what the user's predicates have raised
        self._made: dict[Hashable, Term] = {}
        self._constants: dict[int, Term] = {}
        self._shared: dict[Hashable, Any] = {}
        self._count = 0
        self.false, self.true = self.constant(0), self.constant(1)
        self.leaves = [self._new(Leaf, (), (v.index, v.domain), v.lo, v.hi) for v in model._variables]
        # An expression's term, and the condition under which it is defined.
        self._known: dict[Expr, tuple[Term, Term]] = {
            variable: (self.constant(leaf.lo) if leaf.lo == leaf.hi else leaf, self.true)
            for variable, leaf in zip(model._variables, self.leaves, strict=True)
        }

    def __len__(self) -> int:
        return self._count

    def made(self, count: int) -> list[Term]:
        """Those among the first so many that have arguments."""
        return [term for term in self._made.copy().values() if term.id < count]

    def first(self, count: int) -> Terms:
        """A copy as of when there were so many. What is made in it does not depend on what others have made since."""
        other = copy.copy(self)
        other._made = {key: term for key, term in self._made.copy().items() if term.id < count}
        other._constants = {key: term for key, term in self._constants.copy().items() if term.id < count}
        other.cuts, other._known, other._count = [cut for cut in self.cuts if cut.id < count], {}, count
        return other

    def constant(self, value: int) -> Term:
        if (term := self._constants.get(value)) is None:
            term = self._constants[value] = self._new(Constant, (), (), value, value)
        return term

    def make(
        self,
        kind: type[Term],
        args: Sequence[Term],
        *params: Any,
        lo: int = 0,
        hi: int = 1,
        key: Hashable = None,
    ) -> Term:
        """The one term of this kind. `key` stands in for parameters that cannot be hashed."""
        if lo == hi:
            return self.constant(lo)
        key = (kind, params if key is None else key, *[arg.id for arg in args])
        if (term := self._made.get(key)) is None:
            term = self._made[key] = self._new(kind, tuple(args), params, lo, hi)
        return term

    def shared(self, key: Hashable, build: Callable[[], Any]) -> Any:
        """Something costly that several terms use, built once."""
        if key not in self._shared:
            self._shared[key] = build()
        return self._shared[key]

    def term(self, expr: Operand) -> Term:
        """For a condition, or an expression whose value does not matter where it is undefined."""
        return self.normalise(expr)[0]

    def normalise(self, operand: Operand) -> tuple[Term, Term]:
        """An expression's term, and the condition under which it is defined."""
        root, known = as_expr(operand), self._known
        chains: dict[Expr, Expr] = {}

        def inputs(node: Expr) -> Sequence[Expr]:
            if isinstance(node, Term):
                return ()
            if node not in chains:
                chains[node] = _chain(node)
            return chains[node].args

        for node in bottom_up(root, known.__contains__, inputs):
            known[node] = (node, self.true) if isinstance(node, Term) else self._lower(chains[node])
        return known[root]

    def _lower(self, node: Expr) -> tuple[Term, Term]:
        if isinstance(node, Const):
            return self.constant(node.lo), self.true
        if isinstance(node, Variable):
            raise InputError(f"the variable {node.name!r} belongs to another model")
        pairs = [self._known[arg] for arg in node.args]
        args = [term for term, _ in pairs]
        guards = [guard for _, guard in pairs if guard is not self.true]
        if guards and isinstance(node, IfThenElse):
            guards = [self.term(IfThenElse((args[0], pairs[1][1], pairs[2][1]), True))]
        if rule := RULES.get(type(node)):
            result = rule(self, node, args)
        elif isinstance(node, Global):
            result = self.normalise(node.decompose(args))
        else:
            raise InputError(f"the solver cannot run a {type(node).__name__}")
        term, guard = result if isinstance(result, tuple) else (result, self.true)
        if guard is not self.true:
            guards.append(guard)
        if not guards:
            return term, self.true
        if isinstance(node, Condition):
            return conjunction(self, [*guards, term]), self.true
        return term, conjunction(self, guards)

    def _new(self, kind: type[T], args: tuple[Term, ...], params: tuple[Any, ...], lo: int, hi: int) -> T:
        self.check_range(lo, hi)
        term = kind(args, *params)
        term.lo, term.hi, term.id = lo, hi, self._count
        self._count += 1
        term.height = 1 + max([arg.height for arg in args]) if args else 0
        if term.height > CUT_HEIGHT:
            term.height = 0
            self.cuts.append(term)
        return term

    @staticmethod
    def check_range(lo: int, hi: int) -> None:
        if lo <= -LIMIT or hi >= LIMIT:
            raise OutOfRange
