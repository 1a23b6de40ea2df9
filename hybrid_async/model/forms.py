"""How a declaration's variables make up a value that is no integer or array of integers.

A form is plain data, so that a checkpoint holds it as it is. It takes values from the variables in order:

    "int"                          one value
    ["optional"]                   two: whether it occurs, then the value or 0
    ["set", [member, ...]]         one for each possible member: whether it is in the set
    ["list", [form, ...]]          those of each item
    ["record", {name: form, ...}]  those of each field
    ["computed"]                   none: the model's own class works it out
"""

from collections.abc import Iterator
from typing import Any, TypeAlias

Form: TypeAlias = Any
COMPUTED = ["computed"]


class Members(list[Any]):
    """A set's members in order. To JSON and to `==` it is a list."""

    def __str__(self) -> str:
        return "{" + ", ".join(map(str, self)) + "}"


def composed(form: Form, values: Iterator[int]) -> Any:
    match form:
        case "int":
            return next(values)
        case ["optional"]:
            occurs, value = next(values), next(values)
            return value if occurs else None
        case ["set", list(possible)]:
            return Members([member for member in possible if next(values)])
        case ["list", list(items)]:
            return [composed(item, values) for item in items]
        case ["record", dict(fields)]:
            return {name: composed(field, values) for name, field in fields.items()}
        case ["computed"]:
            return None
    raise ValueError(f"{form!r} is not a form")


def size_of(form: Form) -> int:
    """How many values it takes."""
    match form:
        case "int":
            return 1
        case ["optional"]:
            return 2
        case ["set", possible]:
            return len(possible)
        case ["list", items]:
            return sum(map(size_of, items))
        case ["record", fields]:
            return sum(map(size_of, fields.values()))
    return 0


def cells(name: str, form: Form, value: Any) -> Iterator[tuple[str, Any]]:
    """The value's columns in a table, each with its name."""
    match form:
        case ["list", items]:
            for place, (item, part) in enumerate(zip(items, value, strict=True)):
                label = f"{name[:-1]},{place}]" if name.endswith("]") else f"{name}[{place}]"
                yield from cells(label, item, part)
        case ["record", fields]:
            for key, field in fields.items():
                yield from cells(f"{name}.{key}", field, value[key])
        case _:
            yield name, value
