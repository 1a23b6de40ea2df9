"""The generated parts of docs/paper.md. paper_table2.csv holds the paper's own figures, as it prints them."""

import csv
import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.paper_cells import (
    FIGURE_GOALS,
    FIGURE_INSTANCE,
    FIGURE_STRATEGIES,
    PAIRWISE_INSTANCES,
    PAIRWISE_STRATEGIES,
    TABLE_INSTANCES,
    Cell,
)
from hybrid_async import Comparison
from hybrid_async.runtime.compare import PAPER_STRATEGIES

Measured = dict[Cell, Comparison]
# Each is a counter, and the strategy that is compared with another on it.
DUELS = [
    ("individuals", "HL", "BTL"),
    ("individuals", "HP", "BTP"),
    ("moves", "HL", "RL"),
    ("moves", "HP", "RL"),
    ("individuals", "HP", "HL"),
    ("individuals", "HTour", "HL"),
    ("individuals", "HTour", "HP"),
    ("individuals", "HDC", "HP"),
    ("individuals", "HDMA", "HP"),
    ("individuals", "HAC", "HP"),
    ("seconds", "HP", "BTP"),
    ("seconds", "HP", "RL"),
]
LEVEL = 1.25  # means within this ratio count as level
BAR_WIDTH = 40


def rewritten(document: str, measured: Measured, seeds: int, limit: float, budget: float) -> str:
    parts = {
        "method": method(seeds, limit, budget),
        "table": table_2(measured),
        "duels": duels(measured),
        "figure": figure_1(measured),
        "all-different": all_different(measured),
    }
    for name, text in parts.items():
        opening = f"<!-- generated: {name} -->\n"
        before, rest = document.split(opening)
        document = f"{before}{opening}{text}\n{rest[rest.index('<!-- end -->') :]}"
    return document


def method(seeds: int, limit: float, budget: float) -> str:
    return (
        f"Each cell has up to {seeds} seeds, and each run one worker and {limit:g} s of CPU time. A cell takes no\n"
        f"more seeds once it has used {budget:g} s and a run has hit that limit.\n"
        f"Machine: {processor()}, {os.cpu_count()} cores; Python {platform.python_version()}."
    )


def processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return named[1] if named else platform.machine()


def papers_figures() -> dict[Cell, list[str]]:
    """Individuals, moves, their deviation, success and seconds."""
    with Path(__file__).with_name("paper_table2.csv").open() as file:
        return {Cell(row[0], row[1]): row[2:] for row in csv.reader(file)}


def table_2(measured: Measured) -> str:
    paper = papers_figures()

    def pair(cell: Cell) -> str:
        row, walks = measured[cell], cell.strategy == "RL"
        theirs = paper[cell][walks]
        ours = number(row.moves if walks else row.individuals) + "†" * (0 < row.successes < row.runs)
        return f"{ours}/{number(float(theirs) if theirs[-1:].isdigit() else None)}"

    rows = [[name, *(pair(Cell(name, each)) for each in PAPER_STRATEGIES)] for name in TABLE_INSTANCES]
    return markdown(["Ours/the paper's", *PAPER_STRATEGIES], rows)


def all_columns(measured: Measured) -> list[list[object]]:
    """Table 2 in full, for a CSV file."""
    paper, counters = papers_figures(), ["individuals", "moves", "moves_sd"]
    header = ["instance", "strategy", *counters, "successes", "runs", "cpu_seconds"]
    rows: list[list[object]] = [[*header, *(f"paper_{each}" for each in (*counters, "success", "seconds"))]]
    for cell in (Cell(name, strategy) for name in TABLE_INSTANCES for strategy in PAPER_STRATEGIES):
        row = measured[cell]
        means = ["" if (mean := getattr(row, each)) is None else round(mean, 1) for each in counters]
        seconds = "" if row.seconds is None else f"{row.seconds:.3f}"
        rows.append([cell.instance, cell.strategy, *means, row.successes, row.runs, seconds, *paper[cell]])
    return rows


def duels(measured: Measured) -> str:
    rows = []
    for counter, one, other in DUELS:
        outcomes = [
            duel(*(getattr(measured[Cell(instance, name)], counter) for name in (one, other)))
            for instance in TABLE_INSTANCES
        ]
        rows.append([f"{one} against {other}: {counter}", *(str(outcomes.count(kind)) for kind in range(6))])
    header = [
        "Instances on which",
        "fewer",
        "level",
        "more",
        "only the first succeeds",
        "only the second",
        "neither",
    ]
    return markdown(header, rows)


def duel(one: float | None, other: float | None) -> int:
    """The column of `duels` that these two means fall in."""
    if one is None or other is None:
        return 3 if one is not None else 4 if other is not None else 5
    return 0 if one * LEVEL < other else 2 if other * LEVEL < one else 1


def figure_1(measured: Measured) -> str:
    means = {
        (goal, name): measured[Cell(FIGURE_INSTANCE, name, solutions=goal)].individuals or 0
        for goal in FIGURE_GOALS
        for name in FIGURE_STRATEGIES
    }
    lines = ["solutions      individuals"]
    for (goal, name), mean in means.items():
        label = str(goal or "8, proved") if name == FIGURE_STRATEGIES[0] else ""
        bar = ("░" if label else "█") * round(BAR_WIDTH * mean / max(1, *means.values()))
        lines.append(f"{label:>9}  {name:<3} {bar} {number(mean)}")
    return "\n".join(["```text", *lines, "```"])


def all_different(measured: Measured) -> str:
    def pair(instance: str, strategy: str) -> str:
        rows = (measured[Cell(instance, strategy, pairwise)] for pairwise in (False, True))
        return " / ".join(number(row.individuals) + "†" * (0 < row.successes < row.runs) for row in rows)

    rows = [
        [name, *(pair(name, strategy) for strategy in PAIRWISE_STRATEGIES)] for name in PAIRWISE_INSTANCES
    ]
    return markdown(["Global / pairs", *PAIRWISE_STRATEGIES], rows)


def number(mean: float | None) -> str:
    return "–" if mean is None else f"{mean:,.0f}" if mean >= 100 else f"{mean:.1f}".removesuffix(".0")


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
