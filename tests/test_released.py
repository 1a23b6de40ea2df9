"""Whatever has been released stays: `released.txt` lists it, a fact a line, and each must still be true.

At a release, add the new facts: python -m tests.test_released > tests/released.txt
Checkpoints of each released version are in tests/fixtures.
"""

import dataclasses
import inspect
import json
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

import hybrid_async as ha
from hybrid_async import tui
from hybrid_async.cli import flatzinc
from hybrid_async.cli.app import _app
from hybrid_async.runtime.options import Options

JSON_COMMANDS = {
    "a solution": "solve queens n=4 --json",
    "an optimum": "solve golomb n=3 --json --output best.jsonl --checkpoint run.ckpt",
    "a resumed run": "resume run.ckpt --json",
    "an explanation": "solve queens n=2 --explain --json",
    "the list": "list --json",
    "a comparison": "compare queens n=4 --strategies BTP --seeds 1 --json",
}


def arguments(name, function):
    """A new argument breaks no call if it has a default and takes no old one's place."""
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    starred = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    required = [each for each in parameters if each.default is each.empty and each.kind not in starred]
    yield f"{name} requires {len(required)}{', and is awaited' * inspect.iscoroutinefunction(function)}"
    for place, each in enumerate(parameters):
        is_plain = isinstance(each.default, int | str | tuple | None)
        word = f"{each.name}={each.default!r}" if is_plain else each.name
        forms = {
            each.POSITIONAL_ONLY: f"an argument at {place}",
            each.POSITIONAL_OR_KEYWORD: f"{word} at {place}",
            each.KEYWORD_ONLY: word,
            each.VAR_POSITIONAL: f"any more from {place}",
            each.VAR_KEYWORD: "any keyword",
        }
        yield f"{name} takes {forms[each.kind]}"


def members(name, kind):
    def is_ours(thing):
        return getattr(thing, "__module__", "").startswith("hybrid_async")

    fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for member in {*fields, *(each for base in kind.__mro__ if is_ours(base) for each in vars(base))}:
        value = getattr(kind, member, None)
        is_method = inspect.isroutine(value) and is_ours(value) and callable(value)
        if not member.startswith("_"):
            yield f"{name}.{member}"
            if is_method:
                yield from arguments(f"{name}.{member}", value)


def python_facts():
    made_by_users = (ha.Model, ha.Solver, ha.Strategy, ha.Cell, ha.Grid)
    for prefix, module in (("", ha), ("tui.", tui)):
        for name in module.__all__:
            thing = getattr(module, name)
            yield prefix + name
            if inspect.isclass(thing):
                yield from members(name, thing)
            if not inspect.isclass(thing) or thing in made_by_users:
                yield from arguments(prefix + name, thing)
    yield from members("solver.view", type(ha.Solver(ha.Model()).view))
    yield from members("array", type(ha.Model().bool_vars("x", 1)))
    yield from (f"option {each.name}={each.default!r}" for each in dataclasses.fields(Options))
    for problem in ha.built_in_problems():
        yield f"problem {problem.name}"
        yield from (f"problem {problem.name} takes {name}" for name in problem.parameters)
    yield from (f"strategy {each.name}" for each in ha.Strategy.registered())


def command_facts():
    yield from (f"program {each.name}" for each in metadata.distribution("hybrid-async").entry_points)
    group = typer.main.get_command(_app([]))
    (executable := typer.Typer(add_completion=False)).command()(flatzinc.command)
    programs = {"hybrid-async": group, "fzn-hybrid-async": typer.main.get_command(executable)}
    for name, command in (programs | group.commands).items():
        yield f"command {name}"
        for each in command.params:
            for flag in each.opts + each.secondary_opts if each.param_type_name == "option" else ():
                yield f"command {name} {flag}{'' if each.is_flag else ' VALUE'}"


def keys(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, f"{path}[]")


def json_facts():
    with TemporaryDirectory() as folder:
        texts = {
            name: subprocess.check_output([sys.executable, "-m", "hybrid_async", *line.split()], cwd=folder)
            for name, line in JSON_COMMANDS.items()
        }
        texts["--output"] = Path(folder, "best.jsonl").read_bytes()
    for name, text in texts.items():
        yield from (f"JSON of {name}: {key}" for line in text.splitlines() for key in keys(json.loads(line)))


def facts():
    return {*python_facts(), *command_facts(), *json_facts()}


def test_everything_released_is_still_there():
    released = Path(__file__).with_name("released.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(released) - facts()) == []


if __name__ == "__main__":
    print("\n".join(sorted(facts())))
