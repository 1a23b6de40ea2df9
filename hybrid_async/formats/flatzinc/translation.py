"""Turns a program into a model, undoing the flattening: a defined variable gives way to its expression."""

import logging
from typing import Any

from hybrid_async.errors import InputError, range_in_words
from hybrid_async.formats.flatzinc.catalogue import condition
from hybrid_async.formats.flatzinc.definitions import separate
from hybrid_async.formats.flatzinc.program import FlatConstraint, FlatVariable, FlatZincError, Program
from hybrid_async.formats.flatzinc.unbounded import Assumptions, bound
from hybrid_async.formats.text import quoted
from hybrid_async.model.arithmetic import Quotient, Remainder, Sum
from hybrid_async.model.constraints.element import Element
from hybrid_async.model.domain import LIMIT, Domain
from hybrid_async.model.expression import Const, Expr, Variable, as_condition
from hybrid_async.model.logic import And, Comparison, Member
from hybrid_async.model.model import Model
from hybrid_async.model.parts import Constraint, SearchPhase
from hybrid_async.model.values import Values, is_within, magnitude

_SMALL = 2**20  # values that may be multiplied twice more without passing the limit
_MAX_NESTED_SUMS = 8  # a running total would otherwise unfold into quadratically many terms


def translate(program: Program, model: Model) -> dict[str, list[int]]:
    """Fill an empty model. Returns the hidden outputs that others already cover, each with its variables."""
    translation = _Translation(program, model)
    try:
        translation.run()
    except InputError as error:
        raise FlatZincError(translation.offset, error) from None
    return translation.aliases


class _Translation:
    def __init__(self, program: Program, model: Model) -> None:
        self._program, self._model = program, model
        self._exprs: dict[FlatVariable | int, Expr] = {}
        self.aliases: dict[str, list[int]] = {}
        self._small = _SMALL
        self.offset = 0  # of the item in hand
        # What the solver can see of an expression's values, and what the declared domains add to that.
        self._apparent, self._actual = Values(), Values()
        self._nested_sums: dict[Expr, int] = {}
        self._kept = {each for search in program.searches for each in search.variables}
        self._kept.update(
            c for output in program.outputs for c in output.cells if isinstance(c, FlatVariable)
        )

    def run(self) -> None:
        program = self._program
        definitions, others = separate(program, self._kept)
        defined = {definition.result for definition in definitions}
        self._settle_domains()
        assumed = bound(program, definitions, others)
        self._small = 0 if assumed.ends else _SMALL  # an assumed bound leaves no room
        copies = self._declare_outputs()
        for variable in program.variables:
            if variable not in defined and variable not in self._exprs:
                assert variable.domain
                self.offset = variable.offset
                self._declare(variable, variable.domain)
        self._record(assumed)
        for definition in definitions:
            self._define(definition)
        for copy, original in copies:
            source = self._exprs[original]
            self._post(Comparison((self._narrow(copy, self._actual.of(source)), source), "=="))
        for constraint in others:
            self._post(condition(constraint.builtin, self._arguments(constraint)))
        if program.contradictory:
            self._post(Const(0))
        if program.objective is not None:
            (self._model.maximize if program.maximize else self._model.minimize)(
                self._expr(program.objective)
            )
        for variables, *rules in program.searches:
            phase = [self._model._index_of(self._exprs[each]) for each in dict.fromkeys(variables)]
            self._model._phases.append(SearchPhase(phase, *rules))

    def _settle_domains(self) -> None:
        for variable in self._program.variables:
            if variable.domain is not None and not variable.domain:
                variable.domain, self._program.contradictory = Domain([(0, 0)]), True

    def _record(self, assumed: Assumptions) -> None:
        if not assumed.ends:
            return
        for variable, ends in assumed.ends.items():
            declared = self._exprs[variable]
            assert isinstance(declared, Variable)
            self._model._assumed[declared.index] = ends
        self._model._proved_bound = assumed.proved_bound
        first = next(iter(assumed.ends))
        logging.getLogger("hybrid_async").warning(
            "warning: %s%s has no bounds that could be inferred, so the search assumes that it is %s",
            quoted(repr(self._exprs[first])),
            f", like {len(assumed.ends) - 1} more," if len(assumed.ends) > 1 else "",
            range_in_words(*assumed.ends[first]),
        )

    def _declare_outputs(self) -> list[tuple[Variable, FlatVariable]]:
        """Returns the cells that repeat an earlier one. A defined `var int` gets its domain later."""
        copies = []
        for output in self._program.outputs:
            self.offset, cells = output.offset, output.cells
            known = [] if output.shown else [self._exprs.get(cell) for cell in cells]
            if known and all(isinstance(each, Variable) for each in known):
                self.aliases[output.label] = [each.index for each in known]  # type: ignore[union-attr]
                continue
            domains = [
                Domain([(c, c)]) if isinstance(c, int) else c.domain or Domain([(0, 0)]) for c in cells
            ]
            declared = self._model._declare(output.label, output.shape, domains, output.shown)
            if output.form:
                self._model._forms[output.label] = output.form
            for cell, variable in zip(cells, declared, strict=True):
                if isinstance(cell, FlatVariable) and self._exprs.setdefault(cell, variable) is not variable:
                    copies.append((variable, cell))
        return copies

    def _declare(self, variable: FlatVariable, domain: Domain) -> Expr:
        name = variable.name + "'" * (variable.name in self._model._declarations)  # an output may have it
        self._exprs[variable] = self._model._declare(name, (), [domain], output=False)[0]
        return self._exprs[variable]

    def _narrow(self, variable: Variable, domain: Domain) -> Variable:
        """Replace a variable that no expression uses yet by one with this domain."""
        if magnitude(domain) >= LIMIT:
            raise InputError(f"the values of {variable.name!r} could leave ±2^62")
        narrowed = self._model._variables.added[variable.index] = Variable(
            variable.index, variable.name, domain
        )
        return narrowed

    def _define(self, definition: FlatConstraint) -> None:
        variable, args = definition.result, self._arguments(definition, with_result=False)
        value = definition.builtin.build(*args)
        possible = self._actual.of(value)
        implied = variable.domain is None or is_within(possible, variable.domain)
        # If no value is allowed, the constraint posted below fails, and any domain serves.
        allowed = possible if implied else (possible & variable.domain) or variable.domain
        if variable in self._kept or not self._can_stand_for(variable, value, allowed):
            declared = self._exprs.get(variable)
            if isinstance(declared, Variable):
                self._exprs[variable] = self._narrow(declared, allowed)
            else:
                self._declare(variable, allowed)
            self._post(Comparison((self._exprs[variable], value), "=="))
            return
        self._require_defined(value)
        if not implied:
            self._require(value, variable.domain)
        self._exprs[variable] = as_condition(value) if variable.boolean else value

    def _can_stand_for(self, variable: FlatVariable, value: Expr, allowed: Domain) -> bool:
        if variable.boolean:
            return value.is_boolean
        if isinstance(value, Sum):
            depth = 1 + max((self._nested_sums.get(arg, 0) for arg in value.args), default=0)
            self._nested_sums[value] = depth
            if depth > _MAX_NESTED_SUMS:
                return False
        return magnitude(self._apparent.of(value)) <= max(self._small, min(magnitude(allowed), LIMIT - 1))

    def _require_defined(self, value: Expr) -> None:
        """An undefined result fails a FlatZinc model, but would only falsify the condition around it."""
        if isinstance(value, Quotient | Remainder) and 0 in self._actual.of(value.args[1]):
            self._post(Comparison((value.args[1], Const(0)), "!="))
        elif isinstance(value, Element):
            for index, size in zip(value.args, value.params[0], strict=False):
                self._require(index, Domain([(0, size - 1)]))

    def _require(self, expr: Expr, domain: Domain) -> None:
        """Post as much of `expr in domain` as is not known already."""
        possible = self._actual.of(expr)
        if len(domain.intervals) == 1:
            if possible.lo < domain.lo:
                self._post(Comparison((expr, Const(domain.lo)), ">="))
            if possible.hi > domain.hi:
                self._post(Comparison((expr, Const(domain.hi)), "<="))
        else:
            self._post(Member((expr,), domain))
        self._actual.known[expr] = (possible & domain) or possible

    def _post(self, condition: Expr) -> None:
        for part in condition.args if isinstance(condition, And) else [condition]:
            self._model._constraints.added.append(Constraint(as_condition(part), None, None))

    def _expr(self, term: FlatVariable | int) -> Expr:
        if term not in self._exprs and isinstance(term, int):
            self._exprs[term] = Const(term)
        return self._exprs[term]

    def _arguments(self, constraint: FlatConstraint, *, with_result: bool = True) -> list[Any]:
        self.offset = constraint.offset
        return constraint.arguments(self._expr, with_result=with_result)
