"""Our variable for each of CPMpy's. As in CPMpy, a variable is known by its name."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from cpmpy.expressions.variables import NegBoolView

from hybrid_async import Expr, Model, Solution


class Variables:
    """Only the user's are outputs, so that solutions which differ in a decomposition's alone count once."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._ours: dict[str, Expr] = {}
        self._outputs: dict[str, tuple[Any, Expr]] = {}
        self._names: set[str] = set()  # in our model

    def __getitem__(self, theirs: Any) -> Expr:
        if (ours := self._ours.get(theirs.name)) is None:
            ours = ~self[~theirs] if isinstance(theirs, NegBoolView) else self._declared(theirs, output=False)
            self._ours[theirs.name] = ours
        return ours

    @contextmanager
    def as_outputs(self, variables: Sequence[Any]) -> Iterator[None]:
        """They are outputs from now on, unless the block raises: what was refused must not multiply the solutions."""
        new: dict[str, Any] = {}
        try:
            for theirs in variables:
                if theirs.name not in self._ours:
                    self._ours[theirs.name], new[theirs.name] = self._declared(theirs, output=True), theirs
            yield
        except BaseException:
            self._model.add([self._ours.pop(name) == theirs.lb for name, theirs in new.items()])
            raise
        for theirs in variables:
            if theirs.name not in self._outputs:
                self._outputs[theirs.name] = theirs, self._ours[theirs.name]
                if theirs.name not in new:  # it was first met in an assumption, say
                    self._model.add(self._declared(theirs, output=True) == self._ours[theirs.name])

    def hint(self, pairs: Iterable[tuple[Any, int]]) -> dict[Expr, int]:
        """Without the variables that the model does not have."""
        plain = (
            (~each, 1 - value) if isinstance(each, NegBoolView) else (each, value) for each, value in pairs
        )
        return {self._ours[each.name]: value for each, value in plain if each.name in self._ours}

    def write(self, solution: Solution | None) -> None:
        """CPMpy keeps the answer on the variables."""
        for theirs, ours in self._outputs.values():
            if solution is None:
                theirs.clear()
            else:
                theirs._value = bool(solution[ours]) if theirs.is_bool() else solution[ours]

    def _declared(self, theirs: Any, output: bool) -> Expr:
        name = theirs.name
        while name in self._names or not name:
            name += "'"
        self._names.add(name)
        return self._model.int_var(name, range(theirs.lb, theirs.ub + 1), output=output)
