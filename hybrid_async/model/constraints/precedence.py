"""precedence(x, v): wherever v[k + 1] occurs in x, v[k] has occurred before."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from hybrid_async.model.arithmetic import maximum
from hybrid_async.model.constraints.arguments import as_values
from hybrid_async.model.expression import Bounded, Condition, Const, Expr, Global, as_sequence
from hybrid_async.model.inputs import as_flag, members
from hybrid_async.model.logic import all_of, any_of


class Precedence(Global, Condition, kind="precedence"):
    """Parameters: the values in order; whether all of them must occur."""

    __slots__ = ()

    def evaluate(self, values: Sequence[int]) -> int:
        chain, covered = self.params
        if covered and not set(chain) <= set(values):
            return 0
        return int(all(a in values[: values.index(b)] for a, b in pairwise(chain) if b in values))

    def decompose(self, args: Sequence[Bounded]) -> Expr:
        chain, covered = self.params
        conditions = [any_of(item == value for item in args) for value in chain] if covered else []
        for earlier, later in pairwise(chain):
            seen: Expr = Const(0)
            for item in args:
                conditions.append((item == later) <= seen)
                seen = maximum(seen, item == earlier)
        return all_of(conditions)


def precedence(items: object, values: Iterable[int], covered: bool = False) -> Expr:
    """Each of the values occurs only after the one before it has. With `covered`, all of them occur."""
    chain = as_values(members(values, "the values of precedence()"), "a value of precedence()")
    return Precedence(as_sequence(items), chain, as_flag(covered, "covered"))
