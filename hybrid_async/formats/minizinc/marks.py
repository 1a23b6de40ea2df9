"""Leads from a flattened constraint back to the user's item, by a number that is put in front of its name.

MiniZinc passes an item's name on to what it is flattened into. But it orders the literals of a clause by their
addresses, so any mark, like its own `--keep-paths`, changes the model that a checkpoint must match. So the marked
sources are flattened beside the plain ones, and give only their labels.
"""

import re

from hybrid_async.formats.flatzinc.origins import Label
from hybrid_async.model.parts import Origin

_BLANK = r"(?:\s++|%.*+|/\*(?s:.*?)\*/)*+"
_TOKEN = re.compile(
    r"""%.*|/\*(?s:.*?)(?:\*/|\Z)|'[^'\n]*+'|"(?:[^"\\\n]|\\.)*+"?|[(){}\[\]]"""
    rf"""|\b(constraint)\b({_BLANK}::{_BLANK})?"""
)
_MARKED = re.compile(r"#([0-9]{1,9})#(.*)", re.DOTALL)


class Marks:
    def __init__(self) -> None:
        self._places: list[tuple[str, int]] = []  # by number: a file and a line

    def added(self, source: str, file: str) -> str:
        """The source with its marks. Every line keeps its number."""
        pieces = []
        depth, line, copied = 0, 1, 0
        for token in _TOKEN.finditer(source):
            depth += (token[0] in "([{") - (token[0] in ")]}")
            # One in brackets belongs to a `let`, and takes no name.
            if token[1] and not depth and (not token[2] or source.startswith('"', token.end())):
                line += source.count("\n", copied, token.start())
                mark = f"#{len(self._places)}#"
                self._places.append((file, line))
                end = token.end() + bool(token[2])  # inside the quotation marks of a name that it has
                pieces += [source[copied:end], mark if token[2] else f' :: "{mark}" ']
                line, copied = line + token[0].count("\n"), end
        return "".join(pieces) + source[copied:]

    def locate(self, label: Label) -> Origin | None:
        """For the labels of the marked sources."""
        if (marked := _MARKED.fullmatch(label.name)) and int(marked[1]) < len(self._places):
            return Origin(marked[2] or label.inner_name or None, *self._places[int(marked[1])])
        return name_alone(label)


def name_alone(label: Label) -> Origin | None:
    """The FlatZinc text is not the user's, so its lines say nothing."""
    name = label.name or label.inner_name
    return Origin(name, None, None) if name else None
