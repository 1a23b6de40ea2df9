"""Every chart that a model has."""

from __future__ import annotations

from typing import NamedTuple

from hybrid_async.charts.packing import packings
from hybrid_async.charts.parts import MOST_PIECES, Chart
from hybrid_async.charts.schedule import schedules
from hybrid_async.charts.subjects import Subjects
from hybrid_async.charts.tables import Singles, Table, tables
from hybrid_async.charts.tours import tours
from hybrid_async.model.model import Model
from hybrid_async.model.words import Words


class Charts(NamedTuple):
    drawings: list[Chart]  # of the structure that was recognised, the most telling first
    tables: list[Table]  # of each output
    grids: list[Chart]  # the rest of the outputs, as charts too


def charts_of(model: Model) -> Charts:
    words = Words(model)
    subjects, outputs = Subjects(words), tables(model, words)
    matrices = [
        each for each in outputs if each.is_symbolic and len(each.shape) == 2 and each.size <= MOST_PIECES
    ]
    # A schedule beside boxes or routes is most often their shadow on one axis, which is there to prune.
    drawings = [*tours(model, subjects), *packings(model, subjects), *schedules(model, subjects), *matrices]
    singles = [each for each in outputs if not each.shape]
    arrays: list[Chart] = [each for each in outputs if each.shape and each not in matrices]
    return Charts(drawings, outputs, arrays + [Singles(singles)] * bool(singles))
