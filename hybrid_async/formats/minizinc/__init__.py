"""MiniZinc models: flattened by the user's `minizinc`, and printed by their own output item."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory
from typing import Any

from hybrid_async.collector import collector_paused
from hybrid_async.errors import InputError
from hybrid_async.formats.flatzinc.parser import parse
from hybrid_async.formats.flatzinc.program import FlatZincError, Program
from hybrid_async.formats.flatzinc.translation import translate
from hybrid_async.formats.minizinc.glossary import Glossary
from hybrid_async.formats.minizinc.interface import Interface, Type
from hybrid_async.formats.minizinc.json_data import JsonData
from hybrid_async.formats.minizinc.marks import name_alone
from hybrid_async.formats.minizinc.messages import cause_of, failure, messages, pass_on
from hybrid_async.formats.minizinc.output_item import MiniZincModel, renamed, repaired
from hybrid_async.formats.minizinc.program import run, running, write_configuration
from hybrid_async.formats.minizinc.sources import Sources
from hybrid_async.formats.text import plain_name, read_text, utf8_lines

_FLAT, _OUTPUT = "flat.fzn", "flat.ozn"
_DECLARATION = re.compile(r"declaration for '(.*)'")


@collector_paused()
def read(path: Path, parameters: Mapping[str, object], data: Sequence[Path] = ()) -> MiniZincModel:
    with TemporaryDirectory(prefix="hybrid-async-") as name:
        folder = Path(name)
        sources = Sources(folder)
        arguments: list[str | Path] = ["--json-stream", "--solver", write_configuration(folder)]
        arguments += dict.fromkeys([sources.copy(path, ".mzn"), *map(sources.data, data)])
        arguments += [sources.parameter(*each) for each in parameters.items()]
        tables = [
            JsonData(shown, folder / copy) for copy, shown in sources.names.items() if copy.endswith(".json")
        ]
        _check_integers(tables, folder)
        described, types = _described(arguments, folder / "types.log")
        interface = Interface(described, sources.output_only, sources.quoted)
        glossary = Glossary(
            {name: kind for name, kind in types.items() if name not in interface.computed}, interface.spelt
        )
        parts, flat, output = folder / "parts.mzn", folder / _FLAT, folder / _OUTPUT
        parts.write_text(interface.source(), encoding="utf-8")
        twin = folder / "marked"
        marks = sources.write_marked(twin)
        questions, answers = folder / "words.mzn", folder / "words.log"
        questions.write_text(glossary.source(), encoding="utf-8")
        with running(_flattening(twin, [*arguments, parts, questions], sources.names), answers) as beside:
            finished = run(["--compile", "--fzn", flat, "--ozn", output, *arguments, parts])
            pass_on(finished, sources.names)
            if finished.returncode or not flat.exists():
                raise _data_failure(finished, tables, arguments, sources) or failure(
                    finished, path, sources.names
                )
            has_twin = not beside.wait()
        try:
            program = _parsed(flat)
            is_marked = has_twin and program.take_labels(_parsed(twin / _FLAT))
            output_item = repaired(read_text(output), sources.quoted)
            printed = renamed(program.listed_outputs(), output_item)
            program.replace_outputs(interface.outputs(printed, program))
            model = MiniZincModel(plain_name(path).stem, printed, output_item, interface.computed)
            model._words |= glossary.vocabularies(_logged(answers))
            model._aliases = translate(
                program, model, marks.locate if is_marked else name_alone, all_labelled=is_marked
            )
        except FlatZincError as error:
            raise InputError(f"{path}: {error}") from None
    if interface.needs_flat_outputs:
        model.tell_apart_by_flat_outputs()
    return model


def _flattening(folder: Path, arguments: Sequence[str | Path], copies: Collection[str]) -> list[str | Path]:
    """The arguments that flatten the copies in another folder."""
    moved = [folder / name if (name := Path(each).name) in copies else each for each in arguments]
    return ["--compile", "--fzn", folder / _FLAT, "--ozn", folder / _OUTPUT, *moved]


def _parsed(path: Path) -> Program:
    with utf8_lines(path) as chunks:
        program: Program = parse(chunks)
    return program


def _logged(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _described(arguments: Sequence[str | Path], log: Path) -> tuple[dict[str, Any], dict[str, Type]]:
    """The model's interface, and the fuller types of its outputs. Both are empty for a faulty model."""
    with running(["--model-types-only", *arguments], log) as beside:
        described = next(iter(messages(run(["--model-interface-only", *arguments]).stdout, "interface")), {})
        beside.wait()
    outputs, text = described.get("output", {}), _logged(log)
    try:
        listed = json.JSONDecoder(strict=False).raw_decode(text, text.index('{"var_types"'))[0]["var_types"][
            "vars"
        ]
    except (ValueError, KeyError):
        listed = {}
    types = {name: listed[name] for name in outputs if name in listed}
    for name in [name for name, kind in outputs.items() if kind["type"] in ("record", "tuple")]:
        if name not in types:  # the interface lacks the types of fields
            raise InputError(f"this release of MiniZinc does not give the type of {name!r}")
        outputs[name] = types[name]
    return described, outputs | types


def _check_integers(tables: Sequence[JsonData], folder: Path) -> None:
    if not (place := next(filter(None, (each.wide_integer() for each in tables)), None)):
        return
    model, data = folder / "wide.mzn", folder / "wide.json"
    model.write_text(f'int: n; constraint assert(n = {2**40}, "clipped");')
    data.write_text(f'{{"n": {2**40}}}')
    if run(["--compile", "--solver", write_configuration(folder), model, data]).returncode:
        raise InputError(
            f"{place}: this release of MiniZinc misreads JSON integers beyond ±2^31: give the value in a .dzn file"
        )


def _data_failure(
    finished: CompletedProcess[str], tables: Sequence[JsonData], arguments: list[str | Path], sources: Sources
) -> InputError | None:
    """The error, if a JSON data file is to blame for it."""
    cause, errors = cause_of(finished, sources.names), messages(finished.stdout, "error")
    stack = [frame.get("description", "") for error in errors for frame in error.get("stack", [])]
    declared = [match[1] for text in stack if (match := _DECLARATION.search(text))]

    def still_fails() -> bool:
        return cause_of(run(["--model-interface-only", *arguments]), sources.names) == cause

    for table in tables:
        table.check_syntax()
    before_flattening = bool(tables) and still_fails()
    for table in tables:
        if place := table.place_of_fault(still_fails) if before_flattening else table.place_of(declared[-1:]):
            return InputError(f"{place}: {cause}")
    return None
