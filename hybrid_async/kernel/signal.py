"""The flags that the manager raises while a worker's slice runs in another thread."""

from cython.cimports.hybrid_async.kernel.machine import LIMIT, i64
from cython.cimports.hybrid_async.kernel.meter import Meter


class Signal:
    def __init__(self) -> None:
        self.bound, self.meter = LIMIT, Meter()

    def halt(self) -> None:
        """End the slice at once."""
        self.halted = True

    def want_individuals(self) -> None:
        """End the slice as soon as the lease has an individual to spare."""
        self.wanted = True

    def share_bound(self, bound: i64) -> None:
        """From now on a solution must cost at most this."""
        self.bound = bound

    def clear(self) -> None:
        self.halted = self.wanted = False

    def is_halted(self) -> bool:
        return self.halted
