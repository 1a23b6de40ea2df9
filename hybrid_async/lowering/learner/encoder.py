"""Gives each term a literal or an operand, and posts what ties it to its arguments, by the rules of its kind.

A condition's literal is *half-reified* (Feydy, Somogyi and Stuckey 2011): only the implications that some use needs
are posted. So a solution fixes the model's variables exactly, and may leave a choice of the other Booleans.
"""

import cython
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, Longs
from cython.cimports.hybrid_async.lowering.flat.builder import POLL_MASK
from cython.cimports.hybrid_async.lowering.learner.encoder import EXACT, MOST_PAIRS, NECESSARY, SUFFICIENT
from cython.cimports.hybrid_async.lowering.learner.literals import (
    ALWAYS_FALSE,
    ALWAYS_TRUE,
    Pair,
    moved,
    negated,
)
from cython.cimports.hybrid_async.lowering.learner.plan import Plan
from cython.cimports.hybrid_async.lowering.presolve.aliases import Alias, Aliases
from cython.cimports.hybrid_async.lowering.terms.table import (
    CONSTANT,
    FIRST_LEAF,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    argument,
    arity,
    constant_of,
    is_boolean,
    kind_of,
    least,
    most,
    weight_of,
)

from hybrid_async.lowering.learner.grid import post_grid
from hybrid_async.lowering.rules import Rules
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.domain import Domain

LITERALS = Rules()  # (encoder, term): an exact literal that needs nothing posted for it, or None
CONDITIONS = Rules()  # (encoder, term, holds, condition): posts condition → term == holds
FUNCTIONS = Rules()  # (encoder, term, result): posts result == term
DOMAINS = Rules()  # (term): the values of a function, where they are fewer than its bounds say
GLOBALS = (
    Rules()
)  # (encoder, term): posts a global constraint that always holds. False leaves it to be decomposed


class Encoder:
    """`primitives.py` extends `imply`, `define` and `ready_literal` to the terms that have no class."""

    def __init__(self, terms: Terms, aliases: Aliases, pairwise: bool) -> None:
        self.plan, self.terms, self.table, self.aliases, self.pairwise = (
            Plan(),
            terms,
            terms.table,
            aliases,
            pairwise,
        )
        self.uses, self.literals, self.views, self.posted, self.offsets = (
            Ints(),
            Ints(),
            Ints(),
            Ints(),
            Longs(),
        )
        self.shared, self.known_values, self.roots = {}, {}, Longs()
        self.cover()

    def make_roots(self) -> None:
        """Once the domains are final."""
        self.roots.fill_to(2 * len(self.aliases.domains), 0)
        for var in range(len(self.aliases.domains)):
            if self.aliases.root(var).other == var:
                domain = self.aliases.domains[var]
                is_flag: cython.bint = is_boolean(self.table, FIRST_LEAF + var) and domain.size == 2
                if is_flag:
                    self.roots.at[2 * var] = ~self.plan.new_literal()
                else:
                    self.roots.at[2 * var], self.roots.at[2 * var + 1] = self.plan.new_integer(domain)
            self.cover()

    def cover(self) -> cython.int:
        """Make room for the terms that rules have made, and poll now and then."""
        if self.literals.size < self.table.size:
            self.uses.fill_to(self.table.size, 0)
            self.literals.fill_to(self.table.size, -1)
            self.views.fill_to(self.table.size, -1)
            self.posted.fill_to(self.table.size, 0)
            self.offsets.fill_to(self.table.size, 0)
        self.n_steps += 1
        if not self.n_steps & POLL_MASK:
            self.terms.common.poll()
        return 0

    def is_condition(self, term: i32) -> cython.bint:
        """Whether `imply` takes it."""
        kind = kind_of(self.table, term)
        return (
            self.table.class_of(term) in CONDITIONS if kind == OTHER else kind > LINEAR and kind != NEGATION
        )

    def is_function(self, term: i32) -> cython.bint:
        """Whether `define` takes it."""
        kind = kind_of(self.table, term)
        return self.table.class_of(term) in FUNCTIONS if kind == OTHER else kind == LINEAR

    def is_whole(self, term: i32) -> cython.bint:
        return kind_of(self.table, term) == OTHER and issubclass(self.table.class_of(term), Whole)

    def imply(self, condition: i32, term: i32, holds: cython.bint) -> cython.int:
        self.terms.common.poll()
        CONDITIONS[self.table.class_of(term)](self, self.table.view(term), holds, condition)
        return 0

    def define(self, term: i32, result: Pair) -> cython.int:
        self.terms.common.poll()
        FUNCTIONS[self.table.class_of(term)](self, self.table.view(term), result)
        return 0

    def ready_literal(self, term: i32) -> i32:
        """An exact literal for a condition that needs nothing posted for it, or -1."""
        rule = LITERALS.get(self.table.class_of(term))
        literal = None if rule is None else rule(self, self.table.view(term))
        return -1 if literal is None else literal

    def assume(self, term: i32, literal: i32, posted: i32) -> cython.int:
        """Give a term that has none its literal. The caller vouches for the implications `posted`."""
        if kind_of(self.table, term) == NEGATION:
            term, literal, posted = (
                argument(self.table, term, 0),
                literal ^ 1,
                (posted & 1) << 1 | posted >> 1,
            )
        self.literals.at[term], self.posted.at[term] = literal, posted
        return 0

    def bind(self, term: i32, result: Pair) -> None:
        self.views.at[term], self.offsets.at[term] = result[0], result[1]

    def is_encoded(self, term: i32) -> cython.bint:
        term = argument(self.table, term, 0) if kind_of(self.table, term) == NEGATION else term
        return not arity(self.table, term) or self.literals.at[term] >= 0 or self.views.at[term] >= 0

    def is_private(self, term: i32) -> cython.bint:
        """Whether only one term needs this condition, so that it can do without a literal."""
        if kind_of(self.table, term) == NEGATION:
            return self.uses.at[term] <= 1 and self.is_private(argument(self.table, term, 0))
        if self.uses.at[term] > 1 or self.is_encoded(term) or not self.is_condition(term):
            return False
        return self.direct(term) < 0

    def direct(self, term: i32) -> i32:
        table, kind = self.table, kind_of(self.table, term)
        if kind == CONSTANT:
            return ALWAYS_TRUE if least(table, term) else ALWAYS_FALSE
        if kind == LEAF:
            root: Alias = self.aliases.root(term - FIRST_LEAF)
            if self.roots.at[2 * root.other] < 0:
                return ~self.roots.at[2 * root.other] ^ (root.sign < 0)
        elif kind == LINEAR and arity(table, term) == 1 and is_boolean(table, argument(table, term, 0)):
            return self.literal(argument(table, term, 0)) ^ (weight_of(table, term, 0) < 0)
        elif self.is_condition(term):
            return self.ready_literal(term)
        return self.plan.at_least(self.operand(term), 1)

    def literal(self, term: i32, needed: i32 = EXACT) -> i32:
        self.cover()
        if kind_of(self.table, term) == NEGATION:
            return self.literal(argument(self.table, term, 0), (needed & 1) << 1 | needed >> 1) ^ 1
        literal: i32 = self.literals.at[term]
        if literal < 0:
            if self.is_whole(term):
                return self.literal(self.expansion(term), needed)
            literal = self.direct(term)
            self.posted.at[term] = 0 if literal < 0 else EXACT
            literal = self.plan.new_literal() if literal < 0 else literal
            self.literals.at[term] = literal
        missing: i32 = needed & ~self.posted.at[term]
        self.posted.at[term] |= missing
        if missing & SUFFICIENT:
            self.imply(literal, term, True)
        if missing & NECESSARY:
            self.imply(literal ^ 1, term, False)
        return literal

    def sufficient(self, term: i32, holds: cython.bint = True) -> i32:
        """A literal that implies term == holds, and may be true wherever that is so."""
        return self.literal(term, SUFFICIENT) if holds else self.literal(term, NECESSARY) ^ 1

    def require(self, term: i32, holds: cython.bint = True, condition: i32 = ALWAYS_TRUE) -> cython.int:
        """Post condition → term == holds."""
        self.cover()
        if condition == ALWAYS_FALSE:
            return 0
        if kind_of(self.table, term) == NEGATION and (condition == ALWAYS_TRUE or self.is_private(term)):
            return self.require(argument(self.table, term, 0), not holds, condition)
        if condition == ALWAYS_TRUE and not self.is_encoded(term):
            self.assume(term, not holds, EXACT)
            return self.post(term, holds)
        if self.is_private(term):
            return self.imply(condition, term, holds)
        return self.plan.short_clause(condition ^ 1, self.sufficient(term, holds))

    def post(self, term: i32, holds: cython.bint) -> cython.int:
        """A condition that is no negation, and that always holds or never does, by its own rule."""
        self.cover()
        if self.is_whole(term):
            rule = GLOBALS.get(self.table.class_of(term)) if holds else None
            self.terms.common.poll()
            return (
                0 if rule and rule(self, self.table.view(term)) else self.require(self.expansion(term), holds)
            )
        literal: i32 = self.direct(term)
        return (
            self.imply(ALWAYS_TRUE, term, holds)
            if literal < 0
            else self.plan.short_clause(literal ^ (not holds))
        )

    def operand(self, term: i32) -> Pair:
        self.cover()
        table, kind = self.table, kind_of(self.table, term)
        x: Pair = (self.views.at[term], self.offsets.at[term])
        if x[0] >= 0:
            return x
        if kind == CONSTANT:
            return 0, least(table, term)
        if kind == LEAF:
            root: Alias = self.aliases.root(term - FIRST_LEAF)
            x = self.roots.at[2 * root.other], self.roots.at[2 * root.other + 1]
            x = self.plan.integer_of(~x[0]) if x[0] < 0 else x
            x = moved(x if root.sign > 0 else negated(x), root.offset)
        elif kind == LINEAR and arity(table, term) == 1 and weight_of(table, term, 0) in (1, -1):
            x = self.operand(argument(table, term, 0))
            x = moved(x if weight_of(table, term, 0) > 0 else negated(x), constant_of(table, term))
        elif not self.is_function(term) or (is_boolean(table, term) and self.is_condition(term)):
            x = self.plan.integer_of(self.literal(term))
        else:
            if kind == OTHER and table.class_of(term) in DOMAINS:
                whole = Domain([(least(table, term), most(table, term))])
                x = self.plan.new_integer((DOMAINS[table.class_of(term)](table.view(term)) & whole) or whole)
            else:
                x = self.plan.new_interval(least(table, term), most(table, term))
            self.bind(term, x)
            self.define(term, x)
            if term in self.known_values:
                self.tie(self.known_values[term], x)
        self.bind(term, x)
        return x

    def size(self, term: i32) -> i64:
        """How many literals `values` would give."""
        table = self.table
        if kind_of(table, term) == LINEAR and arity(table, term) == 1:
            return self.size(argument(table, term, 0))
        span: i64 = most(table, term) - least(table, term) + 1
        if self.is_grid(term, MOST_PAIRS):
            return min(span, self.size(argument(table, term, 0)) * self.size(argument(table, term, 1)))
        return span if is_boolean(table, term) else self.plan.size(self.operand(term))

    def equals(self, term: i32, value: i64) -> i32:
        table = self.table
        if not least(table, term) <= value <= most(table, term):
            return ALWAYS_FALSE
        if len(self.known_values) and term in self.known_values:
            return self.known_values[term].get(value, ALWAYS_FALSE)
        if is_boolean(table, term):
            return self.literal(term) ^ 1 ^ value
        if kind_of(table, term) == LINEAR and arity(table, term) == 1:
            rest, weight = value - constant_of(table, term), weight_of(table, term, 0)
            return ALWAYS_FALSE if rest % weight else self.equals(argument(table, term, 0), rest // weight)
        return self.plan.equals(self.operand(term), value)

    def is_grid(self, term: i32, limit: i64) -> cython.bint:
        """Whether it is a sum of two terms that have at most so many pairs of values."""
        if kind_of(self.table, term) != LINEAR or arity(self.table, term) != 2:
            return False
        n_rows: f64 = self.size(argument(self.table, term, 0))
        return n_rows * self.size(argument(self.table, term, 1)) <= limit

    def values(self, term: i32, most_pairs: i64 = MOST_PAIRS) -> dict:
        """A literal for each value. Exactly one holds."""
        table, found = self.table, self.known_values.get(term)
        if found is not None:
            return found
        if is_boolean(table, term):
            found = {
                value: self.equals(term, value) for value in range(least(table, term), most(table, term) + 1)
            }
        elif kind_of(table, term) == LINEAR and arity(table, term) == 1:
            weight, constant = weight_of(table, term, 0), constant_of(table, term)
            found = {
                weight * each + constant: its for each, its in self.values(argument(table, term, 0)).items()
            }
        elif self.is_grid(term, most_pairs):
            rows, columns = self.values(argument(table, term, 0)), self.values(argument(table, term, 1))
            found = post_grid(self.plan, rows, columns, *table.view(term).params)
            self.cover()
            if self.views.at[term] >= 0:
                self.tie(found, self.operand(term))
        else:
            x: Pair = self.operand(term)
            found = {each: self.plan.equals(x, each) for each in self.plan.domain(x)}
        self.known_values[term] = found
        return found

    def tie(self, literals: dict, x: Pair) -> cython.int:
        for value, literal in literals.items():
            self.plan.equate(literal, self.plan.equals(x, value))
        return 0

    def expansion(self, term: i32) -> i32:
        expansion: i32 = self.terms.expansion(self.table.view(term))
        self.encode_cuts()
        return expansion

    def encode_cuts(self) -> cython.int:
        """Those made since the last call, ahead of their users, so that recursion stays shallow."""
        self.cover()
        first, self.n_cuts = self.n_cuts, self.table.cuts.size
        for place in range(first, self.n_cuts):
            cut: i32 = self.table.cuts.at[place]
            if is_boolean(self.table, cut):
                self.literal(cut)
            else:
                self.operand(cut)
        return 0
