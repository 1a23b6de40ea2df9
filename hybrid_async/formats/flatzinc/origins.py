"""Where each constraint of a model came from, worked out when it is asked for."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hybrid_async.formats.flatzinc.labels import Labels
from hybrid_async.model.parts import Origin

# From a name, the first step of a path, and a line of the FlatZinc text.
Locate: TypeAlias = Callable[[str | None, str | None, int], Origin | None]

_ESCAPES = {"n": "\n", "t": "\t"}


class Origins:
    def __init__(self, sources: NDArray[np.int32], labels: Labels, locate: Locate) -> None:
        """A constraint's source is its line, or ~label, or 0 if no one line is to blame."""
        self._sources, self._labels, self._locate = sources, labels, locate

    def __call__(self, place: int) -> Origin | None:
        source = int(self._sources[place])
        if source >= 0:
            return self._locate(None, None, source) if source else None
        name, step, line = self._labels[~source]
        return self._locate(name and _unescaped(name), step and _unescaped(step), line)


def in_file(path: Path) -> Locate:
    """For a FlatZinc file of the user's."""

    def locate(name: str | None, step: str | None, line: int) -> Origin:
        if step and (found := re.match(r"([^|]+)\|([1-9][0-9]{0,9})\|", step)):
            return Origin(name or None, found[1], int(found[2]))
        return Origin(name or None, str(path), line)

    return locate


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), text)
