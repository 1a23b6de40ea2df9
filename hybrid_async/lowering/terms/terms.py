"""A table of terms as Python's rules use it: everything here takes and gives objects."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from hybrid_async.kernel.vectors import Ints
from hybrid_async.lowering.flat.builder import Builder
from hybrid_async.lowering.terms.algebra import Algebra
from hybrid_async.lowering.terms.functions import Functions
from hybrid_async.lowering.terms.normalise import Normaliser
from hybrid_async.lowering.terms.table import Table
from hybrid_async.lowering.terms.term import OutOfRange, Term
from hybrid_async.model.domain import LIMIT
from hybrid_async.model.expression import Operand, Variable, as_expr


class Common:
    """What all the tables of one model have in common."""

    def __init__(self, poll: Callable[[], None]) -> None:
        self.poll = poll  # called often, and may raise to abandon the work
        self.errors: list[BaseException] = []  # what the user's predicates have raised
        self._built: dict[Hashable, Any] = {}

    def once(self, key: Hashable, build: Callable[[], Any]) -> Any:
        """Something costly that several terms, back ends and workers use."""
        return self._built[key] if key in self._built else self._built.setdefault(key, build())


class Terms:
    def __init__(self, table: Table, common: Common) -> None:
        self.table, self.algebra, self.common = table, Algebra(table), common
        self.functions = Functions(self.algebra)
        self.view: Callable[[int], Term] = table.view  # type: ignore[assignment]
        self.false, self.true = self.view(0), self.view(1)
        self._expansions: dict[int, Term] = {}

    def __len__(self) -> int:
        return len(self.table)

    def forked(self) -> Terms:
        """For one back end, so that what it makes does not depend on what the others have."""
        return Terms(self.table.fork(), self.common)

    @contextmanager
    def fork(self) -> Iterator[Terms]:
        forked = self.forked()
        try:
            yield forked
        finally:
            forked.table.forget_objects()

    def constant(self, value: int) -> Term:
        self.check_range(value, value)
        return self.view(self.table.constant(value))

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
        self.check_range(lo, hi)
        return self.view(self.table.other(kind, params, params if key is None else key, args, lo, hi))

    def linear(self, pairs: Iterable[tuple[Term, int]], constant: int) -> Term:
        return self.view(self.algebra.exact_linear([(term.id, weight) for term, weight in pairs], constant))

    def equal(self, left: Term, right: Term) -> Term:
        return self.view(self.algebra.equal(left.id, right.id))

    def at_most(self, left: Term, right: Term) -> Term:
        return self.view(self.algebra.at_most(left.id, right.id))

    def negation(self, term: Term) -> Term:
        return self.view(self.algebra.negation(term.id))

    def disjunction(self, conditions: Iterable[Term]) -> Term:
        return self.view(self.algebra.disjunction(Ints([each.id for each in conditions])))

    def conjunction(self, conditions: Iterable[Term]) -> Term:
        return self.view(self.algebra.conjunction(Ints([each.id for each in conditions])))

    def term(self, expr: Operand) -> Term:
        """For a condition, or an expression whose value does not matter where it is undefined."""
        return self.normalise(expr)[0]

    def normalise(self, expr: Operand) -> tuple[Term, Term]:
        """For an expression over terms: its own, and the condition under which it is defined."""
        if isinstance(expr, Term):
            return expr, self.true
        builder = Builder(_no_variable, self.common.poll)
        root = builder.number(as_expr(expr))
        normaliser = Normaliser(self, builder.finish(), self.common.poll)
        (term,) = normaliser.run([root]).tolist()
        return self.view(term), self.view(normaliser.guard(root))

    def expansion(self, term: Term) -> Term:
        """The decomposition of a global constraint's term."""
        if term.id not in self._expansions:
            self._expansions[term.id] = self.term(term.params[0].decompose(term.args))
        return self._expansions[term.id]

    @staticmethod
    def check_range(lo: int, hi: int) -> None:
        if lo <= -LIMIT or hi >= LIMIT:
            raise OutOfRange


def _no_variable(variable: Variable) -> NoReturn:
    raise TypeError(f"a decomposition may use only its arguments, not {variable.name}")
