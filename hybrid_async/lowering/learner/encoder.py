"""Gives each term a literal or an operand, and posts what ties it to its arguments, by the rules of its kind.

A condition's literal is *half-reified* (Feydy, Somogyi and Stuckey 2011): only the implications that some use needs
are posted. So a solution fixes the model's variables exactly, and may leave a choice of the other Booleans.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

from hybrid_async.lowering.learner.aliases import Aliases
from hybrid_async.lowering.learner.arrays import Operand
from hybrid_async.lowering.learner.grid import post_grid
from hybrid_async.lowering.learner.plan import FALSE, TRUE, Plan, minus, plus
from hybrid_async.lowering.normalise import Terms
from hybrid_async.lowering.term import Term
from hybrid_async.lowering.terms.decomposed import Decomposed
from hybrid_async.lowering.terms.leaves import Leaf
from hybrid_async.lowering.terms.linear import Linear
from hybrid_async.lowering.terms.logic import Negation
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Operand as Expression

SUFFICIENT, NECESSARY, EXACT = 1, 2, 3  # the literal implies the term; the term implies the literal; both
_OPPOSITE = (0, NECESSARY, SUFFICIENT, EXACT)
MOST_PAIRS = 150  # of values, up to which a sum of two has literals that follow its arguments'

R = TypeVar("R", bound=Callable[..., Any])


class Rules(dict[type[Term], Callable[..., Any]]):
    def of(self, *kinds: type[Term]) -> Callable[[R], R]:
        def register(rule: R) -> R:
            self.update(dict.fromkeys(kinds, rule))
            return rule

        return register


LITERALS = Rules()  # (encoder, term): an exact literal that needs nothing posted for it, or None
CONDITIONS = Rules()  # (encoder, term, holds, condition): posts condition → term == holds
FUNCTIONS = Rules()  # (encoder, term, result): posts result == term
DOMAINS = Rules()  # (encoder, term): the values of a function, where they are fewer than its bounds say
GLOBALS = (
    Rules()
)  # (encoder, term): posts a global constraint that always holds. False leaves it to be decomposed


class Encoder:
    def __init__(self, terms: Terms, aliases: Aliases, uses: Counter[int], *, pairwise: bool) -> None:
        self.plan, self.terms, self.pairwise = Plan(), terms, pairwise
        self.choices: dict[int, tuple[int, ...]] = {}  # for a literal, a group of which exactly one holds
        self.shared: dict[Any, Any] = {}  # what rules build once
        self._uses = uses
        self._literals: dict[int, int] = {}  # by id, as are the next three
        self._posted: dict[int, int] = {}  # which implications the literal has
        self._operands: dict[int, Operand] = {}
        self._expansions: dict[int, Term] = {}
        self._aliases = aliases
        self._roots = [self._new_root(leaf) for leaf in terms.leaves]

    def assume(self, term: Term, literal: int, posted: int) -> None:
        """Give a term that has none its literal. The caller vouches for the implications `posted`."""
        if type(term) is Negation:
            term, literal, posted = term.args[0], literal ^ 1, _OPPOSITE[posted]
        self._literals[term.id], self._posted[term.id] = literal, posted

    def bind(self, term: Term, result: Operand) -> None:
        """Give a function that has none its operand. The caller then calls `define`."""
        self._operands[term.id] = result

    def is_encoded(self, term: Term) -> bool:
        term = term.args[0] if type(term) is Negation else term
        return not term.args or term.id in self._literals or term.id in self._operands

    def is_private(self, term: Term) -> bool:
        """Whether only one term needs this condition, so that it can do without a literal."""
        if type(term) is Negation:
            return self._uses[term.id] <= 1 and self.is_private(term.args[0])
        if type(term) not in CONDITIONS or self._uses[term.id] > 1 or self.is_encoded(term):
            return False
        return self._direct(term) is None

    def literal(self, term: Term, needed: int = EXACT) -> int:
        if type(term) is Negation:
            return self.literal(term.args[0], _OPPOSITE[needed]) ^ 1
        if (literal := self._literals.get(term.id)) is None:
            if isinstance(term, Decomposed):
                return self.literal(self.expansion(term), needed)
            literal = self._direct(term)
            self._posted[term.id] = 0 if literal is None else EXACT
            literal = self._literals[term.id] = self.plan.new_literal() if literal is None else literal
        if missing := needed & ~self._posted[term.id]:
            self._posted[term.id] |= missing
            if missing & SUFFICIENT:
                CONDITIONS[type(term)](self, term, True, literal)
            if missing & NECESSARY:
                CONDITIONS[type(term)](self, term, False, literal ^ 1)
        return literal

    def sufficient(self, term: Term, holds: bool = True) -> int:
        """A literal that implies term == holds, and may be true wherever that is so."""
        return self.literal(term, SUFFICIENT) if holds else self.literal(term, NECESSARY) ^ 1

    def require(self, term: Term, holds: bool = True, condition: int = TRUE) -> None:
        """Post condition → term == holds."""
        if condition == FALSE:
            return
        if type(term) is Negation and (condition == TRUE or self.is_private(term)):
            self.require(term.args[0], not holds, condition)
        elif condition == TRUE and not self.is_encoded(term):
            self.assume(term, TRUE if holds else FALSE, EXACT)
            self.post(term, holds)
        elif self.is_private(term):
            CONDITIONS[type(term)](self, term, holds, condition)
        else:
            self.plan.clause([condition ^ 1, self.sufficient(term, holds)])

    def post(self, term: Term, holds: bool) -> None:
        """A condition that is no negation, and that always holds or never does, by its own rule."""
        if isinstance(term, Decomposed):
            if not (holds and type(term) in GLOBALS and GLOBALS[type(term)](self, term)):
                self.require(self.expansion(term), holds)
        elif (literal := self._direct(term)) is not None:
            self.plan.clause([literal if holds else literal ^ 1])
        else:
            CONDITIONS[type(term)](self, term, holds, TRUE)

    def operand(self, term: Term) -> Operand:
        if (x := self._operands.get(term.id)) is not None:
            return x
        if term.lo == term.hi:
            return 0, term.lo
        if type(term) is Leaf:
            root, sign, offset = self._aliases.root(term.index)
            code = self._roots[root]
            x = self.plan.integer_of(~code[0]) if code[0] < 0 else code
            x = plus(x if sign > 0 else minus(x), offset)
        elif type(term) is Linear and term.params[0] in ((1,), (-1,)):
            x = self.operand(term.args[0])
            x = plus(x if term.params[0][0] > 0 else minus(x), term.params[1])
        elif type(term) not in FUNCTIONS or (term.is_boolean and type(term) in CONDITIONS):
            x = self.plan.integer_of(self.literal(term))
        else:
            x = self._operands[term.id] = self.plan.new_integer(self.possible(term))
            self.define(term)
            if term.id in self.shared:
                self._tie(self.shared[term.id], x)
        self._operands[term.id] = x
        return x

    def define(self, term: Term) -> None:
        FUNCTIONS[type(term)](self, term, self._operands[term.id])

    def possible(self, term: Term) -> Domain:
        """Every value of a function."""
        whole = Domain([(term.lo, term.hi)])
        return (DOMAINS[type(term)](self, term) & whole) or whole if type(term) in DOMAINS else whole

    def size(self, term: Term) -> int:
        """How many literals `values` would give."""
        if type(term) is Linear and len(term.args) == 1:
            return self.size(term.args[0])
        if self.is_grid(term, MOST_PAIRS):
            return min(term.hi - term.lo + 1, self.size(term.args[0]) * self.size(term.args[1]))
        return term.hi - term.lo + 1 if term.is_boolean else self.plan.size(self.operand(term))

    def equals(self, term: Term, value: int) -> int:
        if not term.lo <= value <= term.hi:
            return FALSE
        if term.id in self.shared:
            return int(self.shared[term.id].get(value, FALSE))
        if term.is_boolean:
            return self.literal(term) ^ 1 ^ value
        if type(term) is Linear and len(term.args) == 1:
            inner, rest = divmod(value - term.params[1], term.params[0][0])
            return FALSE if rest else self.equals(term.args[0], inner)
        return self.plan.equals(self.operand(term), value)

    def is_grid(self, term: Term, most: int) -> bool:
        """Whether it is a sum of two terms that have at most so many pairs of values."""
        if type(term) is not Linear or len(term.args) != 2:
            return False
        return self.size(term.args[0]) * self.size(term.args[1]) <= most

    def values(self, term: Term, most_pairs: int = MOST_PAIRS) -> dict[int, int]:
        """A literal for each value. Exactly one holds."""
        if (found := self.shared.get(term.id)) is not None:
            return found  # type: ignore[no-any-return]
        if term.is_boolean:
            found = {value: self.equals(term, value) for value in range(term.lo, term.hi + 1)}
        elif type(term) is Linear and len(term.args) == 1:
            (weight,), constant = term.params
            found = {weight * value + constant: each for value, each in self.values(term.args[0]).items()}
        elif self.is_grid(term, most_pairs):
            rows, columns = map(self.values, term.args)
            found = post_grid(self.plan, rows, columns, *term.params)
            if term.id in self._operands:
                self._tie(found, self._operands[term.id])
        else:
            x = self.operand(term)
            found = {value: self.plan.equals(x, value) for value in self.plan.domain(x)}
        self.shared[term.id] = found
        return found

    def expansion(self, term: Decomposed) -> Term:
        if term.id not in self._expansions:
            self._expansions[term.id] = self.term(term.params[0].decompose(term.args))
        return self._expansions[term.id]

    def term(self, expr: Expression) -> Term:
        """For an expression over terms, of any depth."""
        first = len(self.terms.cuts)
        term = self.terms.term(expr)
        self.encode_cuts(first)
        return term

    def encode_cuts(self, first: int) -> None:
        """Ahead of their users, so that recursion stays shallow."""
        for cut in self.terms.cuts[first:]:
            self.literal(cut) if cut.is_boolean else self.operand(cut)

    def variable(self, leaf: Leaf) -> Operand:
        """As `Arrays.variables` has it."""
        return (~self.literal(leaf), 0) if leaf.is_boolean else self.operand(leaf)

    def _tie(self, literals: dict[int, int], x: Operand) -> None:
        for value, literal in literals.items():
            self.plan.equate(literal, self.plan.equals(x, value))

    def _new_root(self, leaf: Leaf) -> Operand:
        domain = self._aliases.domains[leaf.index]
        if self._aliases.root(leaf.index)[0] != leaf.index:
            return 0, 0
        return (
            (~self.plan.new_literal(), 0)
            if leaf.is_boolean and domain.size == 2
            else self.plan.new_integer(domain)
        )

    def _direct(self, term: Term) -> int | None:
        if term.lo == term.hi:
            return TRUE if term.lo else FALSE
        if type(term) is Leaf:
            root, sign, _ = self._aliases.root(term.index)
            if (code := self._roots[root][0]) < 0:
                return ~code ^ (sign < 0)
        elif type(term) is Linear and len(term.args) == 1 and term.args[0].is_boolean:
            return self.literal(term.args[0]) ^ bool(term.params[0][0] < 0)
        elif type(term) in CONDITIONS:
            literal: int | None = LITERALS[type(term)](self, term) if type(term) in LITERALS else None
            return literal
        return self.plan.at_least(self.operand(term), 1)
