"""CP-SAT on a FlatZinc file, as a peer to measure against: the ortools wheel has no FlatZinc executable.

python cpsat.py FILE SECONDS WORKERS SEED

It prints one JSON line. The limit and the time cover CP-SAT's own
solve, presolve included, and not this script's reading. Search annotations are ignored.
"""

import json
import re
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

cp_model = import_module("ortools.sat.python.cp_model")

TOKEN = re.compile(r"-?\d+\.\.-?\d+|-?\d+|[A-Za-z_]\w*|[\[\]{}]")
WIDE = 2**31 - 1
model = cp_model.CpModel()
names: dict[str, Any] = {"true": 1, "false": 0}
constants: dict[int, Any] = {}


def values(text: str) -> list[Any]:
    """The comma-separated values in `text`. A set becomes a Domain."""
    stack: list[list[Any]] = [[]]
    for token in TOKEN.findall(text):
        if token in "[{":
            stack.append([])
        elif token in "]}":
            inner = stack.pop()
            stack[-1].append(inner if token == "]" else cp_model.Domain.from_values(inner))
        elif ".." in token:
            stack[-1].append(cp_model.Domain(*map(int, token.split(".."))))
        else:
            stack[-1].append(names[token] if token in names else int(token))
    return stack[0]


def var(x: Any) -> Any:
    if isinstance(x, int):
        if x not in constants:
            constants[x] = model.new_constant(x)
        return constants[x]
    return x


def no(p: Any) -> Any:
    return 1 - p if isinstance(p, int) else ~p


def within(expr: Any, domain: Any, control: Any = 1, both: bool = True) -> None:
    model.add_linear_expression_in_domain(var(expr), domain).only_enforce_if(var(control))
    if both and not (isinstance(control, int) and control):
        model.add_linear_expression_in_domain(var(expr), domain.complement()).only_enforce_if(
            var(no(control))
        )


def clause(literals: list[Any], control: Any = 1, both: bool = True) -> None:
    model.add_bool_or([*map(var, literals)]).only_enforce_if(var(control))
    if both and not (isinstance(control, int) and control):
        model.add_bool_and([var(no(p)) for p in literals]).only_enforce_if(var(no(control)))


def conjunction(literals: list[Any], control: Any = 1, both: bool = True) -> None:
    model.add_bool_and([*map(var, literals)]).only_enforce_if(var(control))
    if both:
        model.add_bool_or([var(control), *(var(no(p)) for p in literals)])


def side(relation: str, k: int) -> Any:
    return {
        "eq": cp_model.Domain(k, k),
        "ne": cp_model.Domain(k, k).complement(),
        "le": cp_model.Domain(cp_model.INT_MIN, k),
        "lt": cp_model.Domain(cp_model.INT_MIN, k - 1),
    }[relation]


def bounds(x: Any) -> tuple[int, int]:
    domain = [x] if isinstance(x, int) else list(x.proto.domain)
    return domain[0], domain[-1]


def task(start: Any, duration: Any) -> Any:
    if isinstance(duration, int):
        return model.new_fixed_size_interval_var(start, duration, "")
    (a, b), (c, d) = bounds(start), bounds(duration)
    return model.new_interval_var(start, duration, model.new_int_var(a + c, b + d, ""), "")


def circuit(successors: list[Any], first: int, loops: bool) -> None:
    arcs = []
    for i, x in enumerate(map(var, successors)):
        model.add_linear_constraint(x, first, first + len(successors) - 1)
        spans = list(x.proto.domain)
        for lo, hi in zip(spans[::2], spans[1::2], strict=True):
            for j in range(max(lo - first, 0), min(hi - first + 1, len(successors))):
                if j == i and not loops:
                    model.add(x != first + i)
                    continue
                arcs.append((i, j, model.new_bool_var("")))
                within(x, side("eq", j + first), arcs[-1][2])
    model.add_circuit(arcs)


def element(index: Any, items: list[Any], result: Any) -> None:
    model.add_element(var(index) - 1, items, result)


def absolute(x: Any) -> Any:
    made = model.new_int_var(0, max(map(abs, bounds(x))), "")
    model.add_abs_equality(made, x)
    return made


def shifted(items: list[Any], first: int) -> list[Any]:
    made = [model.new_int_var(0, len(items) - 1, "") for _ in items]
    for x, y in zip(items, made, strict=True):
        model.add(y + first == x)
    return made


def rows(flat: list[int], width: int) -> list[list[int]]:
    return [flat[at : at + width] for at in range(0, len(flat), width)]


RULES: dict[str, Any] = {
    "bool2int": lambda a, b: model.add(var(a) == b),
    "bool_not": lambda a, b: model.add(var(a) + b == 1),
    "bool_clause": lambda pos, neg, *r, **k: clause([*pos, *map(no, neg)], *r, **k),
    "array_bool_or": clause,
    "array_bool_and": conjunction,
    "bool_or": lambda a, b, *r, **k: clause([a, b], *r, **k),
    "bool_and": lambda a, b, *r, **k: conjunction([a, b], *r, **k),
    "bool_xor": lambda a, b, *r, **k: within(var(a) + b, side("eq", 1), *r, **k),
    "array_bool_xor": lambda items: model.add_bool_xor([*map(var, items)]),
    "set_in": within,
    "int_plus": lambda a, b, c: model.add(var(a) + b == c),
    "int_abs": lambda a, b: model.add_abs_equality(b, a),
    "int_times": lambda a, b, c: model.add_multiplication_equality(c, [a, b]),
    "int_div": lambda a, b, c: model.add_division_equality(c, a, b),
    "int_mod": lambda a, b, c: model.add_modulo_equality(c, a, b if bounds(b)[0] > 0 else absolute(b)),
    "int_min": lambda a, b, c: model.add_min_equality(c, [a, b]),
    "int_max": lambda a, b, c: model.add_max_equality(c, [a, b]),
    "array_int_minimum": model.add_min_equality,
    "array_int_maximum": model.add_max_equality,
    **{f"array_{kind}_element": element for kind in ("int", "bool", "var_int", "var_bool")},
    "fzn_all_different_int": model.add_all_different,
    "cpsat_table": lambda x, flat: model.add_allowed_assignments([*map(var, x)], rows(flat, len(x))),
    "cpsat_circuit": circuit,
    "cpsat_inverse": lambda f, g, f0, g0: model.add_inverse(shifted(f, g0), shifted(g, f0)),
    "fzn_cumulative": lambda s, d, r, b: model.add_cumulative([*map(task, s, d)], r, b),
    "fzn_disjunctive_strict": lambda s, d: model.add_no_overlap([*map(task, s, d)]),
    "fzn_diffn": lambda x, y, w, h: model.add_no_overlap_2d([*map(task, x, w)], [*map(task, y, h)]),
}


def post(name: str, args: list[Any]) -> None:
    keywords = {"both": False} if name.endswith("_imp") else {}
    name = re.sub("_(reif|imp)$", "", name)
    if name in RULES:
        RULES[name](*args, **keywords)
    elif match := re.fullmatch("(?:int|bool)_lin_(..)", name):
        weights, items, k, *control = args
        if not isinstance(k, int):
            weights, items, k = [*weights, -1], [*items, k], 0
        total = cp_model.LinearExpr.weighted_sum([*map(var, items)], weights)
        within(total, side(match[1], k), control[0] if control else 1, **keywords)
    elif match := re.fullmatch("(?:int|bool)_(eq|ne|le|lt)", name):
        within(var(args[0]) - args[1], side(match[1], 0), args[2] if args[2:] else 1, **keywords)
    else:
        sys.exit(f"unsupported: {name}")


def read(path: str) -> None:
    for line in Path(path).read_text().splitlines():
        if line.startswith("constraint"):
            name, _, rest = line[11:].partition("(")
            post(name, values(rest.partition(")")[0]))
        elif line.startswith("solve"):
            if goal := re.search(r"(minimize|maximize) (\S+);", line):
                getattr(model, goal[1])(var(values(goal[2])[0]))
        elif match := re.match(r"(?!predicate)([^:]+): *(\w+)[^=]*(?:= *(.*))?;", line):
            kind, name, value = match.groups()
            if "float" in kind or ("var set" in kind):
                sys.exit(f"unsupported: {kind}")
            if value:
                names[name] = values(value)[0]
                if kind.startswith("var ") and kind[4:] not in ("int", "bool"):
                    within(names[name], values(kind[4:])[0])
            elif kind == "var bool":
                names[name] = model.new_bool_var("")
            else:
                domain = cp_model.Domain(-WIDE, WIDE) if kind == "var int" else values(kind[4:])[0]
                names[name] = model.new_int_var_from_domain(domain, "")


def main() -> None:
    path, seconds, workers, seed = sys.argv[1:]
    read(path)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = float(seconds), int(workers)
    solver.parameters.random_seed = int(seed)
    status = solver.status_name(solver.solve(model))
    if status == "MODEL_INVALID":
        sys.exit(f"invalid: {model.validate()[:200]}")
    scored = model.has_objective() and status in ("OPTIMAL", "FEASIBLE")
    words = {
        "OPTIMAL": "optimal" if scored else "satisfiable",
        "FEASIBLE": "satisfiable",
        "INFEASIBLE": "unsatisfiable",
    }
    objective = str(round(solver.objective_value)) if scored else ""
    print(
        json.dumps(
            {
                "status": words.get(status, "unknown"),
                "objective": objective,
                "seconds": f"{solver.wall_time:.2f}",
            }
        )
    )


if __name__ == "__main__":
    main()
