"""What a model that came from FlatZinc or MiniZinc keeps, in order to print its solutions."""

from __future__ import annotations

from typing import Any

from hybrid_async.model.model import Model
from hybrid_async.runtime.checkpoint.checks import integer, typed


def written(model: Model) -> dict[str, object] | None:
    if (outputs := vars(model).get("_outputs")) is None:
        return None
    return {
        "outputs": [
            [each.name, [[ends.start, ends.stop] for ends in each.index_sets], bool(each.boolean), each.label]
            for each in outputs
        ],
        "output_item": vars(model).get("_output_item"),
        "aliases": vars(model)["_aliases"],
        "computed": vars(model).get("_computed", {}),
    }


def printing(plain: Model, saved: Any) -> Model:
    """The same model, as the class that prints it."""
    from hybrid_async.formats.flatzinc.output import FlatModel
    from hybrid_async.formats.flatzinc.program import Output
    from hybrid_async.formats.minizinc.output_item import MiniZincModel

    last = len(plain._variables) - 1
    aliases = {
        label: [integer(index, "outputs", hi=last) for index in indices]
        for label, indices in saved.get("aliases", {}).items()
    }
    computed = {name: typed(text, str, "outputs") for name, text in saved.get("computed", {}).items()}
    outputs = []
    for name, index_sets, boolean, label in saved["outputs"]:
        ranges = tuple(range(*(integer(end, "outputs", -(2**63)) for end in ends)) for ends in index_sets)
        shape = tuple(map(len, ranges)) if aliases.get(label) else plain._declarations[label].shape
        outputs.append(Output(typed(name, str, "outputs"), ranges, bool(boolean), [], 0, label, shape))
    item = saved["output_item"]
    model = (
        FlatModel("", outputs)
        if item is None
        else MiniZincModel("", outputs, typed(item, str, "outputs"), computed)
    )
    words = model._words | plain._words  # an older file has only the outputs' index sets
    vars(model).update(vars(plain))
    model._aliases, model._words = aliases, words
    return model
