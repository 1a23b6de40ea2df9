import gc

import pytest


@pytest.fixture(autouse=True)
def thawed():
    """A command freezes the process's objects, and every later set-up would take the time to count them."""
    yield
    gc.unfreeze()
