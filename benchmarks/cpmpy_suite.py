"""Runs CPMpy's own tests with our back end as the solver.

python -m benchmarks.cpmpy_suite FOLDER [--part K/N] [PYTEST ARGUMENTS]

FOLDER is `tests` in CPMpy's source package: `pip download --no-binary cpmpy --no-deps cpmpy`. That package leaves
out the tests' `conftest.py` and `utils.py`, so this module stands in for them. Ours is also the default solver here.
Some tests name another solver or solve nothing, so the last lines say how many of the passes reached ours.
"""

import argparse
import sys
import tempfile
from contextlib import chdir
from functools import wraps
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
from cpmpy import SolverLookup

from hybrid_async.cpmpy import CPM_hybrid_async

NAME = "hybrid_async"
FILES = (
    "test_builtins.py",
    "test_constraints.py",
    "test_expressions.py",
    "test_globalconstraints.py",
    "test_model.py",
    "test_solveAll.py",
    "test_solverinterface.py",
    "test_solvers.py",
    "test_solvers_solhint.py",
    "test_tools_mus.py",
)
SKIPPED = {
    "test_ite_with_constants": "it wants one particular solution, and refuses a right one: x, y and z all false",
}
MARKS = ("flaky", "generate_constraints", "requires_solver")


class Plugin:
    def __init__(self, part: int, parts: int) -> None:
        self._part, self._parts = part, parts
        self._reached: set[str] = set()

    def pytest_configure(self, config: pytest.Config) -> None:
        for mark in MARKS:
            config.addinivalue_line("markers", mark)

    @pytest.fixture
    def solver(self, request: pytest.FixtureRequest) -> str:
        if request.instance is not None:
            # It lists by name the solvers that take decimals.
            request.instance._floatsum_supported_solvers = {NAME}
        return NAME

    @pytest.fixture(autouse=True)
    def _noting_use(self, request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> None:
        construct = CPM_hybrid_async.__init__

        def noting(*args: Any, **keywords: Any) -> None:
            self._reached.add(request.node.nodeid)
            construct(*args, **keywords)

        monkeypatch.setattr(CPM_hybrid_async, "__init__", wraps(construct)(noting))

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        passed = {report.nodeid for report in terminalreporter.stats.get("passed", ())}
        terminalreporter.write_line(f"{len(passed & self._reached)} of the passes reached {NAME}")

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        if mark := metafunc.definition.get_closest_marker("generate_constraints"):
            constraints = list(mark.args[0](NAME))
            metafunc.parametrize("constraint", constraints, ids=map(str, range(len(constraints))))

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        items[:] = items[self._part - 1 :: self._parts]
        for item in items:
            if mark := item.get_closest_marker("requires_solver"):
                item.add_marker(pytest.mark.skip(f"only for {', '.join(mark.args)}"))
            if item.name in SKIPPED:
                item.add_marker(pytest.mark.skip(SKIPPED[item.name]))


def _stand_in_for_utils() -> None:
    utils: Any = ModuleType("utils")
    utils.skip_on_missing_pblib = lambda **_: lambda test: test  # only PySAT needs that library
    utils.inclusive_range = lambda lo, hi: range(lo, hi + 1)
    utils.lambda_assert = lambda holds: lambda: holds() or pytest.fail("a displayed solution is wrong")
    sys.modules["utils"] = utils


def main() -> int:
    parser = argparse.ArgumentParser(description="Runs CPMpy's own tests on our back end.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--part", default="1/1", help="K/N runs every Nth test, from the Kth")
    arguments, for_pytest = parser.parse_known_args()
    files = [str(arguments.folder.resolve() / name) for name in FILES]
    _stand_in_for_utils()
    others = SolverLookup.base_solvers()[:-1]
    for _, other in others[1:]:  # whatever else is installed, the same tests run
        other.supported = staticmethod(lambda: False)
    SolverLookup.base_solvers = classmethod(lambda _: [(NAME, CPM_hybrid_async), *others])
    plugin = Plugin(*map(int, arguments.part.split("/")))
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        return pytest.main(["-q", "-rfEs", "-p", "no:cacheprovider", *files, *for_pytest], [plugin])


if __name__ == "__main__":
    sys.exit(main())
