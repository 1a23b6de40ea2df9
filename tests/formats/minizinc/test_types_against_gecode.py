"""On seeded random models with sets, optional values and enums, `solve --all --output` lists Gecode's solutions.

A longer run: python -m tests.formats.minizinc.test_types_against_gecode FIRST_SEED END_SEED
"""

import json
import random
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pytest

from hybrid_async.cli.app import run as run_command
from hybrid_async.formats.minizinc.messages import messages
from hybrid_async.formats.minizinc.program import run
from tests.formats.minizinc.support import needs_minizinc
from tests.formats.minizinc.test_against_gecode import GECODE

COLOURS = ["Red", "Green", "dark blue"]
MOST_POINTS = 1500
# By kind: its types, each with how many values it has.
TYPES = {
    "set": [("set of 1..3", 8), ("set of {-1, 2}", 4), ("set of 0..1", 4)],
    "opt": [("opt 1..2", 3), ("opt 0..2", 4), ("opt {-1, 1}", 3)],
    "flag": [("opt bool", 3)],
    "enum": [("Colour", 3)],
    "colours": [("set of Colour", 8)],
    "shade": [("opt Colour", 4)],
    "int": [("0..2", 3), ("{-1, 3}", 2)],
    "bool": [("bool", 2)],
}
CONDITIONS = {
    "set": [
        "card({a}) = {k}",
        "{k} in {a}",
        "{a} subset {b}",
        "{a} != {b}",
        "{a} = {b}",
        "{n} in {a} union {b}",
    ],
    "opt": [
        "absent({a})",
        "occurs({a})",
        "{a} = {b}",
        "{a} != {b}",
        "{a} < {n}",
        "{a} = {k}",
        "{a} + {b} > {k}",
    ],
    "flag": ["absent({a})", "{a} = {b}", "{a} = true", "(occurs({a}) /\\ not deopt({a}))"],
    "enum": ["{a} != Red", "{a} < {b}", "{a} = {b}", "{a} = 'dark blue'"],
    "colours": ["Green in {a}", "card({a}) > {k}", "{a} intersect {b} = {{}}", "{a} = {{Red}}"],
    "shade": ["absent({a})", "{a} = Green", "{a} != {b}"],
    "int": ["{a} < {b}", "{a} = {b}", "{a} + {n} != {k}"],
    "bool": ["{a}", "{a} = {b}", "not {a}"],
}
DEFINITIONS = {
    "set": [("int", "card({a})"), ("set of int", "{a} diff {b}"), ("bool", "{k} in {a}")],
    "opt": [("bool", "occurs({a})"), ("opt int", "{a}")],
    "colours": [("set of Colour", "{a} union {{Red}}")],
    "int": [("int", "{a} * {b} + {k}")],
}


def random_model(seed):
    rng = random.Random(seed)
    lines, names, cells = ["enum Colour = {Red, Green, 'dark blue'};"], [], {}
    points, marks = 1, rng.random() < 0.2
    kinds = [
        rng.choice(["set", "colours"]),
        rng.choice(["opt", "flag", "shade"]),
        *rng.sample(list(TYPES), 3),
    ]
    for number, kind in enumerate(kinds):
        (declared, size), name = rng.choice(TYPES[kind]), rng.choice([f"v{number}"] * 3 + [f"'v {number}'"])
        index_sets, indices = rng.choice(
            [("", [""])] * 2 + [("0..1", ["[0]", "[1]"]), ("1..1, 2..3", ["[1, 2]", "[1, 3]"])]
        )
        if points * size ** len(indices) <= MOST_POINTS:
            points *= size ** len(indices)
            mark = " :: add_to_output" * (marks and rng.random() < 0.6)
            lines.append(f"{index_sets and f'array[{index_sets}] of '}var {declared}: {name}{mark};")
            cells.setdefault(kind, []).extend(name + index for index in indices)
            names.append(name)

    def filled(template, kind):
        a, b, n = rng.choice(cells[kind]), rng.choice(cells[kind]), rng.choice(cells.get("int", ["1"]))
        return template.format(a=a, b=b, n=n, k=rng.randint(0, 2))

    def condition():
        kind = rng.choice(list(cells))
        return f"({filled(rng.choice(CONDITIONS[kind]), kind)})"

    for _ in range(rng.randint(1, 3)):
        joined = rng.choice(["{}", "{} \\/ {}", "{} -> {}", "{} xor {}"]).format(condition(), condition())
        lines.append(f"constraint {joined};")
    if (kind := rng.choice(list(cells))) in DEFINITIONS:
        declared, value = rng.choice(DEFINITIONS[kind])
        lines.append(
            f"var {declared}: defined :: {'add_to_output' if marks else 'output'} = {filled(value, kind)};"
        )
    if not marks and rng.random() < 0.4:
        lines.append(f"output [show({rng.choice(names)})];")
    return "\n".join(lines)


def in_our_form(value):
    match value:
        case {"e": name}:
            return COLOURS.index(name.strip("'")) + 1
        case {"set": parts}:
            runs = (
                range(each[0], each[1] + 1) if isinstance(each, list) else [in_our_form(each)]
                for each in parts
            )
            return [member for each in runs for member in each]
        case list():
            return list(map(in_our_form, value))
    return value if value is None else int(value)


def _flat(value):
    """MiniZinc 2.6 prints a matrix of enums as one list."""
    return value[0] if isinstance(value, list) and len(value) == 1 and isinstance(value[0], list) else value


def _text(solution):
    return json.dumps({name: _flat(value) for name, value in solution.items()}, sort_keys=True)


def compare(folder, seed):
    """How many solutions they agree on; None if Gecode cannot run the model."""
    path, output, text = folder / "model.mzn", folder / "ours.jsonl", random_model(seed)
    path.write_text(text)
    (folder / "gecode.msc").write_text(json.dumps(GECODE))
    finished = run(["--solver", folder / "gecode.msc", "-a", "--json-stream", "--output-mode", "json", path])
    if finished.returncode:
        return None
    theirs = (each["output"]["json"] for each in messages(finished.stdout, "solution"))
    expected = {_text({name: in_our_form(value) for name, value in each.items()}) for each in theirs}
    statuses = []
    run_command(["solve", str(path), "--all", "--verify", "--output", str(output)], statuses.append)
    found = [_text(json.loads(line)) for line in output.read_text().splitlines()]
    assert (statuses, sorted(found)) == ([0], sorted(expected)), f"seed {seed}:\n{text}"
    return len(found)


@needs_minizinc
@pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="Gecode is not installed")
@pytest.mark.parametrize("seed", range(5))
def test_a_random_model_has_gecodes_solutions(tmp_path, seed):
    assert compare(tmp_path, seed) is not None


if __name__ == "__main__":
    outcomes = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(int(sys.argv[1]), int(sys.argv[2])):
            try:
                count = compare(Path(scratch), number)
            except AssertionError as error:
                outcomes["FAILED"] += 1
                print(f"FAILED {error}", file=sys.stderr)
            else:
                outcomes["Gecode cannot run it" if count is None else "agreed" if count else "empty"] += 1
                outcomes["solutions"] += count or 0
    print(dict(outcomes), file=sys.stderr)
    sys.exit("FAILED" in outcomes)
