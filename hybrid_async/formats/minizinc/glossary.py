"""A model's index sets and enums, which FlatZinc forgets. A generated file traces them as the model is flattened."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from hybrid_async.formats.minizinc.interface import MOST_DIMENSIONS, Type, index_sets
from hybrid_async.formats.minizinc.messages import messages
from hybrid_async.model.words import Axis, Vocabulary

MOST_NAMES = 10_000  # of one enum; a larger one stays numbers
_LINE = re.compile(r"^hybrid-async-words\t(\d+)\t(.*)$", re.MULTILINE)


class Glossary:
    def __init__(self, types: Mapping[str, Type], spelt: Callable[[str], str]) -> None:
        """`types` are those of the arrays and variables that want words, as `--model-types-only` gives them."""
        self._types = {name: kind for name, kind in types.items() if kind.get("dim", 0) <= MOST_DIMENSIONS}
        self._spelt = spelt
        used = (
            each for kind in self._types.values() for each in (*kind.get("dims", ()), kind.get("enum_type"))
        )
        self._enums = [each for each in dict.fromkeys(used) if each and each != "int"]

    def source(self) -> str:
        return "\n".join(
            f'constraint trace("\\nhybrid-async-words\\t{number}\\t" ++ join("\\t", {items}) ++ "\\n");'
            for number, items in enumerate(self._questions())
        )

    def vocabularies(self, printed: str) -> dict[str, Vocabulary]:
        """From all that MiniZinc printed. Whatever is missing there keeps its numbers."""
        traces = [each.get("message") for each in messages(printed, "trace")]
        text = "\n".join([printed, *(each for each in traces if isinstance(each, str))])
        answers: dict[int, list[str]] = {
            int(number): line.split("\t") if line else [] for number, line in _LINE.findall(text)
        }
        # An anonymous enum's members print as calls, which say less than their numbers.
        enums = {
            enum: tuple(each.strip("'") for each in names)
            for number, enum in enumerate(self._enums)
            if (names := answers.get(number)) and not names[0].startswith("to_enum(")
        }
        found = {}
        for number, (name, kind) in enumerate(self._types.items(), len(self._enums)):
            if number in answers:
                firsts = map(int, answers[number])
                axes = tuple(_axis(*each, enums) for each in zip(firsts, _dimensions(kind), strict=False))
                found[name] = Vocabulary(axes, dict(enumerate(enums.get(kind.get("enum_type", ""), ()), 1)))
        return found

    def _questions(self) -> Iterator[str]:
        for enum in (each if each.startswith("'") else self._spelt(each) for each in self._enums):
            yield f"[show(hybrid_async_0) | hybrid_async_0 in {enum} where card({enum}) <= {MOST_NAMES}]"
        for name, kind in self._types.items():
            sets = index_sets(self._spelt(name), kind.get("dim", 0))
            firsts = ", ".join(
                f'if card({each}) = 0 then "1" else show(min({each}) + 0) endif' for each in sets
            )
            yield f"[{firsts}]" if sets else '[""]'


def _dimensions(kind: Type) -> Any:
    return kind.get("dims") or ["int"] * kind.get("dim", 0)


def _axis(first: int, enum: str, enums: Mapping[str, tuple[str, ...]]) -> Axis:
    return enums[enum][first - 1 :] if enum in enums else first
