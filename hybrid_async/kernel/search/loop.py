"""The generic hybrid algorithm (section 2.5): select an individual, reduce it, search in it, split it.

A step is a chain of phases, each of which may pause and be called again.
"""

import cython
from cython.cimports.hybrid_async.kernel.local.walker import Walker
from cython.cimports.hybrid_async.kernel.machine import (
    DONE,
    FAILED,
    FOUND,
    LIMIT,
    PAUSED,
    Status,
    f64,
    i32,
    i64,
)
from cython.cimports.hybrid_async.kernel.search.choice import DomainSelection
from cython.cimports.hybrid_async.kernel.search.dive import Dive
from cython.cimports.hybrid_async.kernel.search.loop import (
    CHOOSING,
    DIVIDED,
    DIVING,
    EMPTY,
    REDUCING,
    REDUCING_MORE,
    REFUTING,
    SEARCHED,
    SEARCHING,
    SELECTING,
    SOLVED,
    SPLITTING,
    UNFINISHED,
    Outcome,
)
from cython.cimports.hybrid_async.kernel.search.selection import IndividualSelection
from cython.cimports.hybrid_async.kernel.search.splitting import Split
from cython.cimports.hybrid_async.kernel.search.workspace import (
    CLOSED,
    EARLY,
    STRAY,
    Activity,
    Candidates,
    Workspace,
)


class Reduction:
    """A reduction on top of the propagators'."""

    def narrow(self, space: Workspace) -> cython.bint:
        return True


class Refutation:
    """A search that may empty an individual before the propagators see it."""

    def begin(self, space: Workspace) -> None:
        """On the workspace's target."""

    def refute(self, space: Workspace) -> Status:
        """FAILED if it holds no solution that is still wanted."""
        return DONE


class Loop(Activity):
    def __init__(
        self,
        space: Workspace,
        candidates: Candidates,
        dive: Dive,
        selection: IndividualSelection,
        reduction: Reduction | None,
        walker: Walker | None,
        choice: DomainSelection,
        split: Split,
    ) -> None:
        self.space, self.candidates, self.dive, self.selection = space, candidates, dive, selection
        self.reduction, self.walker, self.choice, self.split = reduction, walker, choice, split
        # The first step splits or closes, so that even a cascade's stage of one step gets on.
        self.serve_next, self.looking = False, True

    def advance(self) -> Status:
        status: Status = DONE
        while status != PAUSED:
            if self.phase == SELECTING:
                if not self.space.population.n_waiting:
                    return FAILED
                if not self.space.may_step():
                    return PAUSED
                if self.space.store.work >= self.turn_end:
                    return DONE
                status = self.select()
            elif self.phase == REFUTING:
                status = self.refutation.refute(self.space)
                if status == FAILED:
                    self.finish(EMPTY)
                elif status == DONE:
                    self.phase = REDUCING
                    status = PAUSED if self.space.must_rest() else DONE
            elif self.phase == REDUCING or self.phase == REDUCING_MORE:
                status = self.reduce()
            elif self.phase == SEARCHING:
                status = self.search()
            elif self.phase == DIVING:
                status = self.seek_point()
            elif self.phase == CHOOSING:
                status = self.choice.choose(self.space, self.candidates)
                self.phase = CHOOSING if status == PAUSED else SPLITTING
            else:
                status = self.split.split(self.space, self.choice.chosen)
                if status == DONE:
                    self.divide()
                elif status == FAILED:
                    self.finish(EMPTY)
        return PAUSED

    def select(self) -> Status:
        waiting = self.space.population.n_waiting
        self.at_cap = waiting >= self.space.room
        # At the cap (section 3.3), local search takes turns with closing individuals depth first.
        looking: cython.bint = self.at_cap and self.walker is not None and not self.looking
        place: i64 = waiting - 1
        if self.space.wanted:
            looking, self.n_served = False, min(self.n_served, waiting)
            if self.n_served == waiting:  # all have had their turn, and more solutions are wanted
                self.n_served = 0
                self.serve_next = False
            place = self.n_served
        elif looking or not self.at_cap:
            if self.selection.select(self.space) == PAUSED:
                return PAUSED
            place = self.selection.place
        self.looking, self.phase, self.outcome = looking, REDUCING, UNFINISHED
        self.space.individuals += 1
        self.space.store.work += 20
        self.space.aim(self.space.population.individual(place))
        if not looking:
            self.space.population.held = self.space.population.take(place)
            if self.refutation is not None:
                self.refutation.begin(self.space)
                self.phase = REFUTING
        return DONE

    def reduce(self) -> Status:
        status = self.space.reduce()
        if status == FAILED:
            self.finish(EMPTY)
        elif status == DONE and self.reduction is not None and self.phase == REDUCING:
            self.phase, self.space.reducing = REDUCING_MORE, True
            if not self.reduction.narrow(self.space):
                self.finish(EMPTY)
        elif status == DONE:
            self.examine()
        return status

    def examine(self) -> None:
        self.is_point = not self.candidates.any_unfixed(self.space.store)
        if self.is_point and self.looking:
            self.finish(SEARCHED)
        elif self.is_point and not self.dive.candidates.any_unfixed(self.space.store):
            self.space.report(CLOSED)
            self.finish(SOLVED)
        elif self.is_point or (self.walker is None and self.serving()):
            self.dive.begin(LIMIT, LIMIT)
            self.phase = DIVING
        elif self.walker is not None and (self.serving() or not self.space.wanted):
            self.walker.begin(STRAY if self.looking else EARLY, self.space.wanted > 0)
            self.phase = SEARCHING
        else:
            self.phase = CHOOSING

    def search(self) -> Status:
        status = self.walker.walk()
        if status == PAUSED:
            return PAUSED
        if self.looking:
            self.finish(SEARCHED)
        elif not self.serving():
            self.phase = CHOOSING
        elif status == FOUND:
            self.serve()
        else:
            self.dive.begin(LIMIT, LIMIT)
            self.phase = DIVING
        return PAUSED if self.space.must_rest() else DONE

    def seek_point(self) -> Status:
        status = self.dive.advance()
        if status == PAUSED:
            return PAUSED
        if status == FOUND:
            self.space.report(CLOSED if self.is_point else EARLY)
        self.space.network.undo_to(self.dive.base)
        if status == FOUND and not self.is_point:
            self.serve()
        else:
            self.finish(SOLVED if status == FOUND else EMPTY)
        return DONE

    def divide(self) -> None:
        parent: i32 = self.space.population.held
        whole = self.space.population.nodes[parent]
        least_cost: i64 = self.space.cost.lo if self.space.cost else -LIMIT
        total: i64 = 0
        for index in range(self.split.n_parts):
            total += self.split.parts[index].size
        first_waiting = self.space.population.n_waiting
        start: f64 = whole.start
        above: i32 = parent
        for index in range(self.split.n_parts):
            part = self.split.parts + index
            share: f64 = whole.share * part.size / total
            node: i32 = self.space.population.child(above, part.condition, start, share, least_cost)
            if above != parent:
                self.space.population.release(above)
            above, start = (parent if part.size else node), start + share
            if part.size:
                self.space.population.push(node)
        if (self.selection.takes_newest or self.at_cap) and not self.space.wanted:
            self.space.population.reverse_from(first_waiting)
        self.space.peak = max(self.space.peak, self.space.population.n_waiting)
        self.finish(DIVIDED)

    def serving(self) -> cython.bint:
        """For diverse solutions (section 3.2.6): there are enough individuals, so each is to give one."""
        return (
            self.serve_next and 0 < self.space.wanted <= self.space.population.n_waiting + 1 - self.n_served
        )

    def serve(self) -> None:
        """Set aside an individual that has given its solution, among the oldest."""
        self.space.population.insert(self.n_served, self.space.population.held)
        self.space.population.held = -1
        self.n_served += 1
        self.finish(SEARCHED)

    def finish(self, outcome: Outcome) -> None:
        held: i32 = self.space.population.held
        if held >= 0:
            if outcome != DIVIDED:
                self.space.closed += self.space.population.nodes[held].share
            self.space.population.release(held)
            self.space.population.held = -1
        self.phase, self.outcome, self.serve_next = SELECTING, outcome, True

    def in_step(self) -> bool:
        return self.phase != SELECTING

    def walking(self) -> bool:
        return self.walker is not None and self.walker.has_point and self.outcome not in (EMPTY, SOLVED)
