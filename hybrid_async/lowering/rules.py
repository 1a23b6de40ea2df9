"""A table from a kind of term or expression to what one pass does with it."""

import importlib
import pkgutil
from collections.abc import Callable
from types import ModuleType
from typing import Any, TypeVar

R = TypeVar("R", bound=Callable[..., Any])


class Rules(dict[type, Callable[..., Any]]):
    def of(self, *kinds: type) -> Callable[[R], R]:
        def register(rule: R) -> R:
            self.update(dict.fromkeys(kinds, rule))
            return rule

        return register


def load_rules(package: ModuleType) -> None:
    """Importing a file registers its rules, so this imports them all."""
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{package.__name__}.{module.name}")
