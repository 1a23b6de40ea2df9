"""A model's output item, as MiniZinc compiles it to a `.ozn` file."""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory
from typing import Any

from hybrid_async.formats.flatzinc.output import SEPARATOR, FlatModel, Output
from hybrid_async.formats.minizinc.messages import failure, messages, pass_on
from hybrid_async.formats.minizinc.program import run
from hybrid_async.model.forms import Members

_RENAMING = re.compile(
    r"^(?:array \[.*\] of )?(?:int|bool): (\w+) = (?:array\dd\(([-\d.,]*),)?(X_INTRODUCED_\d+_)(?(2)\));$",
    re.MULTILINE,
)
_OUTPUT = re.compile(r"^output\b.*$", re.MULTILINE)
_CHECKER = re.compile(r"^string: _mzn_solution_checker\b.*$", re.MULTILINE)


class MiniZincModel(FlatModel):
    def __init__(
        self,
        name: str,
        outputs: Sequence[Output],
        output_item: str,
        computed: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(name, outputs)
        self._output_item = output_item
        self._computed = dict(
            computed or {}
        )  # the values that only MiniZinc can work out, and their spellings

    def printed(self, solutions: Sequence[Mapping[str, Any]]) -> list[str]:
        """Each solution's text, by the model's own output item."""
        return _texts(_CHECKER.sub("", self._output_item), list(map(self.assignments, solutions)), "solution")

    def checked(self, solutions: Sequence[Mapping[str, Any]]) -> list[str]:
        """Each solution's report, by the checker that was given with the model. Without one they are empty."""
        if not _CHECKER.search(self._output_item):
            return [""] * len(solutions)
        return _texts(self._output_item, list(map(self.assignments, solutions)), "checker")

    def tell_apart_by_flat_outputs(self) -> None:
        needed = (index for output in self._outputs for index in self._places(output))
        self._projection = sorted({*self._distinct_over(), *needed})

    def _composed(self, name: str, points: Sequence[Sequence[int]]) -> list[Any]:
        if name not in self._computed:
            return super()._composed(name, points)
        declarations = _OUTPUT.sub("", _CHECKER.sub("", self._output_item))
        item = f"{declarations}\noutput [showJSON({self._computed[name]})];"
        finished = _replay(item, map(self._lines_at, points))
        texts = finished.stdout.split(f"\n{SEPARATOR}\n")[:-1]
        if finished.returncode or len(texts) != len(points):
            raise failure(finished, f"the value of {name!r}", {})
        return [_in_our_form(json.loads(text, strict=False)) for text in texts]


def _replay(output_item: str, solutions: Iterable[list[str]], *flags: str) -> CompletedProcess[str]:
    stream = "".join(f"{line}\n" for lines in solutions for line in lines)
    with TemporaryDirectory(prefix="hybrid-async-") as folder:
        path = Path(folder, "output.ozn")
        path.write_text(output_item, encoding="utf-8")
        finished = run([*flags, "--non-unique", "--ozn-file", path], stream)
    pass_on(finished, {})
    return finished


def _texts(output_item: str, solutions: list[list[str]], kind: str) -> list[str]:
    finished = _replay(output_item, solutions, "--json-stream")
    sections = [each.get("output", {}) for each in messages(finished.stdout, kind)]
    texts = [each.get("raw", each.get("dzn", "")) for each in sections]  # "dzn" if there is no output item
    if finished.returncode or len(texts) != len(solutions):
        raise failure(finished, "the checker" if kind == "checker" else "the model's output item", {})
    return texts


def _in_our_form(value: Any) -> Any:
    match value:
        case bool():
            return int(value)
        case list():
            return list(map(_in_our_form, value))
        case {"set": list(parts)} if len(value) == 1:
            runs = (part if isinstance(part, list) else [part] for part in parts)
            return Members(each for run in runs for each in _between(run))
        case dict():
            return {name: _in_our_form(each) for name, each in value.items()}
    return value


def _between(ends: list[Any]) -> Sequence[Any]:
    return range(ends[0], ends[-1] + 1) if isinstance(ends[0], int) else ends


def repaired(output_item: str, quoted: Collection[str]) -> str:
    """Mends what MiniZinc writes to a `.ozn` file and then cannot read back."""
    # Whether an optional value occurs is given by a predicate that only solvers have.
    output_item = re.sub(r"= int_ne\((\w+),(-?\w+)\);$", r"= \1 != \2;", output_item, flags=re.MULTILINE)
    # An enum's printing function may be there twice. Every item is a line.
    lines = output_item.split("\n")
    functions = dict.fromkeys(line for line in lines if line.startswith("function "))
    output_item = "\n".join([*(line for line in lines if line not in functions), *functions])
    # Helpers' names are built round an enum's quoted name, quotes and all.
    for name in quoted:
        output_item = re.sub(
            rf"'(_\w*)'({re.escape(name)})'(\w*)'", lambda match: f"'{''.join(match.groups())}'", output_item
        )
    return output_item


def renamed(outputs: list[Output], output_item: str) -> list[Output]:
    """Recent releases flatten an array under a made-up name, and give it its own and its shape only here."""
    named = {output.name: output for output in outputs}
    for label, ranges, name in _RENAMING.findall(output_item):
        source = named.get(name)
        if source and source.label == name and not label.startswith("X_INTRODUCED_"):
            ends = re.findall(r"(-?\d+)\.\.(-?\d+)", ranges)
            shape = tuple(len(range(int(lo), int(hi) + 1)) for lo, hi in ends)
            named[name] = source._replace(label=label, shape=shape or source.shape)
    return list(named.values())
