"""CPMpy's solver interface."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import metadata
from numbers import Real
from typing import Any, Self

from cpmpy.expressions.core import Comparison, Operator
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist
from cpmpy.expressions.variables import _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list

from hybrid_async import Expr, InputError, Model, Result, Solution, solve, total
from hybrid_async.cpmpy.partial import as_expr
from hybrid_async.cpmpy.rules import RULES
from hybrid_async.cpmpy.translation import Guards, Translation
from hybrid_async.cpmpy.variables import Variables

NAME = "hybrid_async"
_STATUSES = {
    "satisfiable": ExitStatus.FEASIBLE,
    "optimal": ExitStatus.OPTIMAL,
    "unsatisfiable": ExitStatus.UNSATISFIABLE,
    "unknown": ExitStatus.UNKNOWN,
}


class CPM_hybrid_async(SolverInterface):  # type: ignore[misc]
    """The keywords of `solve` and `solveAll` that CPMpy does not define are those of `hybrid_async.solve`."""

    supported_global_constraints = frozenset(RULES.keys() - Operator.allowed.keys() - Comparison.allowed)
    supported_reified_global_constraints = supported_global_constraints

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        if subsolver is not None:
            raise InputError(f"{NAME} has no subsolver {subsolver!r}: to choose a search, pass strategy=")
        self.result: Result | None = None  # of the last solve
        self._model = Model()
        self._variables = Variables(self._model)
        self._objective_guards: Guards | None = None  # None without an objective
        self._hint: list[tuple[Any, int]] = []
        self._assumed: list[tuple[Expr, Any]] = []  # in the last solve: ours, and CPMpy's
        super().__init__(name=NAME, cpm_model=cpm_model)

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return metadata.version("hybrid-async")

    @property
    def native_model(self) -> Model:
        return self._model

    def solver_var(self, cpm_var: Any) -> Any:
        return Translation(self._variables.__getitem__).translated(cpm_var, {})

    def add(self, cpm_expr: Any) -> Self:
        constraints = toplevel_list(cpm_expr)
        with self._translation(constraints) as translation:
            self._model.add([translation.constraint(each) for each in constraints], translation.definitions)
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool = True) -> None:
        guards: Guards = {}
        terms = expr.vars if isinstance(expr, FloatSum) else expr
        with self._translation(terms) as translation:
            ours = translation.translated(terms, guards)
            if isinstance(expr, FloatSum):
                ours = total([*ours, 1], [*expr.coeffs.tolist(), expr.const])
            else:
                ours = as_expr(ours)
            self._model.add(translation.definitions)
        self._model.clear_objective()
        (self._model.minimize if minimize else self._model.maximize)(ours)
        self._objective_guards = guards

    def has_objective(self) -> bool:
        return self._objective_guards is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Replaces the last hint, and holds for every later solve."""
        variables, values = flatlist([cpm_vars]), flatlist([vals])
        if len(variables) != len(values):
            raise InputError(f"solution_hint() got {len(variables)} variables but {len(values)} values")
        for each in variables:
            if not isinstance(each, _NumVarImpl):
                raise InputError(f"solution_hint() takes variables, not {each!r}")
        pairs = zip(variables, values, strict=True)
        self._hint = [(each, value) for each, value in pairs if value is not None]

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: Any,
    ) -> bool:
        """Whether it found a solution. `display` is shown for each better one."""
        result = self._run(time_limit, assumptions, display, options)
        self._report(_STATUSES[result.status], result.solution)
        if result.solution is None and result.stopped_by == "interrupt":
            raise KeyboardInterrupt  # CPMpy's tools would take False for a proof, and go on
        return result.solution is not None

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **options: Any,
    ) -> int:
        """How many solutions it found; with an objective, how many optimal ones."""
        if isinstance(solution_limit, Real) and solution_limit < 1:
            raise InputError(f"solution_limit must be 1 or more, not {solution_limit}")
        own = {"all_solutions": True, "solutions": solution_limit, "keep_solutions": False}
        result = self._run(time_limit, assumptions, display, own | options)
        if result.status != ("optimal" if self.has_objective() else "satisfiable"):
            refuted = result.status == "unsatisfiable"
            self._report(ExitStatus.UNSATISFIABLE if refuted else ExitStatus.UNKNOWN, None)
            return 0
        self._report(ExitStatus.OPTIMAL if result.complete else ExitStatus.FEASIBLE, result.solution)
        return result.solution_count

    def get_core(self) -> list[Any]:
        """Some of the last solve's assumptions that cannot hold together; none if the constraints alone conflict."""
        if self.result is None or self.result.status != "unsatisfiable":
            raise InputError("get_core() is for a solve that was proved unsatisfiable")
        core = set(map(id, self.result.core or ()))
        return [theirs for ours, theirs in self._assumed if id(ours) in core]

    @contextmanager
    def _translation(self, source: Any) -> Iterator[Translation]:
        """For something of the user's, whose variables are outputs from now on."""
        variables = get_variables(source)
        with self._variables.as_outputs(variables):
            yield Translation(self._variables.__getitem__)
        self.user_vars.update(variables)

    def _run(
        self, time_limit: float | None, assumptions: Iterable[Any] | None, display: Any, options: Any
    ) -> Result:
        if isinstance(time_limit, Real) and time_limit <= 0:
            raise InputError(f"time_limit must be positive, not {time_limit}")
        self.result = None
        self._assumed = [] if assumptions is None else self._translated_assumptions(assumptions)
        own: dict[str, Any] = {"time_limit": time_limit}
        if self._assumed:
            own["assume"] = [ours for ours, _ in self._assumed]
        if hint := self._variables.hint(self._hint):
            own["hint"] = hint
        if display is not None:
            own["on_solution"] = partial(self._display, display)
        model = self._model
        if self._objective_guards:  # on a copy, so that they go when the objective is replaced
            model = model.copy()
            model.add(*self._objective_guards.values())
        self.result = solve(model, **own, **options)
        return self.result

    def _translated_assumptions(self, assumptions: Iterable[Any]) -> list[tuple[Expr, Any]]:
        literals = flatlist([assumptions])
        for each in literals:
            if not isinstance(each, _BoolVarImpl):
                raise InputError(
                    f"an assumption in CPMpy is a Boolean variable or its negation, not {each!r}"
                )
        return [(self._variables[each], each) for each in literals]

    def _display(self, display: Any, solution: Solution) -> None:
        self._write(solution)
        self.print_display(display)

    def _write(self, solution: Solution | None) -> None:
        self._variables.write(solution)
        value = solution.objective if solution is not None and self.has_objective() else None
        # CPMpy has the user read a fractional one from the FloatSum.
        self.objective_value_ = int(value) if value is not None and value == int(value) else None

    def _report(self, status: Any, solution: Solution | None) -> None:
        assert self.result is not None
        self._write(solution)
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = status
        self.cpm_status.solve_time = self.result.setup_seconds + self.result.seconds
