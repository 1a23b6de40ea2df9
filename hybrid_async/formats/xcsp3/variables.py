"""<variables>: declarations, and the cells that a reference such as `x[2][0..3]` stands for."""

import math
import re
from collections.abc import Sequence

from hybrid_async.errors import InputError
from hybrid_async.formats.text import parse_integer, quoted
from hybrid_async.formats.xcsp3.tree import Node, located
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Variable
from hybrid_async.model.model import Model

MAX_DIMENSIONS = 32
_NAME = re.compile(r"[^\W\d][\w-]*")
_SYMBOL = re.compile(r"[^\s(){},*%\[\]]+")
_SIZE = re.compile(r"(\[\d+\])+")
_PLACEHOLDER = Domain([(0, 0)])


def parse_value(token: str) -> int:
    if token.lstrip("+-") == "infinity":
        raise InputError("infinite bounds are not supported")
    value = parse_integer(token)
    if abs(value) >= LIMIT:
        raise InputError(f"{value} does not lie strictly inside ±2^62")
    return value


def parse_interval(token: str) -> tuple[int, int]:
    """The ends of `a..b`, or of a single value."""
    first, dots, last = token.partition("..")
    lo, hi = parse_value(first), parse_value(last if dots else first)
    if lo > hi:
        raise InputError(f"the interval {token} is empty")
    return lo, hi


def index_ranges(reference: str, shape: Sequence[int]) -> list[range]:
    """The indices that a reference takes in each dimension."""
    name, bracket, rest = reference.partition("[")
    indices = rest[:-1].split("][") if bracket else []
    if len(indices) != len(shape) or (bracket and not rest.endswith("]")):
        raise InputError(f"{quoted(reference)} must have the form {name}{'[…]' * len(shape)}")
    ranges = []
    for index, size in zip(indices, shape, strict=True):
        lo, hi = parse_interval(index) if index else (0, size - 1)
        if lo < 0 or hi >= size:
            raise InputError(f"{quoted(reference)} is out of range: that index goes from 0 to {size - 1}")
        ranges.append(range(lo, hi + 1))
    return ranges


def _places(reference: str, shape: Sequence[int]) -> list[int]:
    places = [0]
    for indices, size in zip(index_ranges(reference, shape), shape, strict=True):
        places = [place * size + index for place in places for index in indices]
    return places


class Variables:
    """A file's variables. All its symbols share one numbering, so that any two can be compared."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.symbols: dict[str, int] = {}
        self.symbolic: set[int] = set()  # the indices of the symbolic variables
        self._mentioned: set[int] = set()
        self._symbolic_names: list[str] = []
        self._domains: dict[tuple[str, bool], Domain] = {}

    def declare(self, section: Node) -> None:
        section.allow_attributes()
        for node in section.elements():
            if node.tag not in ("var", "array"):
                raise node.misplaced(section)
            try:
                self._declare(node)
            except InputError as error:
                raise located(error, node.line) from None
        self.model._symbols = dict.fromkeys(self._symbolic_names, tuple(self.symbols))

    def shape(self, reference: str) -> tuple[int, ...] | None:
        declaration = self.model._declarations.get(reference.partition("[")[0])
        return None if declaration is None else declaration.shape

    def mention(self, reference: str) -> list[Variable | None]:
        """The cells of a reference to a declared name, with None for those that are undefined."""
        start, shape, _ = self.model._declarations[reference.partition("[")[0]]
        indices = [start + place for place in _places(reference, shape)]
        self._mentioned.update(indices)
        variables, undefined = self.model._variables, self.model._undefined
        return [None if index in undefined else variables[index] for index in indices]

    def fix_unmentioned(self) -> None:
        """A variable that nothing mentions keeps its least value, and so does not multiply the solutions."""
        variables = self.model._variables.added
        for index, variable in enumerate(variables):
            if index not in self._mentioned and variable.lo < variable.hi:
                variables[index] = Variable(index, variable.name, Domain([(variable.lo, variable.lo)]))

    def _declare(self, node: Node) -> None:
        name, kind = node.attributes.get("id", ""), node.attributes.get("type", "integer")
        if not _NAME.fullmatch(name):
            raise InputError(f"<{node.tag}> needs an id of letters, digits and _, not {quoted(name)}")
        if kind not in ("integer", "symbolic"):
            raise InputError(f"variables of type {quoted(kind)} are not supported")
        node.allow_attributes(("type", "size") if node.tag == "array" else ("type",))
        shape = _shape(node) if node.tag == "array" else ()
        self.model._check_room(name, math.prod(shape))
        symbolic = kind == "symbolic"
        if shape and node.children:
            domains = self._mixed_domains(node, shape, symbolic)
        else:
            domains = [self._domain(node.leaf_text(), symbolic)] * math.prod(shape)
        cells = self.model._declare(name, shape, [_PLACEHOLDER if d is None else d for d in domains], True)
        self.model._undefined.update(cell.index for cell, d in zip(cells, domains, strict=True) if d is None)
        if symbolic:
            self._symbolic_names.append(name)
            self.symbolic.update(cell.index for cell in cells)

    def _mixed_domains(self, array: Node, shape: tuple[int, ...], symbolic: bool) -> list[Domain | None]:
        domains: list[Domain | None] = [None] * math.prod(shape)
        others = None
        name = array.attributes.get("as", array.attributes["id"])  # the one that the <domain> elements use
        for node in array.elements():
            if node.tag != "domain":
                raise node.misplaced(array)
            node.allow_attributes(("for",))
            try:
                domain = self._domain(node.leaf_text(), symbolic)
                references = node.attributes.get("for", "").split()
                if references == ["others"] and others is None:
                    others = domain
                    continue
                if not references:
                    raise InputError("<domain> needs the attribute 'for'")
                for reference in references:
                    if reference.partition("[")[0] != name:
                        raise InputError(f"{quoted(reference)} is no part of the array {name}")
                    for place in _places(reference, shape):
                        if domains[place] is not None:
                            raise InputError(f"{quoted(reference)} gives a cell a second domain")
                        domains[place] = domain
            except InputError as error:
                raise located(error, node.line) from None
        return [others if domain is None else domain for domain in domains]

    def _domain(self, text: str, symbolic: bool) -> Domain:
        if (text, symbolic) not in self._domains:
            parse = self._number_symbol if symbolic else parse_interval
            self._domains[text, symbolic] = Domain(map(parse, text.split()))
        return self._domains[text, symbolic]

    def _number_symbol(self, symbol: str) -> tuple[int, int]:
        if not _SYMBOL.fullmatch(symbol) or not symbol.isprintable():
            raise InputError(f"{quoted(symbol)} cannot be a symbol")
        value = self.symbols.setdefault(symbol, len(self.symbols))
        return value, value


def _shape(array: Node) -> tuple[int, ...]:
    size = "".join(array.attributes.get("size", "").split())
    shape = tuple(map(parse_integer, size[1:-1].split("]["))) if _SIZE.fullmatch(size) else ()
    if not shape or 0 in shape:
        raise InputError(f'<array> needs a size such as "[4][5]", not {quoted(size)}')
    if len(shape) > MAX_DIMENSIONS:
        raise InputError(f"the array passes the limit of {MAX_DIMENSIONS} dimensions")
    return shape
