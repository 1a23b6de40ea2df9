"""Finish six jobs on six machines as early as possible (Fisher and Thompson's 6 by 6)."""

import numpy as np

from hybrid_async import Cell, Grid, Model, Point, maximum, no_overlap

CHART_WIDTH = 40
# Each job's operations in order, as (machine, duration).
JOBS = [
    [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)],
    [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)],
    [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)],
    [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)],
    [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)],
    [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)],
]


def build() -> Model:
    machines, durations = np.moveaxis(np.array(JOBS), -1, 0)
    model = Model()
    start = model.int_vars("start", durations.shape, range(durations.sum()))
    end = start + durations
    model.add(end[:, :-1] <= start[:, 1:], name="job order")
    for machine in np.unique(machines):
        model.add(
            no_overlap(start[machines == machine], durations[machines == machine]), name=f"machine {machine}"
        )
    model.minimize(maximum(end[:, -1]))

    def draw(point: Point) -> Grid:
        placed = [(task, at) for task in np.ndindex(start.shape) if (at := point[start[task]]) is not None]
        horizon = max([CHART_WIDTH, *(at + durations[task] for task, at in placed)])
        cells: dict[tuple[int, int], Cell] = {}
        for task, at in placed:
            left, right = (time * CHART_WIDTH // horizon for time in (at, at + durations[task]))
            bar = Cell("·", task[0] + 1, point.in_conflict(start[task]), True)
            cells |= {(machines[task], x): bar for x in range(left, right)}
            cells[machines[task], left] = bar._replace(text=str(task[0] + 1))
        labels = [f"M{machine}" for machine in np.unique(machines)]
        caption = f"the job on each machine, from time 0 to {horizon}"
        return Grid(len(labels), CHART_WIDTH, cells, row_labels=labels, cell_width=1, caption=caption)

    model.drawing = draw
    return model
