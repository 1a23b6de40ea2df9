"""Options may come as numpy's scalars. They are told by their shape, so that numpy need not be loaded."""

from typing import Any


def plain_number(value: Any) -> Any:
    """A numpy scalar as Python's own, and a whole float as an int. Anything else stays as it is."""
    if getattr(value, "shape", None) == ():
        value = value.item()
    return int(value) if isinstance(value, float) and value.is_integer() else value
