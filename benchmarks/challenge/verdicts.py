"""Which of two answers is the better, and whether they contradict each other."""

from collections.abc import Sequence
from functools import partial

from benchmarks.challenge.runs import Row

BEST_PEER = "the best peer"


def is_answered(row: Row) -> bool:
    return row["status"] not in ("unknown", "error")


def is_closed(row: Row, goal: str) -> bool:
    return row["status"] in ("optimal", "unsatisfiable") or (row["status"], goal) == (
        "satisfiable",
        "satisfy",
    )


def quality(row: Row, goal: str) -> tuple[bool, int, bool]:
    """Greater is better: an answer, then its objective, then a proof."""
    return (
        is_answered(row),
        int(row["objective"] or 0) * (-1 if goal == "minimize" else 1),
        is_closed(row, goal),
    )


def refutes(solved: Row, proved: Row, goal: str) -> bool:
    if solved["status"] not in ("satisfiable", "optimal"):
        return False
    beaten = quality(solved, goal)[1] > quality(proved, goal)[1]
    return proved["status"] == "unsatisfiable" or (proved["status"] == "optimal" and beaten)


def report(
    cases: Sequence[Row], results: Sequence[Row], solvers: Sequence[str], *, with_best: bool = True
) -> bool:
    """Prints a Markdown table, with the first solver compared to the others. False on a contradiction."""
    table, goals = {(row["case"], row["solver"]): row for row in results}, [case["goal"] for case in cases]
    runs = {solver: [table[case["case"], solver] for case in cases] for solver in solvers}
    clashes = [
        f"{a['case']}: {a['solver']} refutes {b['solver']}"
        for goal, *rows in zip(goals, *runs.values(), strict=True)
        for a in rows
        for b in rows
        if refutes(a, b, goal)
    ]
    if with_best and len(solvers) > 2:
        rivals = zip(goals, *(runs[peer] for peer in solvers[1:]), strict=True)
        runs[BEST_PEER] = [max(rows, key=partial(quality, goal=goal)) for goal, *rows in rivals]
    print(
        f"| Of {len(cases)} | Closed | Answered | {solvers[0]} is better / level / worse |\n|---|---|---|---|"
    )
    for solver, rows in runs.items():
        pairs = list(zip(map(quality, runs[solvers[0]], goals), map(quality, rows, goals), strict=True))
        better, worse = sum(a > b for a, b in pairs), sum(a < b for a, b in pairs)
        compared = f"{better} / {len(pairs) - better - worse} / {worse}" * (solver != solvers[0])
        print(
            f"| {solver} | {sum(map(is_closed, rows, goals))} | {sum(map(is_answered, rows))} | {compared} |"
        )
    print("\n".join(clashes) or "\nNo two contradict each other.")
    return not clashes
