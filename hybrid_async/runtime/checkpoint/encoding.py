"""A model as plain data. Nodes are numbered: the variables first, then each expression after its arguments."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.model.expression import Const, Expr, Variable, bottom_up
from hybrid_async.model.flat import FlatForm
from hybrid_async.model.model import Model
from hybrid_async.model.nodes import CONSTANT, SUM
from hybrid_async.runtime.checkpoint import origins, printing
from hybrid_async.runtime.checkpoint.archive import Member, as_json, narrowed
from hybrid_async.runtime.checkpoint.signatures import DOMAIN, FUNCTION, MATRIX, SIGNATURES


class Encoded(NamedTuple):
    members: dict[str, Member]
    functions: list[Callable[..., object]]  # the predicates' code, which the members only number
    predicates: list[Expr]
    digest: str  # of what decides the solutions: labels, the model's name and the like are left out


def encode(model: Model) -> Encoded:
    nodes = _Nodes(model)
    conditions, roots = nodes.number_model()
    objectives = [
        [root, each.maximize, *([each.scale] if each.scale != 1 else [])]
        for root, each in zip(roots, model._objectives(), strict=True)
    ]
    domains: dict[Hashable, int] = {}
    chosen = [domains.setdefault(DOMAIN.write(each), len(domains)) for each in model._variables.domains()]
    structure = {
        "declarations": [[name, each.shape, bool(each.output)] for name, each in model._declarations.items()],
        "domains": list(domains),
        "operators": list(nodes.operators),
        "weights": list(model._constraints.weights().items()),
        "objective": next(iter(objectives), None),
        "matrices": len(nodes.matrices),
        "functions": len(nodes.functions),
    }
    if model._projection is not None:  # left out otherwise, so that older files keep their digests
        structure["projection"] = model._projection
    if objectives[1:]:
        structure["later_objectives"] = objectives[1:]
    members: dict[str, Member] = {
        "model/structure": as_json(structure),
        "model/domains": narrowed(chosen),
        "model/operators": narrowed(nodes.operator_of),
        "model/arities": narrowed(nodes.arities),
        "model/arguments": narrowed(nodes.arguments),
        "model/constraints": narrowed(conditions),
        **{f"model/matrices/{number}": narrowed(matrix) for number, matrix in enumerate(nodes.matrices)},
    }
    digest = hashlib.sha256()
    for member in members.values():
        digest.update(member if isinstance(member, bytes) else as_json(member.shape) + member.tobytes())
    members["model/notes"] = as_json(_notes(model))
    return Encoded(members, nodes.functions, nodes.predicates, digest.hexdigest())


def _notes(model: Model) -> dict[str, object]:
    alphabets: dict[tuple[str, ...], list[str]] = {}
    for name, symbols in model._symbols.items():
        alphabets.setdefault(symbols, []).append(name)
    labels: list[str | None] = []

    def sources() -> Iterator[origins.Source]:
        for label, origin, is_row in map(model._constraints.notes, range(len(model._constraints))):
            labels.append(None if label is None or is_row else str(label))  # a row's comes from its origin
            yield origin, is_row

    return {
        "origins": origins.written(sources()),
        "name": str(model.name),
        "labels": labels,
        "phases": [[list(variables), *rules] for variables, *rules in model._phases],
        "symbols": list(alphabets.items()),
        "undefined": sorted(model._undefined),
        "forms": model._forms,
        "words": [[name, axes, list(values.items())] for name, (axes, values) in model._words.items()],
        "assumed": [[index, *ends] for index, ends in model._assumed.items()],
        "assumptions": model._assumptions,
        "proved_bound": model._proved_bound,
        "warm_start": list(model._hint.items()),
        "printing": printing.written(model),
        "built_in": model._built_in,
    }


class _Nodes:
    def __init__(self, model: Model) -> None:
        self.operators: dict[tuple[Any, ...], int] = {}  # a kind with its parameters
        self.operator_of: list[int] = []
        self.arities: list[int] = []
        self.arguments: list[int] = []
        self.matrices: list[Any] = []
        self.functions: list[Callable[..., object]] = []
        self.predicates: list[Expr] = []
        self._numbers: dict[Expr, int] = {}
        self._model = model
        self._n_vars = len(model._variables)
        self._constants: dict[int, int] = {}
        self._kept_apart: dict[int, int] = {}  # by id

    def number_model(self) -> tuple[list[int], list[int]]:
        """The numbers of the conditions, and of the objectives."""
        model, flat, objectives = self._model, self._model._constraints.flat, self._model._objectives()
        nodes = [each.source for each in objectives if not isinstance(each.source, Expr)]
        if flat and not model._constraints.added and len(nodes) == len(objectives):
            roots = self._number_flat(flat, flat.conditions.tolist() + nodes)
        else:
            self._numbers = {variable: variable.index for variable in model._variables}
            roots = [self._number(each.condition) for each in model._constraints]
            roots += [self._number(model._objective_expr(each)) for each in objectives]
        return roots[: len(model._constraints)], roots[len(model._constraints) :]

    def _number(self, root: Expr) -> int:
        numbers = self._numbers
        for node in bottom_up(root, numbers.__contains__):
            if isinstance(node, Const):
                numbers[node] = self._constant(node.lo)
            else:
                numbers[node] = self._add(self._operator(node), [numbers[arg] for arg in node.args])
        return numbers[root]

    def _number_flat(self, flat: FlatForm, roots: list[int]) -> list[int]:
        """As `_number` would number their objects. The variables come last and backwards in `numbers`."""
        nodes, numbers = flat.nodes, [-1] * len(flat.nodes) + list(reversed(range(self._n_vars)))
        starts, arguments, weights = nodes.starts.data, nodes.arguments.data, nodes.weights.data
        operators, values = nodes.operators.data, nodes.values.data
        written: dict[int, tuple[Any, ...]] = {}
        stack = roots[::-1]
        while stack:
            if numbers[node := stack[-1]] >= 0:
                stack.pop()
                continue
            operator, value, own = operators[node], values[node], arguments[starts[node] : starts[node + 1]]
            args, prototype = [numbers[each] for each in own], nodes.prototypes[operator]
            if isinstance(prototype, Const):
                numbers[node] = self._constant(value if operator == CONSTANT else prototype.lo)
            elif -1 in args:
                stack += own[::-1]
            elif operator == SUM:
                numbers[node] = self._add(("sum", tuple(weights[value : value + len(args)])), args)
            else:
                if operator not in written:
                    is_code = FUNCTION in SIGNATURES[prototype.kind].parameters
                    written[operator] = self._operator(flat.expression(node) if is_code else prototype)
                numbers[node] = self._add(written[operator], args)
        return [numbers[root] for root in roots]

    def _constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self._add(("const", value), ())
        return self._constants[value]

    def _add(self, operator: tuple[Any, ...], arguments: Sequence[int]) -> int:
        self.operator_of.append(self.operators.setdefault(operator, len(self.operators)))
        self.arities.append(len(arguments))
        self.arguments += arguments
        return self._n_vars + len(self.arities) - 1

    def _operator(self, node: Expr) -> tuple[Any, ...]:
        if isinstance(node, Variable):
            raise InputError(f"the variable {node.name!r} belongs to another model")
        written: list[Any] = [node.kind]
        for parameter, value in zip(SIGNATURES[node.kind].parameters, node.params, strict=True):
            if parameter is MATRIX:
                written.append(self._apart(value, self.matrices))
            elif parameter is FUNCTION:
                written.append(self._apart(value, self.functions))
                self.predicates.append(node)
            else:
                written.append(parameter.write(value))
        return tuple(written)

    def _apart(self, value: object, kept: list[Any]) -> int:
        if id(value) not in self._kept_apart:
            self._kept_apart[id(value)] = len(kept)
            kept.append(value)
        return self._kept_apart[id(value)]
