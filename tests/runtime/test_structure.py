"""import-linter holds the runtime's layers. This holds that no two of its modules need each other."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

from hybrid_async import runtime


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):  # lazy and type-only ones too
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{each.name}" for each in node.names))
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names)


def test_the_runtime_has_no_circle_of_imports():
    folder = Path(runtime.__file__).parent
    graph = {
        ".".join([runtime.__name__, *path.relative_to(folder).with_suffix("").parts]): set(imports(path))
        for path in folder.rglob("*.py")
    }
    order = list(TopologicalSorter(graph).static_order())  # raises on a circle
    assert order.index("hybrid_async.runtime.manager") < order.index("hybrid_async.runtime.solver")
