"""The learner on remote workers whose replies get lost, with the clauses in them."""

from itertools import cycle

import pytest

from hybrid_async import Strategy, load
from tests.checkpoint.support import check_queens
from tests.cluster.test_slices import solved, wire  # noqa: F401


@pytest.mark.parametrize("strategy", ["learning", Strategy(reduce="learning", conflicts=20)])
async def test_a_lost_incumbent_proves_nothing(wire, strategy):  # noqa: F811
    wire.faults = cycle(["lost", "repeated", None])
    result = await solved(load("golomb", n=7), strategy=strategy)
    assert (result.status, result.objective) == ("optimal", 25)
    assert result.conflicts
    assert wire.calls["faults"]


async def test_an_enumeration_has_each_solution_once(wire):  # noqa: F811
    wire.faults = cycle(["lost", None, None, "repeated", None])
    result = await solved(load("queens"), strategy="learning", all_solutions=True)
    assert result.complete
    check_queens([each["q"] for each in result.solutions], 8)
