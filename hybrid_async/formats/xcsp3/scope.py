"""Turns the text of an element into items: references, compact lists, expressions, tuples and conditions."""

import re
from collections import ChainMap
from collections.abc import Sequence
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.formats.text import MAX_DEPTH, parse_integer, quoted
from hybrid_async.formats.xcsp3.items import (
    RELATIONS,
    Item,
    Mark,
    Set,
    Symbol,
    Word,
    as_terms,
    defined_terms,
    make_set,
    make_test,
)
from hybrid_async.formats.xcsp3.operators import OPERATORS
from hybrid_async.formats.xcsp3.variables import Variables, parse_interval, parse_value
from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Const, Expr, Variable

MAX_TERMS = 50_000_000  # in a file, once its compact forms, groups and slides are written out

_TESTS = (*RELATIONS, "in", "notin")
_FUNCTIONS = (*OPERATORS, "in", "notin", "set")
_PUNCTUATION = re.compile(r"[(){},]")
_TOKEN = re.compile(rf"\(\s*(?:{'|'.join(_TESTS)})\s*,|[^\s(){{}},]+\(?|[(){{}},]")
_SPACE_BEFORE_OPERANDS = re.compile(rf"\b({'|'.join(_FUNCTIONS)})\s+\(")


class Arguments(NamedTuple):
    """What a template's parameters stand for."""

    items: Sequence[Item] = ()
    named: int = 0  # how many the template takes by number: `%...` is the rest


NO_ARGUMENTS = Arguments()


def tokenize(text: str) -> list[str]:
    """Words, openers such as `add(`, `(`, `{` and `(le,`, and `)` for every closer. Brackets are checked."""
    if not _PUNCTUATION.search(text):
        return text.split()
    tokens: list[str] = []
    closers: list[str] = []
    previous = "("  # for any opener; "," for a comma; ")" for the end of an item
    for token in _TOKEN.findall(_SPACE_BEFORE_OPERANDS.sub(r"\1(", text) if " (" in text else text):
        if token == ",":
            if previous != ")" or not closers:
                raise InputError(f"a comma is out of place in {quoted(text)}")
            previous = ","
        elif token in ")}":
            if previous == "," or not closers or closers.pop() != token:
                raise InputError(f"{token!r} is out of place in {quoted(text)}")
            tokens.append(previous := ")")
        else:
            if previous == ")" and closers:
                raise InputError(f"a comma is missing before {quoted(token)}")
            tokens.append(token)
            previous = "(" if token[-1] in "({," else ")"
            if previous == "(":
                closers.append("}" if token == "{" else ")")
                if len(closers) > MAX_DEPTH:
                    raise InputError(f"brackets are nested past the limit of {MAX_DEPTH:,} levels")
    if closers:
        raise InputError(f"{closers[-1]!r} is missing at the end of {quoted(text)}")
    return tokens


class Scope:
    """The meaning of the words of one file."""

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self._single: dict[str, Item] = {"*": Mark.STAR}
        self._compact: dict[str, list[Item]] = {}
        self._parameters: dict[str, int] = {}
        self._declared = ChainMap[str, Any](variables.symbols, variables.model._declarations.added)
        self._terms_left = MAX_TERMS

    def spend(self, terms: int) -> None:
        """Call before making that many terms: a short text can stand for any number of them."""
        self.check_room(terms)
        self._terms_left -= terms

    def check_room(self, terms: int) -> None:
        if terms > self._terms_left:
            raise InputError(f"written out in full, the model passes the limit of {MAX_TERMS:,} terms")

    def items(self, tokens: Sequence[str], arguments: Arguments = NO_ARGUMENTS) -> list[Item]:
        self.spend(len(tokens))
        single, parameter = self._single.get, self._parameters.get
        items: list[Item] = []
        outer: list[tuple[str, list[Item]]] = []
        for token in tokens:
            if (item := single(token)) is not None:
                items.append(item)
            elif token == ")":
                opener, around = outer.pop()
                around.append(self._close(opener, items))
                items = around
            elif (number := parameter(token)) is not None and arguments.named:
                items.append(arguments.items[number])
            elif token[-1] in "({,":
                outer.append((token, items))
                items = []
            elif token[0] == "%":
                items += self._parameter(token, arguments)
            else:
                items += self._expand(token)
        return items

    def is_symbolic(self, term: Expr) -> bool:
        return type(term) is Symbol or (isinstance(term, Variable) and term.index in self.variables.symbolic)

    def check_kinds(self, user: str, terms: Sequence[Expr], *, symbols: bool) -> None:
        """Symbols have no order and no arithmetic, and equal no number: their numbering must never show."""
        kinds = set(map(self.is_symbolic, terms)) if self.variables.symbols else set()
        if True in kinds and not symbols:
            raise InputError(f"{user} needs integers, not symbols")
        if len(kinds) > 1:
            raise InputError(f"{user} compares symbols with integers")

    def _close(self, opener: str, items: list[Item]) -> Item:
        name = opener[:-1]
        if operator := OPERATORS.get(name):
            terms = defined_terms(items)
            if not operator.least <= len(terms) <= operator.most:
                more = " or more" if operator.most > operator.least else ""
                raise InputError(f"{name}() takes {operator.least}{more} operands, not {len(terms)}")
            if self.variables.symbols:
                self.check_kinds(f"{name}()", terms, symbols=name in ("eq", "ne"))
            return operator.build(terms)
        if opener == "(":
            return tuple(items)
        if opener in ("{", "set("):
            return make_set(items)
        if opener[0] == "(":
            return make_test(name[1:].strip(), items)
        if name in ("in", "notin"):
            return self._membership(name, items)
        raise InputError(f"the operator {quoted(name)} is not supported")

    def _membership(self, name: str, items: list[Item]) -> Expr:
        if len(items) != 2 or not isinstance(items[1], Set):
            raise InputError(f"{name}() takes a term and a set")
        term, members = as_terms(items[:1])[0], items[1]
        integer = [Const(members.integers.lo)] if members.integers else []
        self.check_kinds(f"{name}()", [term, *members.others, *integer], symbols=True)
        return members.holds(term) if name == "in" else members.lacks(term)

    def _parameter(self, token: str, arguments: Arguments) -> Sequence[Item]:
        if arguments is NO_ARGUMENTS:
            raise InputError(f"the parameter {quoted(token)} stands outside a template")
        if token == "%...":
            self.spend(len(arguments.items))
            return arguments.items[arguments.named :]
        if not token[1:].isdigit():
            raise InputError(f"a parameter is %0, %1 and so on, or %..., not {quoted(token)}")
        self._parameters[token] = number = parse_integer(token[1:])
        return [arguments.items[number]]

    def _expand(self, token: str) -> list[Item]:
        items = self._compact.get(token)
        if items is None:
            value, times, count = token.partition("x")
            if times and token[0] in "0123456789+-*" and token not in self.variables.symbols:
                if (repeats := parse_integer(count)) < 0:
                    raise InputError(f"{quoted(token)} repeats a value a negative number of times")
                self.spend(repeats)
                return [Mark.STAR if value == "*" else Const(parse_value(value))] * repeats
            items = self._meaning(token)
            if len(items) == 1:
                self._single[token] = items[0]
                return items
            self._compact[token] = items
        self.spend(len(items))
        return items

    def _meaning(self, token: str) -> list[Item]:
        variables = self.variables
        shape = variables.shape(token)
        if shape == () or (shape and "[" in token):
            cells = variables.mention(token)
            if cells[0] is None and "[]" not in token and ".." not in token:
                raise InputError(f"{token} is undefined: its array gives it no domain")
            return [Mark.UNDEFINED if cell is None else cell for cell in cells]
        if token in variables.symbols:
            return [Symbol(variables.symbols[token])]
        if token[0] in "0123456789+-":
            lo, hi = parse_interval(token)
            return [Set(Domain([(lo, hi)])) if ".." in token else Const(lo)]
        if token in ("false", "true"):
            return [Const(int(token == "true"))]
        return [Word(token, self._declared)]
