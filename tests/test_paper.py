import re

import pytest

from benchmarks import paper, paper_report
from benchmarks.paper_cells import Cell, all_cells
from hybrid_async import Comparison, compare, load


@pytest.fixture(autouse=True)
def _collect_as_usual(monkeypatch):
    monkeypatch.setattr("gc.freeze", lambda: None)


def test_a_cell_has_the_counters_of_compare():
    (expected,) = compare(load("magic-square", n=4), ["HP"], seeds=3)
    cell = paper.measure(Cell("magic square 4", "HP"), seeds=3, limit=60, budget=60)
    assert (cell.runs, cell.individuals, cell.moves) == (3, expected.individuals, expected.moves)


def test_a_cell_stops_once_its_runs_hit_the_limit():
    cell = paper.measure(Cell("magic hexagon", "HDMA"), seeds=50, limit=0.02, budget=0.01)
    assert (cell.runs, cell.successes, cell.individuals) == (1, 0, None)


def test_only_the_generated_parts_are_rewritten():
    def prose(text):
        return re.sub(r"<!-- generated.*?end -->", "", text, flags=re.DOTALL)

    measured = {cell: Comparison(cell.strategy, 9, 7, 7 / 9, 4321.0, 5.0, None, 0.5) for cell in all_cells()}
    before = paper.DOCUMENT.read_text(encoding="utf-8")
    after = paper_report.rewritten(before, measured, 9, 1, 1)
    assert prose(after) == prose(before)
    assert after.count(" 4,321†/") == 12 * 8
    assert [row[2:8] for row in paper_report.all_columns(measured)[1:]] == [
        [4321, 5, "", 7, 9, "0.500"]
    ] * 12 * 9
    assert paper_report.rewritten(after, measured, 9, 1, 1) == after
