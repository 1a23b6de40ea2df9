"""Built-in problems. Each is a model file like a user's own: a docstring, and `build(...) -> Model`."""

from random import Random

from hybrid_async import InputError


def require_at_least(least: int, **parameters: int) -> None:
    for name, value in parameters.items():
        if value < least:
            raise InputError(f"{name} must be at least {least}, not {value}")


def numbered(count: int, prefix: str = "") -> list[str]:
    """Labels from 1 up."""
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def between(chance: Random, least: int, most: int) -> int:
    """Python promises the same numbers in every version only for `random()`."""
    return least + int(chance.random() * (most - least + 1))
