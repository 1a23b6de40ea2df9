"""How the learner takes each kind of term. Importing a file registers its rules, so this imports them all."""

import importlib
import pkgutil


def register_rules() -> None:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
