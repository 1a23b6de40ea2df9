"""Where each constraint of a model came from, worked out when it is asked for."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hybrid_async.formats.flatzinc.labels import Labels
from hybrid_async.model.parts import Origin

_ESCAPES = {"n": "\n", "t": "\t"}


class Label(NamedTuple):
    """What a FlatZinc text says of one constraint of the user's. A text that it lacks is empty."""

    name: str
    inner_name: str  # that of an expression, if all of the constraint lies in it
    step: str  # the first of its path
    line: int  # where it first occurs


Locate: TypeAlias = Callable[[Label], Origin | None]


class Origins:
    def __init__(self, sources: NDArray[np.int32], labels: Labels, locate: Locate) -> None:
        """A constraint's source is its line, or ~label, or 0 if no one line is to blame."""
        self._sources, self._labels, self._locate = sources, labels, locate

    def __call__(self, place: int) -> Origin | None:
        source = int(self._sources[place])
        if source >= 0:
            return self._locate(Label("", "", "", source)) if source else None
        name, inner_name, step, line = self._labels[~source]
        return self._locate(Label(_unescaped(name), _unescaped(inner_name), _unescaped(step), line))


def in_file(path: Path) -> Locate:
    """For a FlatZinc file of the user's."""

    def locate(label: Label) -> Origin:
        name = label.name or label.inner_name or None
        if found := re.match(r"([^|]+)\|([1-9][0-9]{0,9})\|", label.step):
            return Origin(name, found[1], int(found[2]))
        return Origin(name, str(path), label.line)

    return locate


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), text)
