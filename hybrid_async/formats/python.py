"""A Python model file: it defines `build(**parameters) -> Model`, or a `Model` named `model`."""

from __future__ import annotations

import inspect
import sys
import types
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.errors import InputError, unknown_name, user_code_error
from hybrid_async.model.inputs import as_flag, whole
from hybrid_async.model.model import Model
from hybrid_async.model.pickling import MODULE_PREFIX


class Problem(NamedTuple):
    name: str
    description: str
    parameters: dict[str, Any]  # with their defaults


class Word(NamedTuple):
    """A parameter from the command line. One that wants text gets it as it was typed."""

    text: str
    value: object

    def __str__(self) -> str:
        return self.text


def values(parameters: Mapping[str, object]) -> dict[str, object]:
    return {name: each.value if isinstance(each, Word) else each for name, each in parameters.items()}


def describe(name: str, path: Path) -> Problem:
    module = _execute(path)
    defaults = {each.name: each.default for each in inspect.signature(module.build).parameters.values()}
    return Problem(name, (module.__doc__ or "").strip().split("\n")[0], defaults)


def read(path: Path, parameters: Mapping[str, object], built_in: str | None = None) -> Model:
    module = _execute(path)
    arguments: dict[str, object] = {}
    found = getattr(module, "build", None) or getattr(module, "model", None)
    if found is None:
        raise InputError(
            f"{path} defines neither a function `build` that returns a Model nor a Model named `model`"
        )
    if callable(found):
        arguments = _arguments(found, parameters)
        try:
            found = found(**arguments)
        except (Exception, SystemExit) as error:
            raise user_code_error(error, f"building {path.stem.replace('_', '-')}") from error
    elif parameters:
        raise InputError(f"{path} takes no parameters: define `build({next(iter(parameters))})` in it")
    if not isinstance(found, Model):
        raise InputError(
            f"{path} gave {type(found).__name__}, not a Model: does `build` end with `return model`?"
        )
    if found.name == Model().name:
        found.name = path.stem.replace("_", "-")
    if built_in and all(type(value) in (int, bool, str) for value in arguments.values()):
        found._built_in = built_in, arguments
    return found


def _execute(path: Path) -> types.ModuleType:
    module = types.ModuleType(MODULE_PREFIX + path.stem)
    module.__file__ = str(path)
    try:
        code = compile(path.read_bytes(), str(path), "exec", dont_inherit=True)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except SyntaxError as error:
        raise InputError(f"{path}:{error.lineno or 1}: {error.msg}") from None
    except ValueError:
        raise InputError(f"{path}: Python source must be saved as UTF-8") from None
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    sys.path.append(folder := str(path.resolve().parent))  # so that it can import the files beside it
    try:
        exec(code, module.__dict__)
    except (Exception, SystemExit) as error:
        raise user_code_error(error, f"running {path.name}") from error
    finally:
        sys.path.remove(folder)
    return module


def _arguments(build: Callable[..., object], given: Mapping[str, object]) -> dict[str, object]:
    everything = inspect.signature(build).parameters.values()
    known = {
        each.name: each for each in everything if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    }
    arguments = values(given)
    for name, value in arguments.items():
        if name not in known:
            if not any(each.kind == each.VAR_KEYWORD for each in everything):
                raise unknown_name("parameter", name, known)
        elif _wants(known[name], str, value):
            arguments[name] = str(given[name]) if isinstance(given[name], Word | int | float) else value
        elif _wants(known[name], int, value):
            arguments[name] = whole_parameter(name, value)
        elif _wants(known[name], bool, value):
            arguments[name] = as_flag(value, f"the parameter {name}")
        elif _wants(known[name], float, value) and isinstance(value, str | bool):
            arguments[name] = _real_parameter(name, value)
    for name, parameter in known.items():
        if parameter.default is parameter.empty and name not in given:
            raise InputError(f"the parameter {name} has no default: give it as {name}=VALUE")
    return arguments


def whole_parameter(name: str, value: object) -> int:
    if isinstance(value, bool | np.bool_) or (number := whole(value)) is None:
        raise InputError(f"the parameter {name} must be a whole number, not {value!r}")
    return number


def _real_parameter(name: str, value: str | bool) -> float:
    try:
        return float(str(value))
    except ValueError:
        raise InputError(f"the parameter {name} must be a number, not {value!r}") from None


def _wants(parameter: inspect.Parameter, kind: type, value: object) -> bool:
    if parameter.annotation is parameter.empty:
        return type(parameter.default) is kind
    optional = (kind | None, f"{kind.__name__} | None") if value is not None else ()
    return parameter.annotation in (kind, kind.__name__, *optional)
