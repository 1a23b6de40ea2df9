"""Seeded families of CNF formulas. A formula is a list of clauses over DIMACS literals."""

from collections.abc import Sequence
from itertools import combinations, count, product
from random import Random

Formula = list[list[int]]
THRESHOLD_3_SAT = 4.26  # clauses a variable


def random_3_sat(n: int, seed: int) -> Formula:
    random = Random(seed)
    return [
        [random.choice((var, -var)) for var in random.sample(range(1, n + 1), 3)]
        for _ in range(round(THRESHOLD_3_SAT * n))
    ]


def _colouring(n_nodes: int, n_colours: int, edges: Sequence[tuple[int, int]]) -> Formula:
    def has(node: int, colour: int) -> int:
        return 1 + node * n_colours + colour

    clauses = [[has(node, colour) for colour in range(n_colours)] for node in range(n_nodes)]
    return clauses + [[-has(a, colour), -has(b, colour)] for a, b in edges for colour in range(n_colours)]


def pigeonholes(n_holes: int, seed: int) -> Formula:
    return _shuffled(_colouring(n_holes + 1, n_holes, list(combinations(range(n_holes + 1), 2))), seed)


def colouring(n_nodes: int, n_colours: int, degree: float, seed: int) -> Formula:
    edges = Random(seed).sample(list(combinations(range(n_nodes), 2)), round(degree * n_nodes / 2))
    return _colouring(n_nodes, n_colours, edges)


class _Circuit:
    def __init__(self) -> None:
        self.clauses: Formula = []
        self.wires = count(1)

    def both(self, a: int, b: int) -> int:
        out = next(self.wires)
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def differ(self, a: int, b: int) -> int:
        out = next(self.wires)
        self.clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        return out

    def added(self, columns: list[list[int]], random: Random) -> list[int]:
        """The bits of a sum, by adders in a random order."""
        for place, column in enumerate(columns):
            random.shuffle(column)
            while len(column) > 1:
                a, b = column.pop(), column.pop()
                bit, carry = self.differ(a, b), self.both(a, b)
                if column:
                    c = column.pop()
                    bit, carry = self.differ(bit, c), -self.both(-carry, -self.both(bit, c))
                column.insert(0, bit)
                if place + 1 < len(columns):
                    columns[place + 1].append(carry)
        return [column[0] for column in columns]


def multipliers(width: int, other_width: int, seed: int) -> Formula:
    """Two multipliers with their adders in different orders, and the claim that they can disagree."""
    circuit, random = _Circuit(), Random(seed)
    x, y = ([next(circuit.wires) for _ in range(bits)] for bits in (width, other_width))
    results = []
    for _ in range(2):
        columns: list[list[int]] = [[] for _ in range(width + other_width)]
        for i, j in product(range(width), range(other_width)):
            columns[i + j].append(circuit.both(x[i], y[j]))
        results.append(circuit.added(columns, random))
    circuit.clauses.append([circuit.differ(a, b) for a, b in zip(*results, strict=True)])
    return circuit.clauses


def _shuffled(formula: Formula, seed: int) -> Formula:
    random = Random(seed)
    names = list(range(1, n_variables(formula) + 1))
    random.shuffle(names)
    clauses = [[names[abs(each) - 1] * (1 if each > 0 else -1) for each in clause] for clause in formula]
    random.shuffle(clauses)
    return clauses


def n_variables(formula: Formula) -> int:
    return max(abs(each) for clause in formula for each in clause)


def dimacs(formula: Formula) -> str:
    lines = (" ".join(map(str, [*clause, 0])) for clause in formula)
    return "\n".join([f"p cnf {n_variables(formula)} {len(formula)}", *lines, ""])
