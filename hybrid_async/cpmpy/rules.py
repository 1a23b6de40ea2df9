"""What each of CPMpy's operators, global constraints and global functions is here, by its CPMpy name.

A rule takes CPMpy's expression and then its arguments, already translated. It need only be right where they are
defined: `partial.py` says where that is. The meaning to match is that of the expression's `value()`.
"""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from cpmpy.expressions.utils import is_star

from hybrid_async import (
    Expr,
    all_different,
    all_equal,
    all_of,
    any_of,
    circuit,
    count,
    cumulative,
    element,
    global_cardinality,
    if_then_else,
    inverse,
    lex,
    maximum,
    minimum,
    n_values,
    no_overlap,
    ordered,
    precedence,
    regular,
    table,
    total,
)
from hybrid_async.cpmpy.partial import Item, as_expr, bounds

Items = Sequence[Item]


def _not(condition: Item) -> Item:
    return ~condition if isinstance(condition, Expr) else 1 - condition


def _is_negative(source: Any, item: Item) -> Item:
    lo, hi = bounds(source)
    return 0 if lo >= 0 else 1 if hi < 0 else item < 0


def _negated_if(condition: Item, item: Item) -> Item:
    if isinstance(condition, Expr):
        return if_then_else(condition, -item, item)
    return -item if condition else item


def _magnitude(item: Item, is_negative: Item) -> Expr:
    return abs(as_expr(item)) if isinstance(is_negative, Expr) else as_expr(_negated_if(is_negative, item))


def _quotient(source: Any, a: Item, b: Item) -> Item:
    """CPMpy rounds toward zero and `//` rounds down, so only magnitudes are divided."""
    a_negative, b_negative = map(_is_negative, source.args, (a, b))
    return _negated_if(a_negative != b_negative, _magnitude(a, a_negative) // _magnitude(b, b_negative))


def _remainder(source: Any, a: Item, b: Item) -> Item:
    a_negative, b_negative = map(_is_negative, source.args, (a, b))
    return _negated_if(a_negative, _magnitude(a, a_negative) % _magnitude(b, b_negative))


def _short_table(_: Any, items: Items, rows: Any) -> Expr:
    return table(items, [[None if is_star(cell) else int(cell) for cell in row] for row in rows])


def _regular(source: Any, items: Items, _: Any, start: Any, finals: Any) -> Expr:
    return regular(items, [(*key, target) for key, target in source.trans_dict.items()], start, finals)


def _mdd(source: Any, items: Items) -> Expr:
    """Not `mdd()`, which refuses the dead ends and the unreachable nodes that CPMpy allows."""
    arcs = [(node, *arc) for node, leaving in source.mapping.items() for arc in leaving.items()]
    return regular(items, arcs, source.root_node, [target for _, _, target in arcs])


def _with_ends(constraint: Expr, tasks: Sequence[Items], present: Items | None) -> Expr:
    """`tasks` holds the starts, the durations and perhaps the ends."""
    if len(tasks) == 2:
        return constraint
    ends = [start + duration == end for start, duration, end in zip(*tasks, strict=True)]
    if present is not None:
        ends = [any_of(_not(flag), end) for flag, end in zip(present, ends, strict=True)]
    return all_of(constraint, ends)


def _no_overlap(_: Any, *tasks: Items, present: Items | None = None) -> Expr:
    return _with_ends(no_overlap(tasks[0], tasks[1], present=present), tasks, present)


def _cumulative(_: Any, *args: Any, present: Items | None = None) -> Expr:
    *tasks, demands, capacity = args
    return _with_ends(cumulative(tasks[0], tasks[1], demands, capacity, present=present), tasks, present)


def _plainly(function: Callable[..., Item]) -> Callable[..., Item]:
    return lambda _, *args: function(*args)


RULES: dict[str, Callable[..., Item]] = {
    "==": _plainly(operator.eq),
    "!=": _plainly(operator.ne),
    "<": _plainly(operator.lt),
    "<=": _plainly(operator.le),
    ">": _plainly(operator.gt),
    ">=": _plainly(operator.ge),
    "and": _plainly(all_of),
    "or": _plainly(any_of),
    "not": _plainly(_not),
    "->": lambda _, a, b: any_of(_not(a), b),
    "xor": lambda _, *conditions: reduce(operator.xor, conditions or [0]),
    "ite": lambda _, test, then, otherwise: all_of(any_of(_not(test), then), any_of(test, otherwise)),
    "sum": lambda _, *items: total(items),
    "wsum": lambda _, weights, items: total(items, weights),
    "sub": _plainly(operator.sub),
    "-": _plainly(operator.neg),
    "mul": _plainly(operator.mul),
    "div": _quotient,
    "mod": _remainder,
    "pow": _plainly(operator.pow),
    "abs": _plainly(abs),
    "min": _plainly(minimum),
    "max": _plainly(maximum),
    "element": _plainly(element),
    "nd_element": lambda _, items, *indices: element(items, indices),
    "count": _plainly(count),
    "among": lambda _, items, values: total([as_expr(item).is_in(values) for item in items]),
    "nvalue": lambda _, *items: n_values(items),
    "nvalue_except": lambda _, items, value: n_values(items, [value]),
    "alldifferent": _plainly(all_different),
    "alldifferent_except_0": lambda _, items, values: all_different(items, except_values=values),
    "alldifferent_except_n": lambda _, items, values: all_different(items, except_values=values),
    "allequal": _plainly(all_equal),
    "allequal_except_n": lambda _, items, values: n_values(items, values) <= 1,
    "gcc": lambda source, *args: global_cardinality(*args, closed=bool(source.closed)),
    "indomain": lambda _, item, values: as_expr(item).is_in(values),
    "table": _plainly(table),
    "short_table": _short_table,
    "negative_table": lambda _, items, rows: table(items, rows, forbidden=True),
    "regular": _regular,
    "mdd": _mdd,
    "circuit": lambda _, *successors: circuit(successors),
    "inverse": _plainly(inverse),
    "increasing": lambda _, *items: ordered(items, "<="),
    "decreasing": lambda _, *items: ordered(items, ">="),
    "strictly_increasing": lambda _, *items: ordered(items, "<"),
    "strictly_decreasing": lambda _, *items: ordered(items, ">"),
    "lex_less": lambda _, *rows: lex(rows, "<"),
    "lex_lesseq": lambda _, *rows: lex(rows, "<="),
    "lex_chain_less": lambda _, *rows: lex(rows, "<"),
    "lex_chain_lesseq": lambda _, *rows: lex(rows, "<="),
    "precedence": _plainly(precedence),
    "no_overlap": _no_overlap,
    "no_overlap_optional": lambda source, *args: _no_overlap(source, *args[:-1], present=args[-1]),
    "cumulative": _cumulative,
    "cumulative_optional": lambda source, *args: _cumulative(source, *args[:-1], present=args[-1]),
}
