"""A FlatZinc file as plain data, before it becomes a model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hybrid_async.model.domain import Domain
from hybrid_async.model.expression import Expr
from hybrid_async.model.forms import Form

PARTS = "hybrid_async_parts"  # no constraint: it carries the parts of a MiniZinc variable


@dataclass(slots=True, eq=False)
class FlatVariable:
    name: str
    domain: Domain | None  # None for `var int`
    boolean: bool
    introduced: bool  # by the flattening, not by the author
    offset: int  # of its declaration in the text


class Builtin(NamedTuple):
    """What a constraint's name means. A relation builds a condition; a function, the value of one argument.

    The signature has a letter an argument: `v` an integer variable, `b` a Boolean one, `i` an integer,
    `s` a set; the same in upper case for an array of them; `T` for integers that go into a numpy array.
    """

    signature: str
    build: Callable[..., Expr]
    result: int | None = None  # the place of a function's result, which `build` does not get


class FlatConstraint(NamedTuple):
    builtin: Builtin
    args: list[Any]
    defines: FlatVariable | None  # as its annotation claims
    offset: int

    @property
    def result(self) -> Any:
        return None if self.builtin.result is None else self.args[self.builtin.result]

    def arguments(self, expr: Callable[[Any], Expr], *, with_result: bool = True) -> list[Any]:
        """With `expr` applied wherever a variable may stand."""
        skipped = None if with_result else self.builtin.result
        return [
            expr(arg) if letter in "vb" else list(map(expr, arg)) if letter in "VB" else arg
            for place, (letter, arg) in enumerate(zip(self.builtin.signature, self.args, strict=True))
            if place != skipped
        ]

    def inputs(self) -> Iterator[FlatVariable]:
        """The variables among the arguments other than the result."""
        for place, (letter, arg) in enumerate(zip(self.builtin.signature, self.args, strict=True)):
            if letter in "VB":
                yield from [item for item in arg if type(item) is FlatVariable]
            elif type(arg) is FlatVariable and place != self.builtin.result:
                yield arg


class Output(NamedTuple):
    name: str
    index_sets: tuple[range, ...]  # none for a single variable
    boolean: bool
    cells: list[FlatVariable | int]
    offset: int
    label: str  # the name and the shape in the model's solutions
    shape: tuple[int, ...]
    shown: bool = True  # False if only a MiniZinc model's output item needs it
    form: Form = None


class Search(NamedTuple):
    variables: list[FlatVariable]
    variable_rule: str
    value_rule: str


@dataclass
class Program:
    variables: list[FlatVariable] = field(default_factory=list)
    constraints: list[FlatConstraint] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    searches: list[Search] = field(default_factory=list)
    parts: dict[int, tuple[list[Any], list[Any]]] = field(default_factory=dict)  # integers, and Booleans
    objective: FlatVariable | int | None = None
    maximize: bool = False
    contradictory: bool = False  # a declaration alone leaves no solution


class FlatZincError(Exception):
    """A fault at an offset in the text. The reader turns it into an `InputError` with the file and line."""

    def __init__(self, offset: int, cause: object) -> None:
        super().__init__(cause)
        self.offset = offset
