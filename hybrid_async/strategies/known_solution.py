"""For hunting a false proof: a solution from a file, which nothing that the learner derives may exclude."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np

from hybrid_async.errors import InputError, SolverError
from hybrid_async.kernel.learner.search import Learner
from hybrid_async.kernel.learner.witness import Witness
from hybrid_async.kernel.signal import Signal
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.strategies.status import FOUND


def witness(lowered: Lowered, style: Any, path: str) -> Any:
    """The file is what `--json` printed. Another learner gives every other variable, and literal, its value."""
    declarations = lowered.model._declarations
    try:
        printed = json.loads(Path(path).read_text())
        box = [
            (var, value, value)
            for name, values in printed["solution"].items()
            if name in declarations
            for var, value in zip(
                declarations[name].indices, np.ravel(values).astype(int).tolist(), strict=True
            )
        ]
        cost = (
            None
            if lowered.cost is None
            else lowered.scoring.cost([printed["objective"], *printed.get("objectives", ())[1:]])
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} holds no solution of this model as --json prints it: {error}") from None
    learner = Learner(lowered.learner_plan(), Signal(), style, [], 0)
    if cost is not None:
        learner.limit_cost(cost)
    if learner.solve(box) != FOUND:
        raise SolverError(f"the learner's own constraints exclude the known solution in {path}")
    return Witness(learner.trail, learner.cost_found())
