"""Which values an expression can take: enough to tell whether a declared domain says anything more."""

from hybrid_async.model.arithmetic import Abs, Maximum, Minimum, Power, Product, Quotient, Remainder, Sum
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.domain import BOOLEAN, LIMIT, Domain
from hybrid_async.model.expression import Bounded, Condition, Const, Expr, Variable, bottom_up
from hybrid_async.model.logic import IfThenElse

_MAX_INTERVALS = 1000  # past this, holes are forgotten, so that reading stays linear


class Values:
    """Supersets of expressions' values, never empty. The caller may put smaller ones into `known`."""

    def __init__(self) -> None:
        self.known: dict[Expr, Domain] = {}

    def of(self, expr: Expr) -> Domain:
        if expr in self.known:
            return self.known[expr]
        if isinstance(expr, Condition):
            return BOOLEAN
        if isinstance(expr, Variable):
            return expr.domain
        if isinstance(expr, Const):
            return self.known.setdefault(expr, Domain([(expr.lo, expr.lo)]))
        for node in bottom_up(expr, lambda each: each in self.known or isinstance(each, Condition | Bounded)):
            self.known[node] = values_of(node, [self.of(arg) for arg in node.args])
        return self.known[expr]


def magnitude(domain: Domain) -> int:
    return max(-domain.lo, domain.hi)


def is_within(inner: Domain, outer: Domain) -> bool:
    if len(outer.intervals) == 1:
        return outer.lo <= inner.lo and inner.hi <= outer.hi
    return inner & outer == inner


def values_of(node: Expr, args: list[Domain]) -> Domain:
    """Those of one node, given its arguments'."""
    if isinstance(node, Sum):
        return _sum(node.params[0], args)
    if isinstance(node, IfThenElse):
        return _union(args[1:])
    if isinstance(node, Element):
        shape = node.params[0]
        cells = args[len(shape) :]
        return _union([cell for place, cell in enumerate(cells) if len(shape) > 1 or place in args[0]])
    return Domain([_bounds(node, args)])


def _sum(weights: tuple[int, ...], args: list[Domain]) -> Domain:
    lo = hi = 0
    for weight, arg in zip(weights, args, strict=True):
        lo += weight * (arg.lo if weight > 0 else arg.hi)
        hi += weight * (arg.hi if weight > 0 else arg.lo)
    if weights == (1, 1) and args[1].size == 1 and len(args[0].intervals) <= _MAX_INTERVALS:
        return args[0].shifted(args[1].lo)
    return Domain([(lo, hi)])


def _union(domains: list[Domain]) -> Domain:
    if any(len(each.intervals) > _MAX_INTERVALS for each in domains):
        return Domain((each.lo, each.hi) for each in domains)
    return Domain({interval for each in domains for interval in each.intervals} or [(0, 0)])


def _bounds(node: Expr, args: list[Domain]) -> tuple[int, int]:
    match node, args:
        case Product(), [a, b]:
            corners = [a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi]
            return min(corners), max(corners)
        case Abs(), [a]:
            return max(0, a.lo, -a.hi), magnitude(a)
        case Minimum(), _:
            return min(arg.lo for arg in args), min(arg.hi for arg in args)
        case Maximum(), _:
            return max(arg.lo for arg in args), max(arg.hi for arg in args)
        case Quotient(), [a, b]:
            divisors = [d for d in (b.lo, -1, 1, b.hi) if d and b.lo <= d <= b.hi] or [1]
            ends = [node.evaluate([n, d]) or 0 for n in (a.lo, a.hi) for d in divisors]
            return min(ends), max(ends)
        case Remainder(), [a, b]:
            most = max(magnitude(b) - 1, 0)
            floored = node.params[0]
            return (-most, most) if floored else (max(min(a.lo, 0), -most), min(max(a.hi, 0), most))
        case Power(), [a, b]:
            most = min(max(magnitude(a), 1) ** min(max(b.hi, 0), LIMIT.bit_length()), LIMIT)
            return (0 if a.lo >= 0 or (b.size == 1 and b.lo % 2 == 0) else -most), most
    return 0, len(args)  # every other function counts its arguments, or picks one's place
