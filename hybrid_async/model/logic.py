"""Comparisons, membership and the logical connectives."""

from collections.abc import Sequence

from hybrid_async.model.expression import (
    RELATIONS,
    Condition,
    Expr,
    Operand,
    as_condition,
    as_expr,
    bracketed,
)
from hybrid_async.model.inputs import leaves


class Comparison(Condition, kind="comparison"):
    """Parameter: a key of `RELATIONS`."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(RELATIONS[self.params[0]](*values))

    def text(self, args: Sequence[str]) -> str:
        sides = (
            bracketed(s) if isinstance(a, Condition) else s for a, s in zip(self.args, args, strict=True)
        )
        return f" {self.params[0]} ".join(sides)


class Member(Condition, kind="member"):
    """Parameter: a `Domain`."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(values[0] in self.params[0])

    def text(self, args: Sequence[str]) -> str:
        return f"{args[0]} in {self.params[0]}"


class Not(Condition, kind="not"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return 1 - values[0]

    def text(self, args: Sequence[str]) -> str:
        return f"~{bracketed(args[0])}"


class And(Condition, kind="and"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(all(values))

    def text(self, args: Sequence[str]) -> str:
        return " & ".join(map(bracketed, args)) or "true"


class Or(Condition, kind="or"):
    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return int(any(values))

    def text(self, args: Sequence[str]) -> str:
        return " | ".join(map(bracketed, args)) or "false"


class Xor(Condition, kind="xor"):
    """An odd number of the arguments hold."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        return sum(values) % 2

    def text(self, args: Sequence[str]) -> str:
        return " ^ ".join(map(bracketed, args)) or "false"


class IfThenElse(Expr, kind="if_then_else"):
    """Only the chosen branch has to be defined."""

    __slots__ = ()

    @property
    def is_boolean(self) -> bool:
        return bool(self.params[0])

    def evaluate(self, values: Sequence[int]) -> int | None:
        return self.evaluate_partial(values)

    def evaluate_partial(self, values: Sequence[int | None]) -> int | None:
        return values[1] if values[0] else values[2]


def all_of(*conditions: object) -> Expr:
    """Every condition holds."""
    return And(tuple(map(as_condition, leaves(conditions))))


def any_of(*conditions: object) -> Expr:
    """At least one condition holds."""
    return Or(tuple(map(as_condition, leaves(conditions))))


def odd_number_of(*conditions: object) -> Expr:
    return Xor(tuple(map(as_condition, leaves(conditions))))


def if_then_else(condition: Operand, then: Operand, otherwise: Operand) -> Expr:
    """`then` where the condition holds, and `otherwise` elsewhere."""
    branches = as_expr(then), as_expr(otherwise)
    return IfThenElse((as_condition(condition), *branches), all(branch.is_boolean for branch in branches))
