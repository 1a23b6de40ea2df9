"""From terms to variables and propagators."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from hybrid_async.kernel.constraints.clauses import Clauses
from hybrid_async.kernel.constraints.equal import Equal, NotEqual
from hybrid_async.kernel.constraints.member import Member
from hybrid_async.kernel.network import Network
from hybrid_async.kernel.signal import Signal
from hybrid_async.kernel.store import Store, bitset_span
from hybrid_async.lowering.normalise import Terms
from hybrid_async.lowering.relaxation import Row
from hybrid_async.lowering.tabulate import Tabulator
from hybrid_async.lowering.term import Literal, Term, Values, View
from hybrid_async.model.domain import LIMIT, Domain


class NetworkPlan:
    """A recipe for a `Network`. The model's variables come first; every other one is a function of them."""

    def __init__(self, terms: Terms, strong: bool, *, pairwise: bool) -> None:
        self.terms = terms
        self.pairwise = pairwise  # post an all-different as its pairs (section 3.2.7)
        self.strong = strong  # False keeps to the paper's reduction
        self.n_model_vars = len(terms.leaves)
        self.domains: list[Domain] = [leaf.params[1] for leaf in terms.leaves]  # as narrowed at the root
        self.origin = -1  # the user's constraint being posted
        self.cost: int | None = None
        self.reduced_costs: dict[int, int] = {}  # in the linear relaxation, where there is one
        self.rows: list[Row] = []  # the linear constraints that always hold
        self.tables: list[tuple[Sequence[int], Values]] = []  # the variables that always match a table's row
        self.differences: dict[tuple[int, int], int] = {}  # the variables that must differ, and the origin
        self._recipes: list[tuple[Any, tuple[Any, ...], int]] = []
        self._clauses: list[tuple[int, Sequence[Literal]]] = []
        self._views: dict[Term, View] = {}
        self._shifted: dict[View, int] = {}
        self._constants: dict[int, int] = {}
        self._posted: set[tuple[int, bool]] = set()
        self._n_cuts = 0
        self._failed = False
        self._tabulator = Tabulator(self) if strong else None

    def add(self, propagator: Any, *args: Any) -> None:
        """Each worker will build `propagator(store, *args)`."""
        if not self._failed:
            self._recipes.append((propagator, args, self.origin))

    def new_var(self, domain: Domain) -> int:
        """The caller posts propagators that fix it once the model's variables are fixed."""
        self.domains.append(domain)
        return len(self.domains) - 1

    def constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self.new_var(Domain([(value, value)]))
        return self._constants[value]

    def keeps_holes(self, var: int) -> bool:
        # A model variable's declared span decides, so that a path means the same in every network.
        span = self.terms.leaves[var] if var < self.n_model_vars else self.domains[var]
        return span.hi - span.lo < bitset_span(var < self.n_model_vars)

    def view(self, term: Term) -> View:
        if (view := self._views.get(term)) is None:
            view = term.view(self)
            if view is None:
                view = self.new_var(Domain([(term.lo, term.hi)])), 0
                self.bind(term, view[0])
            self._views[term] = view
        return view

    def views(self, terms: Iterable[Term]) -> tuple[list[int], list[int]]:
        """The variables, and the offsets."""
        views = [self.view(term) for term in terms]
        return [var for var, _ in views], [offset for _, offset in views]

    def var(self, term: Term) -> int:
        var, offset = view = self.view(term)
        if offset and view not in self._shifted:
            self._shifted[view] = self.new_var(self.domains[var].shifted(offset))
            self.add(Equal, self._shifted[view], var, offset, self.constant(1))
            self.rows.append(Row([var, self._shifted[view]], [1, -1], offset, True))
        return self._shifted[view] if offset else var

    def is_bound(self, term: Term) -> bool:
        return term in self._views or term.view(self) is not None

    def bind(self, term: Term, var: int) -> None:
        """Make an existing variable the value of a term that has none yet."""
        self.restrict(var, Domain([(term.lo, term.hi)]))
        if not (self._tabulator and self._tabulator.define(term, var)):
            term.define(self, var)
        self._views[term] = var, 0

    def literal(self, term: Term, holds: bool = True) -> Literal:
        literal = term.literal(self)
        if literal is None:
            var, offset = self.view(term)
            literal = var, False, 1 - offset, LIMIT
        return literal if holds else opposite(literal)

    def differ(self, x: int, y: int, offset: int = 0) -> None:
        """x != y + offset."""
        self.add(NotEqual, x, y, offset)
        if not offset:
            self.differences[min(x, y), max(x, y)] = self.origin

    def equate(self, result: int, term: Term) -> None:
        """Make a 0..1 variable equal to a condition that is a literal."""
        self.clause([(result, False, -LIMIT, 0), self.literal(term)])
        self.clause([(result, False, 1, LIMIT), self.literal(term, False)])

    def clause(self, literals: Iterable[Literal]) -> None:
        distinct = list(dict.fromkeys(literals))
        if len(distinct) > 1:
            self._clauses.append((self.origin, distinct))
        elif not distinct:
            self.fail()
        else:
            var, negated, lo, hi = distinct[0]
            self.restrict(
                var, Domain([(lo, hi)]).complement(-LIMIT, LIMIT) if negated else Domain([(lo, hi)])
            )

    def restrict(self, var: int, allowed: Domain) -> None:
        domain = self.domains[var]
        if len(allowed.intervals) == 1 and allowed.lo <= domain.lo and domain.hi <= allowed.hi:
            return
        if narrowed := domain & allowed:
            self.domains[var] = narrowed
        else:
            self.fail()

    def restrict_term(self, term: Term, lo: int, hi: int) -> None:
        var, offset = self.view(term)
        self.restrict(var, Domain([(lo - offset, hi - offset)]))

    def fail(self) -> None:
        """The model has no solution."""
        if not self._failed:
            # Propagators rely on what `restrict` was asked for, so none may run once it has refused.
            self._recipes.clear()
            self.add(Equal, self.constant(0), self.constant(1), 0, self.constant(1))
            self._failed = True

    def post(self, term: Term, holds: bool = True) -> None:
        self.catch_up()
        if (term.id, holds) in self._posted:
            return
        self._posted.add((term.id, holds))
        if not term.height:
            self.restrict_term(term, holds, holds)
        elif (parts := term.parts(self.terms, holds)) is not None:
            for part, part_holds in parts:
                self.post(part, part_holds)
        elif not (self._tabulator and self._tabulator.post(term, holds)):
            term.post(self, holds)

    def catch_up(self) -> None:
        """Lower the cuts made so far. Call it after making terms of any depth."""
        while self._n_cuts < len(self.terms.cuts):
            self._n_cuts += 1
            self.view(self.terms.cuts[self._n_cuts - 1])

    def build(self, signal: Signal, learner: Any = None) -> Network:
        """`learner(store)` makes the propagator that holds what the search learns."""
        wide = [var for var, domain in enumerate(self.domains) if not self.keeps_holes(var)]
        stored = [domain.intervals for domain in self.domains]
        for var in wide:
            if var < self.n_model_vars:
                stored[var] = self.terms.leaves[var].params[1].intervals
        store = Store([*stored, ((1, 1),)], self.n_model_vars)
        propagators = []
        for var in wide:
            domain = self.domains[var]
            store.narrow(var, domain.lo, domain.hi)
            if len(domain.intervals) > 1:
                propagators.append(Member(store, var, domain.intervals, len(stored)))
                propagators[-1].origin = -1
        for kind, args, origin in self._recipes:
            propagator = kind(store, *args)
            propagator.origin = origin
            propagators.append(propagator)
        if self._clauses:
            variables = sorted({literal[0] for _, literals in self._clauses for literal in literals})
            propagators.append(Clauses(store, variables, self._clauses))
        return Network(store, propagators, signal, learner(store) if learner else None)


def opposite(literal: Literal) -> Literal:
    var, negated, lo, hi = literal
    if lo == hi:
        return var, not negated, lo, hi
    return (var, False, hi + 1, LIMIT) if lo == -LIMIT else (var, False, -LIMIT, lo - 1)
