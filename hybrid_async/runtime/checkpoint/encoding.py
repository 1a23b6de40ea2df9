"""A model as plain data. Nodes are numbered: the variables first, then each expression after its arguments."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from hybrid_async.errors import InputError
from hybrid_async.model.expression import Const, Expr, Variable, bottom_up
from hybrid_async.model.model import Model
from hybrid_async.runtime.checkpoint import printing
from hybrid_async.runtime.checkpoint.archive import Member, as_json, narrowed
from hybrid_async.runtime.checkpoint.signatures import DOMAIN, FUNCTION, MATRIX, SIGNATURES


class Encoded(NamedTuple):
    members: dict[str, Member]
    functions: list[Callable[..., object]]  # the predicates' code, which the members only number
    predicates: list[Expr]
    digest: str  # of what decides the solutions: labels, the model's name and the like are left out


def encode(model: Model) -> Encoded:
    nodes = _Nodes(model)
    conditions = [nodes.number(each.condition) for each in model._constraints]
    objective = model._objective and [nodes.number(model._objective_expr()), model._objective.maximize]
    domains: dict[Hashable, int] = {}
    chosen = [domains.setdefault(DOMAIN.write(each.domain), len(domains)) for each in model._variables]
    structure = {
        "declarations": [[name, each.shape, bool(each.output)] for name, each in model._declarations.items()],
        "domains": list(domains),
        "operators": list(nodes.operators),
        "weights": [[place, each.weight] for place, each in enumerate(model._constraints) if each.weight],
        "objective": objective,
        "matrices": len(nodes.matrices),
        "functions": len(nodes.functions),
    }
    if model._projection is not None:  # left out otherwise, so that older files keep their digests
        structure["projection"] = model._projection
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
    return {
        "name": str(model.name),
        "labels": [None if each.label is None else str(each.label) for each in model._constraints],
        "phases": [[list(variables), *rules] for variables, *rules in model._phases],
        "symbols": list(alphabets.items()),
        "undefined": sorted(model._undefined),
        "forms": model._forms,
        "assumed": [[index, *ends] for index, ends in model._assumed.items()],
        "proved_bound": model._proved_bound,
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
        self._numbers: dict[Expr, int] = {variable: variable.index for variable in model._variables}
        self._n_vars = len(model._variables)
        self._constants: dict[int, int] = {}
        self._kept_apart: dict[int, int] = {}  # by id

    def number(self, root: Expr) -> int:
        numbers = self._numbers
        for node in bottom_up(root, numbers.__contains__):
            if isinstance(node, Const):
                if node.lo not in self._constants:
                    self._constants[node.lo] = self._add(("const", node.lo), node)
                numbers[node] = self._constants[node.lo]
            else:
                numbers[node] = self._add(self._operator(node), node)
        return numbers[root]

    def _add(self, operator: tuple[Any, ...], node: Expr) -> int:
        self.operator_of.append(self.operators.setdefault(operator, len(self.operators)))
        self.arities.append(len(node.args))
        self.arguments += map(self._numbers.__getitem__, node.args)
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
