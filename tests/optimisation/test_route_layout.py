import numpy as np
import pytest

import hybrid_async as ha
from hybrid_async.kernel.neighbourhoods.basis import Shape
from hybrid_async.lowering.lowered import Lowered

PLACES = np.array([0, 31, 7, 15, 3, 63, 1])  # along one road, with no two distances alike


@pytest.mark.parametrize("optional", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_neighbourhoods_know_which_stops_lie_near_each_other(optional, maximize):
    model, distances = ha.Model(), abs(PLACES[:, None] - PLACES)
    arcs, present = model.bool_vars("arcs", distances.shape), model.bool_vars("present", len(PLACES))
    model.add(ha.routes(arcs, present=present if optional else None))
    cost = (distances * arcs).sum() - 20 * present.sum()
    model.maximize(-cost) if maximize else model.minimize(cost)
    (basis,) = [each for each in Lowered(model).layout().bases if each.arcs]
    nearest = next(way.given for way in basis.ways if way.shape == Shape.NEAR)
    assert nearest.reshape(distances.shape).tolist() == distances.argsort(axis=1).tolist()
