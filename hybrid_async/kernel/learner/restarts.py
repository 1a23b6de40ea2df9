"""When to go back to the root, and in which mode to go on. Modes take turns, in stages that grow.

FOCUSED restarts as soon as recent clauses are worse than usual (Biere and Fröhlich 2015), which suits proofs. STABLE
and ANNOTATED restart by the sequence of Luby, Sinclair and Zuckerman (1993).
"""

from collections.abc import Sequence

import cython
from cython.cimports.hybrid_async.kernel.learner.restarts import FOCUSED, Mode
from cython.cimports.hybrid_async.kernel.machine import f64, i32, i64
from cython.cimports.hybrid_async.kernel.memory import Owner

STAGE_WORK = cython.declare(i64, 500_000)  # for each share, times the number of the round
LUBY_UNIT = cython.declare(i64, 30)  # conflicts
SHORTEST_RUN = cython.declare(i64, 20)
RECENT, USUAL = cython.declare(f64, 32), cython.declare(f64, 4096)  # conflicts that each average looks back
MARGIN = cython.declare(f64, 1.1)


class Restarts(Owner):
    def __init__(self, stages: Sequence[tuple[int, int]]) -> None:
        """A stage is a `Mode` and its share."""
        self.modes, self.n_modes = self.copy_i64([mode for mode, _ in stages]), len(stages)
        self.shares = self.copy_i64([share for _, share in stages])
        self.luby_run = self.luby_length = 1

    def note_conflict(self, glue: i32) -> None:
        self.conflicts += 1
        if self.mode == FOCUSED:
            self.n_glues += 1
            self.recent_glue += (glue - self.recent_glue) / min(self.n_glues, RECENT)
            self.usual_glue += (glue - self.usual_glue) / min(self.n_glues, USUAL)

    def is_due(self, work: i64) -> cython.bint:
        if self.conflicts < SHORTEST_RUN:
            return not self.n_stages
        if work >= self.stage_end:
            return True
        if self.mode == FOCUSED:
            return self.recent_glue > MARGIN * self.usual_glue
        return self.conflicts >= LUBY_UNIT * self.luby_length

    def restart(self, work: i64) -> None:
        if self.mode != FOCUSED and self.conflicts >= LUBY_UNIT * self.luby_length:
            if self.luby_run & -self.luby_run == self.luby_length:  # Knuth's reluctant doubling
                self.luby_run, self.luby_length = self.luby_run + 1, 1
            else:
                self.luby_length *= 2
        self.conflicts = 0
        if work >= self.stage_end:
            stage: i64 = self.n_stages % self.n_modes
            self.mode = cython.cast(Mode, self.modes[stage])
            self.stage_end = work + STAGE_WORK * self.shares[stage] * (1 + self.n_stages // self.n_modes)
            self.n_stages += 1
