from hybrid_async import Model
from hybrid_async.lowering.flat.gather import gather
from hybrid_async.model.flat import FlatForm


def flattened(model, origin=lambda place: None):
    """The model as a reader would give it, with every constraint hard."""
    nodes, conditions, objective = gather(model, lambda: None)
    flat = Model()
    flat._fill(FlatForm(model._variables.domains(), dict(model._declarations), [], nodes, conditions, origin))
    if objective is not None:
        flat._objective = model._objective._replace(source=objective)
    return flat
