import gc

import pytest

from hybrid_async import collector


@pytest.fixture(autouse=True)
def thawed():
    """A command freezes the process's objects, and no later test's garbage among them would be freed."""
    yield
    gc.unfreeze()
    collector._found_frozen = False
