"""The variables that `minizinc --output-mode json` gives, whatever their types.

FlatZinc holds only integers and Booleans, under made-up names. So a generated file takes each variable apart,
in MiniZinc's own language, and passes the parts to a predicate that only this reader knows. `_streams` writes
the parts, and `_Reader` puts them together again in the same order.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any, TypeAlias

from hybrid_async.formats.flatzinc.output import Output
from hybrid_async.formats.flatzinc.program import PARTS, Program
from hybrid_async.model.forms import COMPUTED, Form
from hybrid_async.model.words import INTRODUCED

# As MiniZinc describes it: "type", and perhaps "dim", "set", "optional" and "field_types".
Type: TypeAlias = Mapping[str, Any]

MOST_DIMENSIONS = 6  # that MiniZinc has index_set functions for


class Interface:
    def __init__(
        self, described: Mapping[str, Any], output_only: Collection[str], quoted: Collection[str]
    ) -> None:
        self._types: dict[str, Type] = described.get("output", {})
        self._has_output_item = described.get("has_output_item", True)
        self._output_only, self._quoted = output_only, quoted
        self.computed = {
            name: self.spelt(name)
            for name, kind in self._types.items()
            if name in output_only or not _is_discrete(kind)
        }

    @property
    def needs_flat_outputs(self) -> bool:
        """Whether a value is computed from variables that may not be shown themselves."""
        return any(name in self._output_only for name in self.computed)

    def source(self) -> str:
        lines = [
            f"predicate {PARTS}(int: number, array[int] of var int: ints, array[int] of var bool: bools);"
        ]
        for number, (name, kind) in enumerate(self._types.items()):
            if name not in self.computed:
                if kind.get("dim", 0) <= MOST_DIMENSIONS:
                    ints, bools = map(_joined, self._streams(kind, self.spelt(name), 0))
                    lines.append(f"constraint {PARTS}({number}, {ints}, {bools});")
            elif self._has_output_item:  # this prints nothing, but keeps the declaration in the .ozn file
                text = f"showJSON({self.computed[name]})"
                lines.append(f'output [if string_length({text}) < 0 then "?" else "" endif];')
        return "\n".join(lines)

    def outputs(self, flat: list[Output], program: Program) -> list[Output]:
        """What a solution shows; then, hidden, whatever else the output item needs."""
        shown: dict[str, Output] = {}
        hidden = []
        for output in flat:
            named = self._has_output_item and not output.label.startswith(INTRODUCED)
            if named or output.label in self._types:
                shown[output.label] = output
            else:
                hidden.append(output._replace(shown=False))
        for number, (name, kind) in enumerate(self._types.items()):
            if name in self.computed:
                shown[name] = Output(name, (), False, [], 0, name, (0,), form=COMPUTED)
            elif name not in shown and number in program.parts:
                shown[name] = _Reader(*program.parts[number]).output(name, kind)
        return [*shown.values(), *hidden]

    def spelt(self, name: str) -> str:
        return name if re.fullmatch(r"\w+", name) and name not in self._quoted else f"'{name}'"

    def _streams(self, kind: Type, value: str, depth: int) -> tuple[list[str], list[str]]:
        """Arrays of integers, sizes among them, and arrays of Booleans."""
        each = f"hybrid_async_{depth}"
        if dimensions := kind.get("dim"):
            sizes = ", ".join(f"card({each})" for each in index_sets(value, dimensions))
            ints, bools = (
                [f"[{each}_part | {each} in array1d({value}), {each}_part in {_joined(parts)}]"]
                if parts
                else []
                for parts in self._streams({**kind, "dim": 0}, each, depth + 1)
            )
            return [f"[{sizes}]", *ints], bools
        if kind.get("set"):
            possible = f"{each} in ub({value})"
            ints = [f"[card(ub({value}))]", f"[{each} + 0 | {possible}]"]
            return ints, [f"[{each} in {value} | {possible}]"]
        if fields := _fields(kind):
            parts = [
                self._streams(field, f"{value}.{self.spelt(name)}", depth) for name, field in fields.items()
            ]
            return [text for part in parts for text in part[0]], [text for part in parts for text in part[1]]
        # What an absent variable hides must not tell two solutions apart.
        if kind.get("optional") and kind["type"] == "bool":
            return [], [f"[occurs({value}), if occurs({value}) then deopt({value}) else false endif]"]
        if kind.get("optional"):
            return [f"[if occurs({value}) then deopt({value}) else 0 endif]"], [f"[occurs({value})]"]
        return ([], [f"[{value}]"]) if kind["type"] == "bool" else ([f"[{value}]"], [])


class _Reader:
    def __init__(self, ints: list[Any], bools: list[Any]) -> None:
        self._ints, self._bools = iter(ints), iter(bools)
        self._cells: list[int] = []  # terms

    def output(self, name: str, kind: Type) -> Output:
        if kind.get("set") or kind.get("optional") or _fields(kind):
            form = self._form(kind)
            return Output(name, (), False, self._cells, 0, name, (len(self._cells),), form=form)
        shape = self._sizes(kind)
        stream = self._bools if kind["type"] == "bool" else self._ints
        return Output(name, (), False, [next(stream) for _ in range(math.prod(shape))], 0, name, shape)

    def _sizes(self, kind: Type) -> tuple[int, ...]:
        return tuple(next(self._ints) for _ in range(kind.get("dim", 0)))

    def _form(self, kind: Type) -> Form:
        if shape := self._sizes(kind):
            return self._array({**kind, "dim": 0}, shape)
        if kind.get("set"):
            possible = [next(self._ints) for _ in range(next(self._ints))]
            self._cells += [next(self._bools) for _ in possible]
            return ["set", possible]
        if fields := _fields(kind):
            forms = {name: self._form(field) for name, field in fields.items()}
            return ["record", forms] if kind["type"] == "record" else ["list", list(forms.values())]
        stream: Iterator[Any] = self._bools if kind["type"] == "bool" else self._ints
        if kind.get("optional"):
            self._cells.append(next(self._bools))
        self._cells.append(next(stream))
        return ["optional"] if kind.get("optional") else "int"

    def _array(self, cell: Type, shape: tuple[int, ...]) -> Form:
        if not shape:
            return self._form(cell)
        return ["list", [self._array(cell, shape[1:]) for _ in range(shape[0])]]


def index_sets(array: str, dimensions: int) -> list[str]:
    if dimensions == 1:
        return [f"index_set({array})"]
    return [f"index_set_{axis + 1}of{dimensions}({array})" for axis in range(dimensions)]


def _fields(kind: Type) -> dict[str, Type]:
    """A record's by name, or a tuple's by number."""
    fields = kind.get("field_types", {})
    return {str(place): each for place, each in enumerate(fields, 1)} if isinstance(fields, list) else fields


def _is_discrete(kind: Type) -> bool:
    if fields := _fields(kind):
        return all(map(_is_discrete, fields.values()))
    return bool(kind["type"] == "int" or (kind["type"] == "bool" and not kind.get("set")))


def _joined(arrays: list[str]) -> str:
    return " ++ ".join(arrays) or "[]"
