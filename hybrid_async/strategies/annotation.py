"""A model's search annotation, in the kernel's rules."""

from __future__ import annotations

from collections.abc import Container

from hybrid_async.kernel.search.annotated import VariableRule
from hybrid_async.kernel.search.splitting import ValueRule
from hybrid_async.model.model import Model

Phase = tuple[list[int], int, int]  # variables, a VariableRule and a ValueRule

_VALUE_RULES = {
    "indomain_max": "GREATEST",
    "indomain_median": "MEDIAN",
    "indomain_middle": "MIDDLE",
    "indomain_random": "RANDOM",
    "indomain_split": "LOWER_HALF",
    "indomain_interval": "LOWER_HALF",
    "indomain_reverse_split": "UPPER_HALF",
    "outdomain_min": "GREATEST",
    "outdomain_median": "MEDIAN",
    "outdomain_random": "RANDOM",
}


def annotated_phases(model: Model, allowed: Container[int]) -> list[Phase]:
    return [
        (
            [var for var in phase.variables if var in allowed],
            VariableRule.__members__.get(phase.variable_rule.upper(), VariableRule.DOM_W_DEG),
            ValueRule[_VALUE_RULES.get(phase.value_rule, "LEAST")],
        )
        for phase in model._phases
    ]
