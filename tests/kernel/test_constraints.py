"""Every entry through the harness: as it stands, negated, and reified."""

import pytest

from tests.kernel.draw import drawing, points, seeds, value_at
from tests.kernel.entries import ENTRIES
from tests.kernel.harness import check


def with_only(model, condition):
    other = model._only([])
    other.add(condition)
    return other


@pytest.mark.parametrize("name", ENTRIES)
def test_a_constraint_agrees_with_the_checker(name):
    for seed in seeds(6):
        with drawing(seed) as draw:
            condition = ENTRIES[name](draw)
            draw.notes.append(f"{condition!r} with {condition.params}")
            truths = {point: value_at(point, condition) for point in points(draw.model)}
            for holds, form in ((1, condition), (0, ~condition)):
                with draw.trying(f"holds={holds}"):
                    solutions = [point for point, truth in truths.items() if truth == holds]
                    check(with_only(draw.model, form), solutions, draw.random)
            with draw.trying("reified"):
                flag = draw.model.bool_var("flag")
                solutions = [(*point, truth) for point, truth in truths.items()]
                check(with_only(draw.model, flag == condition), solutions, draw.random)
