"""The nodes that a program turns into: a `Builder`, and what translation asks about a node."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

import cython
from cython.cimports.hybrid_async.formats.flatzinc.graph import (
    CHOICE,
    CONDITION,
    DIVISION,
    GREATEST,
    LEAST,
    LOOKUP,
    NUMBER,
    OTHER,
    TIMES,
    TOTAL,
    UNKNOWN,
    Role,
    prototype_of,
    role_of,
)
from cython.cimports.hybrid_async.formats.flatzinc.sets import Sets, greatest, least
from cython.cimports.hybrid_async.kernel.machine import LIMIT, i32, i64
from cython.cimports.hybrid_async.kernel.vectors import Ints, PairMap, push
from cython.cimports.hybrid_async.lowering.flat.builder import CONSTANT, EQUAL, FIRST_OTHER, SUM, Builder

from hybrid_async.formats.text import let_others_act
from hybrid_async.model.arithmetic import Abs, Maximum, Minimum, Product, Quotient, Remainder
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.expression import Condition, Const, Expr, Variable
from hybrid_async.model.logic import IfThenElse, Member
from hybrid_async.model.nodes import Nodes

_ROLES = {Product: TIMES, Quotient: DIVISION, Remainder: DIVISION, Minimum: LEAST, Maximum: GREATEST}
_ROLES |= {Element: LOOKUP, IfThenElse: CHOICE}
_FUNCTIONS = {"abs": Abs, "minimum": Minimum, "maximum": Maximum, "div": Quotient, "mod": Remainder}
_FILLER = Const(0)  # of a prototype's arguments only the number counts


class _Function(Expr):
    """Stands for a node among the arguments of a global constraint. Parameter: whether it is Boolean."""

    __slots__ = ()

    @property
    def is_boolean(self) -> bool:
        return self.params[0]

    def text(self, args: Sequence[str]) -> str:
        return "…"


class _Truth(_Function, Condition):
    __slots__ = ()


class Graph:
    def __init__(self, sets: Sets) -> None:
        self.builder, self.sets = Builder(attrgetter("index"), let_others_act), sets
        self.domains, self.roles, self.booleans = Ints(), Ints(), Ints()
        self.constants, self.operators, self.stand_ins = PairMap(), {}, {}
        self.classify()

    def constant(self, value: i64) -> i32:
        node: i32 = self.constants.get(value, 0, -1)
        if node < 0:
            node = self.builder.constant(value) if -LIMIT < value < LIMIT else self.number(Const(value))
            self.constants.put(value, 0, node)
        return node

    def unary(self, operator: i32, only: i32) -> i32:
        return self.builder.add(operator, cython.address(only), 1)

    def binary(self, operator: i32, left: i32, right: i32) -> i32:
        pair = cython.declare(i32[2], [left, right])
        return self.builder.add(operator, pair, 2)

    def plus(self, left: i32, right: i32) -> i32:
        pair = cython.declare(i32[2], [left, right])
        weights = cython.declare(i64[2], [1, 1])
        return self.builder.add_sum(pair, weights, 2)

    def shifted(self, node: i32, offset: i64) -> i32:
        if role_of(self, node) == NUMBER:
            return self.constant(self.builder.values.at[node] + offset)
        return self.plus(node, self.constant(offset)) if offset else node

    def member(self, node: i32, values: i32) -> i32:
        return self.unary(self.operator("member", 1, values), node)

    def operator(self, function: str, arity: i64, parameter: i32) -> i32:
        """The parameter is the set of "member", or whether the cells of "element" are Boolean."""
        key = function, arity, parameter
        if key not in self.operators:
            args = (_FILLER,) * arity
            if function == "member":
                prototype = Member(args, self.sets.domain(parameter))
            elif function == "element":
                prototype = Element(args, (arity - 1,), bool(parameter))
            elif function in ("div", "mod"):
                prototype = _FUNCTIONS[function](args, False)
            else:
                prototype = _FUNCTIONS[function](args)
            self.operators[key] = self.builder.operator_like(prototype)
            self.classify()
        return self.operators[key]

    def number(self, expr: Expr) -> i32:
        """The node of an expression over stand-ins."""
        node: i32 = self.builder.number(expr)
        self.classify()
        return node

    def classify(self) -> cython.int:
        """Notes the roles of the new operators."""
        for operator in range(self.roles.size, len(self.builder.prototypes)):
            prototype = self.builder.prototypes[operator]
            is_condition: cython.bint = isinstance(prototype, Condition)
            role: Role = NUMBER if operator == CONSTANT else TOTAL if operator == SUM else OTHER
            push(self.roles, CONDITION if is_condition else _ROLES.get(type(prototype), role))
            push(self.booleans, prototype.is_boolean)
        return 0

    def is_boolean(self, node: i32) -> cython.int:
        if node < 0:
            domain: i32 = self.domains.at[~node]
            return least(self.sets, domain) >= 0 and greatest(self.sets, domain) <= 1
        if role_of(self, node) == NUMBER:
            return 0 <= self.builder.values.at[node] <= 1
        return self.booleans.at[self.builder.operators.at[node]]

    def as_condition(self, node: i32) -> i32:
        """The node is Boolean."""
        role: Role = role_of(self, node)
        return node if role in (UNKNOWN, NUMBER, CONDITION) else self.binary(EQUAL, node, self.constant(1))

    def stand_in(self, node: i32) -> Expr:
        found = self.stand_ins.get(node)
        if found is None:
            role: Role = role_of(self, node)
            if role == UNKNOWN:
                found = Variable(~node, "…", self.sets.domain(self.domains.at[~node]))
            elif role == NUMBER:
                found = Const(self.builder.values.at[node])
            else:
                found = (_Truth if role == CONDITION else _Function)((), prototype_of(self, node).is_boolean)
                self.builder.know(found, node)
            self.stand_ins[node] = found
        return found

    def finish(self, roots: Iterable[int] | None) -> Nodes:
        prototypes: list = self.builder.prototypes
        for operator in range(FIRST_OTHER, len(prototypes)):
            let_others_act()
            each = prototypes[operator]
            if each.args:  # or it would keep its stand-ins alive
                prototypes[operator] = type(each)((_FILLER,) * len(each.args), *each.params)
        return self.builder.finish(roots)
