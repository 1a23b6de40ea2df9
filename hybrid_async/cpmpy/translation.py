"""From CPMpy's expressions to ours, tree for tree: nothing is flattened, so lowering sees what the user wrote."""

import copy
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from cpmpy import BoolVal, DirectConstraint, intvar
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.variables import _NumVarImpl
from cpmpy.transformations.normalize import toplevel_list

import hybrid_async
from hybrid_async import Expr, all_of, if_then_else
from hybrid_async.cpmpy.partial import Item, guards_of
from hybrid_async.cpmpy.rules import RULES

Guards: TypeAlias = dict[int, Expr]  # by id, so that a shared term's count once


class Translation:
    """Translates expressions that are posted together. What they share stays shared."""

    def __init__(self, variable: Callable[[Any], Expr]) -> None:
        self._variable = variable
        self._done: dict[int, tuple[Item, Guards, Any]] = {}  # the source is kept, or its id could be reused
        self._stand_ins: dict[str, Expr] = {}
        self.definitions: list[Item] = []  # of the decompositions' own variables: the caller posts them

    def constraint(self, source: Any) -> Item:
        """For one that must hold."""
        if isinstance(source, _NumVarImpl | BoolVal):
            return self.translated(source, {})  # type: ignore[no-any-return]
        return self._node(source, must_hold=True)[0]

    def translated(self, source: Any, guards: Guards) -> Any:
        """An expression, a constant or a nest of lists of them. Its guards are added to `guards`."""
        if isinstance(source, _NumVarImpl):
            if self._stand_ins and source.name in self._stand_ins:
                return self._stand_ins[source.name]
            return self._variable(source)
        if isinstance(source, int | np.integer | np.bool_ | BoolVal):
            return int(source)
        if isinstance(source, Expression):
            if (done := self._done.get(id(source))) is None:
                done = self._done[id(source)] = (*self._node(source), source)
            guards.update(done[1])
            return done[0]
        if isinstance(source, np.ndarray):
            if source.dtype != object and source.ndim > 1:
                return np.asarray(source)  # a table, which may be large
            source = source.tolist()
        if isinstance(source, list | tuple):
            return [self.translated(each, guards) for each in source]
        return source  # the name of a state, a wildcard, or a fraction for the rule to refuse

    def _node(self, source: Any, must_hold: bool = False) -> tuple[Item, Guards]:
        guards: Guards = {}
        if isinstance(source, DirectConstraint):
            item = self._direct(source, guards)
        elif rule := RULES.get(source.name):
            args = [self.translated(each, guards) for each in source.args]
            item = rule(source, *args)
            guards.update((id(guard), guard) for guard in guards_of(source, args))
        else:
            item = self._decomposed(source, guards, must_hold)
        if guards and source.is_bool():
            return all_of(*guards.values(), item), {}
        return item, guards

    def _direct(self, source: Any, guards: Guards) -> Item:
        if source.name not in hybrid_async.__all__:  # type: ignore[attr-defined]
            raise NotSupportedError(f"DirectConstraint: hybrid_async has no constraint named {source.name!r}")
        plain = source.novar or ()
        args = [each if i in plain else self.translated(each, guards) for i, each in enumerate(source.args)]
        return all_of(getattr(hybrid_async, source.name)(*args))

    def _decomposed(self, source: Any, guards: Guards, must_hold: bool) -> Item:
        """For a global that has no rule, such as the user's own."""
        if not hasattr(source, "decompose"):
            raise NotSupportedError(f"hybrid_async does not know {source.name!r}, which has no decomposition")
        args = self._made_total(source.args, guards)
        if guards:
            source = copy.copy(source)
            source.update_args(args)
        value, definitions = source.decompose_positive() if must_hold else source.decompose()
        self.definitions += [self.constraint(each) for each in toplevel_list(definitions)]
        if source.is_bool():
            return all_of([self.translated(each, guards) for each in toplevel_list(value)])
        return self.translated(value, guards)  # type: ignore[no-any-return]

    def _made_total(self, source: Any, guards: Guards) -> Any:
        """With a stand-in for each partial term, or a definition that mentions one would force it to be defined."""
        if isinstance(source, np.ndarray) and source.dtype == object:
            cells = source.copy().reshape(-1)
            for place, cell in enumerate(source.flat):
                cells[place] = self._made_total(cell, guards)
            return cells.reshape(source.shape)
        if isinstance(source, list | tuple):
            return [self._made_total(each, guards) for each in source]
        own: Guards = {}
        item = self.translated(source, own) if isinstance(source, Expression) else 0
        if not own:
            return source
        guards.update(own)
        stand_in = intvar(*source.get_bounds())
        self._stand_ins[stand_in.name] = if_then_else(all_of(*own.values()), item, stand_in.lb)
        return stand_in
