"""A collection stops every thread, so none may walk a model's objects while the dashboard is open."""

import gc
import weakref

import pytest

from hybrid_async.collector import MANY_OBJECTS, collector_paused
from hybrid_async.tui.garbage import BUILD_OBJECTS, collect_frozen, short_collections


class Cycle:
    def __init__(self):
        self.itself = self


def build():
    with collector_paused():
        return [Cycle() for _ in range(2 * max(BUILD_OBJECTS, MANY_OBJECTS))]


def is_walked(thing):
    return any(each is thing for each in gc.get_objects())


@pytest.mark.parametrize("may_freeze", [True, False])
def test_a_build_is_frozen_only_when_it_may_be(may_freeze):
    with short_collections(lambda: may_freeze):
        built = build()
        gc.collect(0)
        assert is_walked(built[0]) != may_freeze


def test_a_run_that_was_left_is_freed():
    with short_collections(lambda: True):
        built = build()
        gc.collect(0)
        one = weakref.ref(built[0])
        del built
        gc.collect()
        assert one()
        collect_frozen()
        assert not one()


def test_the_collector_is_left_as_it_was():
    before = gc.get_threshold(), list(gc.callbacks), gc.get_freeze_count()
    with pytest.raises(KeyError), short_collections(lambda: True):
        raise KeyError
    assert (gc.get_threshold(), gc.callbacks, gc.get_freeze_count()) == before


def test_frozen_objects_are_counted_once_and_stay_frozen(monkeypatch):
    frozen, counts, count = Cycle(), [], gc.get_freeze_count
    monkeypatch.setattr(gc, "get_freeze_count", lambda: counts.append(1) or count())
    gc.freeze()
    for _ in range(3):
        build()
    assert len(counts) == 1
    assert not is_walked(frozen)
