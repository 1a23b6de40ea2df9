"""A model as terms: what every back end starts from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybrid_async.errors import InputError
from hybrid_async.lowering.terms.kinds.permutations import equal_pairs
from hybrid_async.lowering.terms.term import OutOfRange, Term
from hybrid_async.lowering.terms.terms import Terms
from hybrid_async.model.domain import Domain
from hybrid_async.model.logic import if_then_else
from hybrid_async.model.model import Model

Numbers = NDArray[np.int32]


class Clashing(NamedTuple):
    """An all-different that is a whole constraint, of which eval counts every equal pair (Definition 4)."""

    items: Sequence[Term]
    defined: Term

    def count(self, terms: Terms) -> Term:  # type: ignore[override]
        return terms.term(if_then_else(self.defined, equal_pairs(terms, self.items), 1))


@dataclass(frozen=True, eq=False)
class Problem:
    model: Model
    terms: Terms  # it takes no more: a back end adds to a fork
    conditions: Numbers  # the terms that must hold
    origins: Numbers  # the place of each one's constraint; -1 if it is the objective's
    cost: Term | None  # to be minimised

    @property
    def domains(self) -> list[Domain]:
        return self.terms.table.domains

    @contextmanager
    def blaming(self, origin: Callable[[], int]) -> Iterator[None]:
        try:
            yield
        except OutOfRange:
            raise out_of_range(self.model, origin()) from None


def out_of_range(model: Model, origin: int) -> InputError:
    what = "the objective" if origin < 0 else f"the constraint {model._constraints[origin].name}"
    scale = model._objective.scale if origin < 0 and model._objective else 1
    advice = f" once it is multiplied by {scale}: round its coefficients to fewer decimal places" * (
        scale > 1
    )
    return InputError(f"{what} could compute a value that is not strictly inside ±2^62{advice}")
