"""Generated files of a given size, in the shapes that flattened models have. None is trivially unsatisfiable."""

from collections.abc import Callable, Iterator
from itertools import combinations
from random import Random

INTRODUCED = "::var_is_introduced :: is_defined_var"


class FlatZinc:
    def __init__(self) -> None:
        self.declarations: list[str] = []
        self.constraints: list[str] = []
        self.size = 0

    def var(self, kind: str, notes: str = "") -> str:
        name = f"X_INTRODUCED_{len(self.declarations)}_"
        self.declarations.append(f"var {kind}: {name}{notes and ' '}{notes};\n")
        self.size += len(self.declarations[-1])
        return name

    def shown(self, kind: str, count: int) -> list[str]:
        names = [self.var(kind) for _ in range(count)]
        whole = "bool" if kind == "bool" else "int"
        array = f"array [1..{count}] of var {whole}: x{len(self.declarations)}:: output_array([1..{count}])"
        self.declarations.append(f"{array} = {listed(names)};\n")
        self.size += len(self.declarations[-1])
        return names

    def post(self, name: str, *args: object, notes: str = "") -> None:
        self.constraints.append(f"constraint {name}({','.join(map(listed, args))}){notes};\n")
        self.size += len(self.constraints[-1])

    def define(self, kind: str, name: str, *args: object) -> str:
        result = self.var(kind, INTRODUCED)
        self.post(name, *args, result, notes=f":: defines_var({result})")
        return result

    def text(self, goal: str = "satisfy") -> str:
        return "".join([*self.declarations, *self.constraints, f"solve {goal};\n"])


def listed(arg: object) -> str:
    return f"[{','.join(map(str, arg))}]" if isinstance(arg, list) else str(arg)


def job_shop(draw: Random, size: int) -> str:
    """Each pair of tasks on a machine is a disjunction of two reified precedences."""
    file, n_machines = FlatZinc(), 20
    n_jobs = round((size / 215 / n_machines) ** 0.5)
    horizon = f"0..{50 * n_jobs * n_machines}"
    starts, end = iter(file.shown(horizon, n_jobs * n_machines)), file.var(horizon, ":: output_var")
    machines: list[list[tuple[str, int]]] = [[] for _ in range(n_machines)]
    for _ in range(n_jobs):
        tasks = [(next(starts), draw.randint(1, 99)) for _ in machines]
        for (start, duration), (following, _) in zip(tasks, [*tasks[1:], (end, 0)], strict=True):
            file.post("int_lin_le", [1, -1], [start, following], -duration)
        for machine, task in zip(draw.sample(machines, n_machines), tasks, strict=True):
            machine.append(task)
    for machine in machines:
        for pair in combinations(machine, 2):
            ways = (pair, pair[::-1])
            orders = [file.define("bool", "int_lin_le_reif", [1, -1], [a, b], -d) for (a, d), (b, _) in ways]
            file.post("array_bool_or", orders, "true")
    return file.text(f"minimize {end}")


def rows(draw: Random, size: int) -> str:
    file = FlatZinc()
    x = file.shown("0..1000", size // 600)
    while file.size < size:
        weights = [draw.choice((-3, -2, -1, 1, 2, 5)) for _ in range(draw.randint(3, 8))]
        file.post("int_lin_le", weights, draw.sample(x, len(weights)), draw.randint(500, 3000))
    return file.text()


def clauses(draw: Random, size: int) -> str:
    file = FlatZinc()
    x = file.shown("bool", size // 350)
    while file.size < size:
        literals, n_positive = draw.sample(x, 3), draw.randint(0, 3)
        file.post("bool_clause", literals[:n_positive], literals[n_positive:])
    return file.text()


def roster(draw: Random, size: int) -> str:
    """Counts of equalities, and implications between them."""
    file = FlatZinc()
    x = file.shown("1..8", size // 2000)
    for cells in zip(*[iter(x)] * 10, strict=False):
        for shift in range(1, 6):
            works = [file.define("bool", "int_eq_reif", cell, shift) for cell in cells]
            file.post("int_lin_le", [1] * 10, [file.define("0..1", "bool2int", each) for each in works], 3)
            file.post("bool_clause", [file.define("bool", "int_ne_reif", draw.choice(x), shift)], works[:2])
    return file.text()


def functions(draw: Random, size: int) -> str:
    """Elements, products and maxima."""
    file = FlatZinc()
    x = file.shown("1..100", size // 2000)
    while file.size < size:
        a, b, c, index = draw.sample(x, 4)
        product, larger = file.define("1..10000", "int_times", a, b), file.define("1..100", "int_max", b, c)
        place = file.define("1..4", "int_min", index, 4)
        cell = file.define("1..100", "array_var_int_element", place, draw.sample(x, 4))
        file.post("int_lin_le", [1, 1, 1], [product, larger, cell], 9000)
    return file.text()


def formula(draw: Random, size: int) -> str:
    """Random 3-SAT, well below the threshold."""
    n_clauses = size // 24
    variables = range(1, n_clauses // 3)

    def lines() -> Iterator[str]:
        yield f"p cnf {len(variables)} {n_clauses}\n"
        for _ in range(n_clauses):
            yield "{} {} {} 0\n".format(*[each * draw.choice((1, -1)) for each in draw.sample(variables, 3)])

    return "".join(lines())


SHAPES: dict[str, Callable[[Random, int], str]] = {
    "job shop": job_shop,
    "rows": rows,
    "clauses": clauses,
    "roster": roster,
    "functions": functions,
}
