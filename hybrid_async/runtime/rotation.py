"""From one needed member of a conflict to many, with no search: model rotation (Belov and Marques-Silva 2011).

A point that violates just one member shows that member to be needed. Changing one of its variables often gives a
point that violates just one other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from hybrid_async.model.checker import Checker
from hybrid_async.model.expression import Expr, Variable, bottom_up
from hybrid_async.model.model import Model

BACKGROUND = -1  # stands for a member, and must always hold
MOST_VALUES = 8  # of a larger domain, only the ends and the two neighbours are tried
MOST_IDLE = 200_000  # nodes evaluated in a row that show no new member to be needed


class Rotation:
    def __init__(
        self,
        model: Model,
        members: Mapping[int, Sequence[int]],
        background: Collection[int],
        poll: Callable[[], None],
    ) -> None:
        """Each member has the places of its rows."""
        self._model, self._poll = model, poll
        self._uses: dict[int, list[tuple[int, Expr, int]]] = defaultdict(
            list
        )  # by variable: member, row, its size
        self._rows: dict[int, list[tuple[Expr, list[Variable]]]] = defaultdict(list)  # by member
        for member, places in (*members.items(), (BACKGROUND, background)):
            for place in places:
                poll()
                row, seen = model._constraints[place].condition, set[Expr]()
                for node in bottom_up(row, seen.__contains__):
                    seen.add(node)
                variables = sorted(
                    (each for each in seen if isinstance(each, Variable)), key=lambda x: x.index
                )
                self._rows[member].append((row, variables))
                for variable in variables:
                    self._uses[variable.index].append((member, row, len(seen)))
        self._idle = 0

    def needed(self, start: Sequence[int], broken: int, live: Collection[int], known: set[int]) -> set[int]:
        """More members, besides the known ones. Of the live ones and the background, `start` violates only `broken`."""
        point, found, self._idle = list(start), set(), 0
        skipped = known | {broken}
        path = [self._turns(point, broken, live)]
        while path and self._idle < MOST_IDLE:
            self._poll()
            if (member := next(path[-1], None)) is None:
                path.pop()
            elif member not in skipped:
                skipped.add(member)
                found.add(member)
                self._idle = 0
                path.append(self._turns(point, member, live))
        return found

    def _turns(self, point: list[int], broken: int, live: Collection[int]) -> Iterator[int]:
        """Changes the point in place, and yields the one member that it then violates. At its end all is put back."""
        checker = Checker(self._model, point)
        violated = [variables for row, variables in self._rows[broken] if not checker.value(row)]
        # Only a variable that is in every violated row can mend them all.
        common = {each.index for each in violated[0]}.intersection(
            *({x.index for x in row} for row in violated)
        )
        for variable in (each for each in violated[0] if each.index in common):
            old = point[variable.index]
            for value in _other_values(variable, old):
                point[variable.index] = value
                if (member := self._only_violated(point, variable.index, broken, live)) is not None:
                    yield member
                if self._idle >= MOST_IDLE:
                    return
            point[variable.index] = old

    def _only_violated(
        self, point: list[int], changed: int, mended: int, live: Collection[int]
    ) -> int | None:
        checker, found = Checker(self._model, point), None
        for member, row, size in self._uses[changed]:
            if member != found and (member in live or member == BACKGROUND):
                self._idle += size
                if not checker.value(row):
                    if found is not None or member in (mended, BACKGROUND):
                        return None
                    found = member
        return found


def _other_values(variable: Variable, value: int) -> list[int]:
    domain = variable.domain
    tried = domain if domain.size <= MOST_VALUES else sorted({domain.lo, value - 1, value + 1, domain.hi})
    return [each for each in tried if each != value and each in domain]
