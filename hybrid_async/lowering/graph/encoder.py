"""Gives a term a node that has its value, and a condition one that has its *violation*: 0 exactly where it is met."""

from collections.abc import Iterable
from typing import Any

import cython
from cython.cimports.hybrid_async.kernel.local.graph import (
    ABSOLUTE,
    DEFINED,
    EXCESS,
    FORMULA,
    FREE,
    IDENTITY,
    NON_POSITIVE,
    POSITIVE,
)
from cython.cimports.hybrid_async.kernel.local.graph import IS_ZERO as ZERO_SHAPE
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i32s, i64
from cython.cimports.hybrid_async.kernel.memory import array_data
from cython.cimports.hybrid_async.kernel.vectors import Ints, pop, push, push_long
from cython.cimports.hybrid_async.lowering.flat.builder import POLL_MASK
from cython.cimports.hybrid_async.lowering.graph.plan import GraphPlan
from cython.cimports.hybrid_async.lowering.terms.algebra import Tally
from cython.cimports.hybrid_async.lowering.terms.table import (
    AT_MOST_ZERO,
    DISJUNCTION,
    FIRST_LEAF,
    IS_ZERO,
    LEAF,
    LINEAR,
    NEGATION,
    OTHER,
    argument,
    arity,
    constant_of,
    factor_of,
    is_boolean,
    item_of,
    kind_of,
    least,
    most,
    n_items,
    weight_of,
)

from hybrid_async.kernel.constraints.extremum import ExtremeValue
from hybrid_async.lowering.rules import Rules
from hybrid_async.lowering.terms.kinds.permutations import Distinct
from hybrid_async.lowering.terms.kinds.whole import Whole
from hybrid_async.lowering.terms.term import Term
from hybrid_async.lowering.terms.terms import Terms

GRADED_LIMIT = cython.declare(i64, 2**40)  # a violation that could pass this counts as 1 in a sum of them

VALUES = Rules()  # (encoder, term): a node that has the value of a function
VIOLATIONS = (
    Rules()
)  # (encoder, term, holds): a node that says how far off a condition is, or None to decompose it
SWAPS = Rules()  # (term): if it says just that some variables share out a multiset of values, both


class Encoder:
    def __init__(self, plan: GraphPlan, terms: Terms) -> None:
        self.plan, self.terms, self.table, self.origin = plan, terms, terms.table, -1
        self.values, self.violations, self.sum = Ints(), Ints(), Tally()
        self.least_of = plan.recipe(ExtremeValue, (-1,))
        for leaf in range(FIRST_LEAF, FIRST_LEAF + len(plan.domains)):
            plan.new_node(FREE, least(self.table, leaf), most(self.table, leaf))

    def catch_up(self) -> cython.int:
        """Make room for the terms that rules have made, and lower the cuts among them ahead of their users."""
        if self.values.size < self.table.size:
            self.values.fill_to(self.table.size, -1)
            self.violations.fill_to(2 * self.table.size, -1)
        self.n_steps += 1
        if not self.n_steps & POLL_MASK:
            self.terms.common.poll()
        first, self.n_cuts = self.n_cuts, self.table.cuts.size
        for place in range(first, self.n_cuts):
            self.node(self.table.cuts.at[place])
        return 0

    def node(self, term: i32) -> i32:
        self.catch_up()
        if self.values.at[term] >= 0:
            return self.values.at[term]
        table, kind = self.table, kind_of(self.table, term)
        node: i32
        if kind == LEAF:
            node = term - FIRST_LEAF
        elif kind in (AT_MOST_ZERO, IS_ZERO):
            node = self.shaped(
                ZERO_SHAPE if kind == IS_ZERO else NON_POSITIVE, argument(table, term, 0), 1, 0, 0, 1
            )
        elif kind == DISJUNCTION:
            node = self.count_true(POSITIVE, term)
        elif kind != OTHER:
            node = self.shaped(IDENTITY, term, 1, 0, least(table, term), most(table, term))
        elif table.class_of(term) in VALUES:
            self.terms.common.poll()
            node = VALUES[table.class_of(term)](self, table.view(term))
        else:
            node = self.by_rule(term, True)
            if node < 0:
                node = self.node(self.terms.expansion(table.view(term)))
            else:
                node = self.plan.of_one(ZERO_SHAPE, node, 1)
        self.values.at[term] = node
        return node

    def nodes(self, terms: Iterable[Term]) -> list[int]:
        return [self.node(term.id) for term in terms]

    def prepare(self, term: i32) -> cython.int:
        for place in range(n_items(self.table, term)):
            self.node(item_of(self.table, term, place))
        return 0

    def gather(self, term: i32, sign: i64) -> cython.int:
        """Add a term that is prepared to `sum`, over nodes."""
        table = self.table
        self.sum.constant += sign * constant_of(table, term)
        for place in range(n_items(table, term)):
            self.sum.add(self.values.at[item_of(table, term, place)], sign * factor_of(table, term, place))
        return 0

    def shaped(self, shape: i32, term: i32, sign: i64, constant: i64, lo: i64, hi: i64) -> i32:
        """A node whose value is a shape of sign * term + constant."""
        self.prepare(term)
        self.sum.clear(constant)
        self.gather(term, sign)
        self.sum.drop_zeros()
        return self.plan.add(shape, self.sum, lo, hi)

    def count_true(self, shape: i32, disjunction: i32) -> i32:
        for place in range(arity(self.table, disjunction)):
            self.prepare(argument(self.table, disjunction, place))
        self.sum.clear(0)
        for place in range(arity(self.table, disjunction)):
            self.gather(argument(self.table, disjunction, place), 1)
        self.sum.drop_zeros()
        return self.plan.add(shape, self.sum, 0, 1)

    def violation(self, term: i32, holds: cython.bint) -> i32:
        self.catch_up()
        if self.violations.at[2 * term + holds] < 0:
            node: i32 = self.new_violation(term, holds)
            self.violations.at[2 * term + holds] = node
        return self.violations.at[2 * term + holds]

    def new_violation(self, term: i32, holds: cython.bint) -> i32:
        table, kind = self.table, kind_of(self.table, term)
        if table.entries[term].height:
            form: i32 = argument(table, term, 0)
            if kind == NEGATION or (kind == DISJUNCTION and not holds):
                return self.joined(term, kind == NEGATION and not holds)
            if kind == AT_MOST_ZERO and holds:
                return self.shaped(EXCESS, form, 1, 0, 0, most(table, form))
            if kind == AT_MOST_ZERO:
                return self.shaped(EXCESS, form, -1, 1, 0, 1 - least(table, form))
            if kind == IS_ZERO:
                furthest: i64 = max(most(table, form), -least(table, form))
                return self.shaped(ABSOLUTE, form, 1, 0, 0, furthest) if holds else self.node(term)
            if kind == DISJUNCTION:
                for place in range(arity(table, term)):
                    if self.is_graded(argument(table, term, place), True):
                        return self.joined(term, True)
                return self.count_true(NON_POSITIVE, term)
            node: i32 = self.by_rule(term, holds) if kind == OTHER else -1
            if node >= 0:
                return node
            if kind == OTHER and issubclass(table.class_of(term), Whole):
                return self.violation(self.terms.expansion(table.view(term)), holds)
        return self.shaped(IDENTITY, term, -1 if holds else 1, holds, 0, 1)

    def joined(self, term: i32, holds: cython.bint) -> i32:
        """For wanting that truth value of its arguments: of any, if it is a disjunction that holds; else of all."""
        table, plan, total = self.table, self.plan, self.sum
        wants_one: cython.bint = holds and kind_of(table, term) == DISJUNCTION
        for place in range(arity(table, term)):
            self.violation(argument(table, term, place), holds)
        total.clear(0)
        hi: i64 = LIMIT if wants_one else 0
        for place in range(arity(table, term)):
            node: i32 = self.violations.at[2 * argument(table, term, place) + holds]
            if not wants_one and plan.highs.at[node] >= GRADED_LIMIT:
                node = plan.of_one(POSITIVE, node, 1)
            hi = min(hi, plan.highs.at[node]) if wants_one else min(hi + plan.highs.at[node], LIMIT)
            push(total.items, node)
            push_long(total.weights, 1)
        if total.items.size == 1:
            return total.items.at[0]
        node = plan.add(FORMULA if wants_one else IDENTITY, total, 0, hi)
        plan.recipe_numbers.at[node] = self.least_of if wants_one else -1
        return node

    def by_rule(self, term: i32, holds: cython.bint) -> i32:
        """The violation of a term that is not primitive, or -1 if no rule gives one."""
        kind = self.table.class_of(term)
        if self.violations.at[2 * term + holds] >= 0 and self.table.entries[term].height:
            return self.violations.at[2 * term + holds]
        if kind not in VIOLATIONS:
            return -1
        self.terms.common.poll()
        node = VIOLATIONS[kind](self, self.table.view(term), holds)
        if node is not None and self.table.entries[term].height:
            self.violations.at[2 * term + holds] = node
        return -1 if node is None else node

    def is_graded(self, term: i32, holds: cython.bint) -> cython.bint:
        """Whether its violation can be more than 1."""
        table, kind = self.table, kind_of(self.table, term)
        if kind == OTHER:
            return table.class_of(term) in VIOLATIONS or issubclass(table.class_of(term), Whole)
        if kind == NEGATION:
            return table.entries[term].height and self.is_graded(argument(table, term, 0), not holds)
        if kind in (AT_MOST_ZERO, IS_ZERO):
            lo, hi = least(table, argument(table, term, 0)), most(table, argument(table, term, 0))
            return holds and max(hi, -lo) > 1 if kind == IS_ZERO else hi > 1 if holds else lo < 0
        return kind == DISJUNCTION and not holds

    def define_all(self, definitions: Any) -> None:
        terms: i32s = cython.cast(i32s, array_data(definitions.terms))
        var: i32
        for var, self.origin in zip(
            definitions.variables.tolist(), definitions.origins.tolist(), strict=True
        ):
            self.prepare(terms[var])
            self.sum.clear(0)
            self.gather(terms[var], 1)
            self.plan.wire(var, DEFINED, self.sum)

    def require_all(self, conditions: Any, origins: Any, clashing: dict, swaps: cython.bint) -> None:
        """Each is a constraint. Its part of eval is 1 where it is false, or for one of `clashing` its count."""
        terms: i32s = cython.cast(i32s, array_data(conditions))
        places: i32s = cython.cast(i32s, array_data(origins))
        stack: Ints = Ints()
        for index in range(cython.cast(i64, len(conditions))):
            self.origin = places[index]
            pairs: cython.bint = len(clashing) and self.origin in clashing
            # A term that was cut for its depth has only its truth value left.
            if pairs and not (
                self.table.class_of(terms[index]) is Distinct and self.table.entries[terms[index]].height
            ):
                self.require_none(self.node(clashing[self.origin].count(self.terms)), True)
            else:
                self.require(terms[index], pairs, swaps, stack)
        self.origin = -1

    def require_none(self, node: i32, counts: cython.bint) -> None:
        """A constraint that this node is 0."""
        self.plan.add_root(node, counts)
        self.plan.n_constraints += 1

    def require(self, condition: i32, pairs: cython.bint, swaps: cython.bint, stack: Ints) -> cython.int:
        """Each of its conjuncts is a root."""
        table = self.table
        push(stack, 2 * condition + 1)
        while stack.size:
            self.catch_up()
            code: i32 = pop(stack)
            term, holds, kind = code >> 1, code & 1, kind_of(table, code >> 1)
            is_open: cython.bint = table.entries[term].height > 0
            if least(table, term) == most(table, term) == holds:
                continue
            if is_open and (kind == NEGATION or (kind == DISJUNCTION and not holds)):
                for place in range(arity(table, term) - 1, -1, -1):
                    push(stack, 2 * argument(table, term, place) + (kind == NEGATION and not holds))
            elif holds and is_open and kind == OTHER and self.decomposes(table.view(term)):
                push(stack, 2 * self.terms.expansion(table.view(term)).id + 1)
            else:
                if holds and swaps:
                    self.find_group(term)
                self.plan.add_root(self.violation(term, holds), pairs)
        self.plan.n_constraints += 1
        return 0

    def decomposes(self, term: Term) -> bool:
        """Whether a global constraint that holds has no formula."""
        if not isinstance(term, Whole):
            return False
        return self.by_rule(term.id, True) < 0

    def find_group(self, term: i32) -> cython.int:
        table = self.table
        if kind_of(table, term) == OTHER and table.class_of(term) in SWAPS:
            group = SWAPS[table.class_of(term)](table.view(term))
            if group:
                self.plan.add_group([leaf.params[0] for leaf in group[0]], group[1])
        if kind_of(table, term) != IS_ZERO or kind_of(table, argument(table, term, 0)) != LINEAR:
            return 0
        form: i32 = argument(table, term, 0)
        size: i32 = arity(table, form)
        for place in range(size):
            flag: i32 = argument(table, form, place)
            if (
                kind_of(table, flag) != LEAF
                or not is_boolean(table, flag)
                or weight_of(table, form, place) != 1
            ):
                return 0
            if not self.plan.may_swap(flag - FIRST_LEAF):
                return 0
        flags = [argument(table, form, place) - FIRST_LEAF for place in range(size)]
        self.plan.add_group(flags, [1] * -constant_of(table, form) + [0] * (size + constant_of(table, form)))
        return 0
