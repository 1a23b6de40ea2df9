"""Reads FlatZinc's items into a `Program`."""

import math
import re
from itertools import zip_longest
from typing import Any

import numpy as np

from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.arguments import NO_FLOATS, checked
from hybrid_async.formats.flatzinc.catalogue import builtin_named
from hybrid_async.formats.flatzinc.program import (
    PARTS,
    FlatConstraint,
    FlatVariable,
    FlatZincError,
    Output,
    Program,
    Search,
)
from hybrid_async.formats.flatzinc.syntax import Call, Terms, cell, is_name, items
from hybrid_async.formats.text import quoted
from hybrid_async.model.domain import Domain
from hybrid_async.model.model import MAX_CONSTRAINTS, MAX_VARIABLES

MAX_DIMENSIONS = 32  # numpy's limit, in its older releases
_BOOLEAN = Domain([(0, 1)])
_PREDICATE = re.compile(r"predicate\s++\w++\s*+\([^()]*+\)\s*+")
_COMMENT = re.compile(r"%.*")
_GOALS = ("satisfy", "minimize", "maximize")


def parse(text: str) -> Program:
    parser = _Parser()
    for parser.offset, item, end in items(text):
        try:
            if end != ";":
                raise InputError(
                    "a quotation mark is never closed" if end else "this item lacks its final ';'"
                )
            parser.read(item)
        except InputError as error:
            raise FlatZincError(parser.offset, error) from None
    if not parser.finished:
        raise FlatZincError(len(text.rstrip()), "the solve item is missing")
    return parser.program


class _Parser:
    def __init__(self) -> None:
        self.program = Program()
        self.offset = 0
        self.finished = False
        self._terms = Terms()
        self._ranges: dict[range, Domain] = {}

    def read(self, item: str) -> None:
        if self.finished:
            raise InputError("the solve item must be the last, and a model has only one")
        if item.startswith("predicate") and _PREDICATE.fullmatch(_COMMENT.sub("", item)):
            return  # a name is judged where a constraint uses it
        terms = self._terms.of(item)
        # A numpy array has no truth value to compare by, so words are told from other terms first.
        words = [term if type(term) is str else None for term in terms]
        match words:
            case ["constraint", None, *_] if type(terms[1]) is Call:
                self._constraint(terms[1], _annotations(terms[2:]))
            case ["solve", *_] if goals := [place for place, word in enumerate(words) if word in _GOALS]:
                self._solve(_annotations(terms[1 : goals[0]]), terms[goals[0]], terms[goals[0] + 1 :])
            case _ if ":" in words[:-1] and is_name(words[words.index(":") + 1]):
                colon, equals = words.index(":"), words.index("=") if "=" in words else len(words)
                value = self._value(terms[equals + 1 :]) if equals < len(words) else None
                self._declare(terms[:colon], terms[colon + 1], _annotations(terms[colon + 2 : equals]), value)
            case _:
                raise InputError(
                    f"expected a declaration, a constraint or the solve item, not {quoted(item)}"
                )

    def _value(self, terms: list[Any]) -> Any:
        match terms:
            case [str(name)]:
                return self._terms.atom(name)
            case [str(name), index] if not isinstance(index, str):
                return cell(self._terms.atom(name), index)
            case [term]:
                return term
        raise InputError("expected one value, then ';'")

    def _constraint(self, call: Call, annotations: dict[str, list[Any]]) -> None:
        if len(self.program.constraints) >= MAX_CONSTRAINTS:
            raise InputError(f"the model passes the limit of {MAX_CONSTRAINTS:,} constraints")
        if call.name == PARTS and len(call.args) == 3:
            number, integers, booleans = map(checked, "iVB", call.args)
            self.program.parts[number] = integers, booleans
            return
        builtin = builtin_named(call.name, len(call.args))
        try:
            args = list(map(checked, builtin.signature, call.args))
        except InputError as error:
            raise InputError(f"in {call.name}: {error}") from None
        claimed = annotations.get("defines_var")
        defines = claimed[0] if claimed and type(claimed[0]) is FlatVariable else None
        self.program.constraints.append(FlatConstraint(builtin, args, defines, self.offset))

    def _declare(self, kind: list[Any], name: str, annotations: dict[str, list[Any]], value: Any) -> None:
        if name in self._terms.values:
            raise InputError(f"{quoted(name)} is declared twice")
        length = None
        match kind:
            case [str("array"), [range(start=1, stop=stop)], str("of"), *kind]:
                length = max(stop - 1, 0)
                if value is not None and not (isinstance(value, list | np.ndarray) and len(value) == length):
                    raise InputError(f"{quoted(name)} must be given an array of length {length}")
        match kind:
            case [str("var"), *kind]:
                value = self._variables(kind, name, length, annotations, value)
            case [str("int" | "bool" | "float" | "set"), *_] if value is None:
                raise InputError(f"the parameter {quoted(name)} has no value")
            case [str("int" | "bool") | range() | Domain()] if value is not None:
                checked("i" if length is None else "T", value)
            case [str("set"), str("of"), str("int") | range() | Domain()]:
                value = checked("s" if length is None else "S", value)
            case [str("float") | float()] | [str("set"), str("of"), str("float")]:
                value = 0.0
            case _:
                raise InputError(f"the type of {quoted(name)} is not one of FlatZinc's")
        self._terms.values[name] = value

    def _domain(self, kind: list[Any], name: str) -> Domain | None:
        match kind:
            case [range() as values]:
                if values not in self._ranges:
                    self._ranges[values] = Domain.of(values)
                return self._ranges[values]
            case [str("bool")]:
                return _BOOLEAN
            case [str("int")]:
                return None
            case [Domain() as domain]:
                return domain
            case [str("float") | float()]:
                raise InputError(f"{quoted(name)} is a float variable, and {NO_FLOATS}")
            case [str("set"), str("of"), _]:
                raise InputError(
                    f"{quoted(name)} is a set variable, which is not supported in FlatZinc. Give the "
                    "MiniZinc model instead: the solver's library turns sets into Booleans"
                )
        raise InputError(f"the type of {quoted(name)} is not one of FlatZinc's")

    def _variables(
        self, kind: list[Any], name: str, length: int | None, annotations: dict[str, list[Any]], value: Any
    ) -> Any:
        domain = None if length == 0 else self._domain(kind, name)  # an empty array may be of any type
        boolean = domain is _BOOLEAN
        cells: list[Any]
        if value is None:
            if len(self.program.variables) + (1 if length is None else length) > MAX_VARIABLES:
                raise InputError(
                    f"{quoted(name)} takes the model past the limit of {MAX_VARIABLES:,} variables"
                )
            names = [name] if length is None else [f"{name}[{place + 1}]" for place in range(length)]
            introduced = "var_is_introduced" in annotations or "is_defined_var" in annotations
            cells = [FlatVariable(each, domain, boolean, introduced, self.offset) for each in names]
            self.program.variables += cells
        else:
            cells = checked("B" if boolean else "V", [value] if length is None else value)
            if domain is not None and not boolean:
                self._restrict(cells, domain)
        if ("output_var" if length is None else "output_array") in annotations:
            index_sets = () if length is None else _index_sets(annotations["output_array"], length)
            shape = tuple(map(len, index_sets))
            self.program.outputs.append(Output(name, index_sets, boolean, cells, self.offset, name, shape))
        return cells[0] if length is None else cells

    def _restrict(self, cells: list[FlatVariable | int], domain: Domain) -> None:
        for each in cells:
            if isinstance(each, FlatVariable):
                each.domain = domain if each.domain is None else each.domain & domain
            elif each not in domain:
                self.program.contradictory = True

    def _solve(self, annotations: dict[str, list[Any]], goal: str, objective: list[Any]) -> None:
        self.finished = True
        if goal != "satisfy":
            self.program.objective = checked("v", self._value(objective))
            self.program.maximize = goal == "maximize"
        elif objective:
            raise InputError("expected ';' after 'satisfy'")
        waiting = list(reversed(annotations.get("seq_search", [])))
        while waiting:
            match waiting.pop():
                case Call("seq_search", [list(parts)]):
                    waiting += reversed(parts)
                case Call("int_search" | "bool_search", [cells, Call(variable_rule), Call(value_rule), *_]):
                    variables = [each for each in checked("V", cells) if isinstance(each, FlatVariable)]
                    self.program.searches.append(Search(variables, variable_rule, value_rule))


def _annotations(terms: list[Any]) -> dict[str, list[Any]]:
    """Arguments by annotation. Searches may repeat, so they are gathered whole, under `seq_search`."""
    found: dict[str, list[Any]] = {}
    for marker, term in zip_longest(terms[::2], terms[1::2]):
        named = type(term) is str and (is_name(term) or term[0] == '"')
        if type(marker) is not str or marker != "::" or not (named or type(term) is Call):
            raise InputError("expected ';', or '::' and an annotation")
        if named:
            found.setdefault(term, [])
        elif term.name.endswith("_search"):
            found.setdefault("seq_search", []).append(term)
        else:
            found[term.name] = term.args
    return found


def _index_sets(args: list[Any], length: int) -> tuple[range, ...]:
    match args:
        case [list(sets)] if 0 < len(sets) <= MAX_DIMENSIONS:
            ranges = tuple(range(1, 1) if isinstance(each, Domain) and not each else each for each in sets)
            if all(isinstance(each, range) and each.stop - each.start <= MAX_VARIABLES for each in ranges):
                sizes = list(map(len, ranges))
                if math.prod(sizes) == length and math.prod(filter(None, sizes)) <= MAX_VARIABLES:
                    return ranges
    raise InputError(f"output_array needs a list of ranges that cover the array's {length} cells")
