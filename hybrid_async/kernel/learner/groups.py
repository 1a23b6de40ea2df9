"""All the groups of distinct literals of which at most one holds."""

from typing import Any

import cython
import numpy as np
from cython.cimports.hybrid_async.kernel.learner.explainer import filed
from cython.cimports.hybrid_async.kernel.learner.trail import IMPLIED, Trail, imply
from cython.cimports.hybrid_async.kernel.machine import i32
from cython.cimports.hybrid_async.kernel.memory import Owner


class Groups(Owner):
    def __init__(self, trail: Trail, sizes: Any, members: Any, origins: Any) -> None:
        self.trail, self.members, self.origins = trail, self.copy_i32(members), self.copy_i32(origins)
        self.starts = self.copy_i32(np.concatenate([[0], sizes.cumsum()]))
        self.by_member = filed(self, members, np.repeat(np.arange(len(sizes)), sizes), 2 * trail.n_planned)

    def on_literal(self, literal: i32) -> cython.bint:
        truth = self.trail.truth
        for place in range(self.by_member.starts[literal], self.by_member.starts[literal + 1]):
            group: i32 = self.by_member.items[place]
            self.trail.work += 4 + self.starts[group + 1] - self.starts[group]
            for index in range(self.starts[group], self.starts[group + 1]):
                other: i32 = self.members[index]
                if (
                    truth[other] >= 0
                    and other != literal
                    and not imply(self.trail, other ^ 1, IMPLIED, literal)
                ):
                    return False
        return True
