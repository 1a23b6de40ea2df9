"""One worker's kernel objects, and the operators built on them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hybrid_async.caching import cached_property
from hybrid_async.kernel.constraints.clauses import Clauses
from hybrid_async.kernel.local.graph import Graph
from hybrid_async.kernel.local.repair import Repair
from hybrid_async.kernel.local.scores import MoveScores
from hybrid_async.kernel.local.tabu import Descent, Tabu
from hybrid_async.kernel.search.annotated import AnnotatedChoice, AnnotatedSplit, VariableRule
from hybrid_async.kernel.search.choice import MostConflicting, MostFailing, Smallest, SmallestPerConstraint
from hybrid_async.kernel.search.dive import Dive
from hybrid_async.kernel.search.loop import Loop
from hybrid_async.kernel.search.selection import Newest, Oldest, Tournament
from hybrid_async.kernel.search.splitting import ArcConsistent, Bisection, OneValue, ValueRule
from hybrid_async.kernel.search.trials import Rivals, TrialLoop
from hybrid_async.kernel.search.workspace import Candidates, Workspace
from hybrid_async.kernel.signal import Signal
from hybrid_async.kernel.store import Store
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.model.domain import LIMIT
from hybrid_async.strategies.annotation import annotated_phases
from hybrid_async.strategies.learning import Tutor
from hybrid_async.strategies.strategy import Strategy


class RepairStyle(NamedTuple):
    most_roots: int  # violated constraints in view for one move
    most_suspects: int
    tenure: int
    weight_step: float  # 0: no weighting, and the best allowed move is made even if it is worse
    noise: float
    patience: int  # moves without a new best before a partial reset
    memory: float = math.inf  # the weights are halved after this many raises a root


WEIGHTING = RepairStyle(1, 8, 0, 1.0, 0.01, 100_000)
FORGETFUL = RepairStyle(1, 8, 0, 1.0, 0.0, 100_000, 0.2)
TABU = RepairStyle(64, 64, 4, 0.0, 0.0, 100_000)
FOCUSED = RepairStyle(1, 8, 3, 0.0, 0.0, 1_000_000)
# In a close trial the rule that learns nothing wins: it is the cheapest, and the same in every worker.
LEARNING_HANDICAP = 1.08


class Toolkit:
    """With `optimum`, the objective is no longer minimised: it must be at most that.

    With `strong` None its network has no propagators, and only the learner can search.
    """

    def __init__(
        self,
        lowered: Lowered,
        signal: Signal,
        strong: bool | None,
        optimum: int | None,
        seed: int,
        tutor: Tutor | None = None,
    ) -> None:
        self.lowered, self.signal = lowered, signal
        self.tutor = tutor or Tutor(lowered, signal, optimum, seed, 0)
        self.errors: list[BaseException] = []  # raised by the user's operators
        self.walker: Any = None  # the last one built
        self._start: Any = None  # a hint's point
        self._plan = plan = lowered.bare_plan() if strong is None else lowered.network_plan(strong)
        network = plan.build(signal, self._new_nogoods if strong else None)
        network.thrifty = bool(strong)
        self.space = Workspace(network, lowered.n_vars, plan.cost if optimum is None else None, seed)
        if optimum is not None and plan.cost is not None:
            network.store.narrow(plan.cost, -LIMIT, optimum)
            self.space.bound = optimum
        for var, domain in lowered.box.items():
            self.space.confine(var, domain.lo, domain.hi)
            if len(domain.intervals) > 1:
                for value in lowered.problem.domains[var] & domain.complement(domain.lo, domain.hi):
                    self.space.confine(var, value, value, True)

    def start_from(self, point: Any) -> None:
        """Before any search: splits try these values first, and local searches begin at them."""
        self._start = point
        self.space.follow(point)

    @cached_property
    def universe(self) -> Store:
        return self.lowered.universe()

    @cached_property
    def graph(self) -> Graph:
        return Graph(self.lowered.graph_plan(), self.universe, self.signal.meter)

    @cached_property
    def move_scores(self) -> MoveScores:
        return MoveScores(self.graph, self.lowered.graph_plan(), self.universe)

    def loop(self, strategy: Strategy, variables: Sequence[int]) -> Loop:
        """The paper's loop, splitting on `variables`."""
        custom: Any = None
        if any(callable(getattr(strategy, operator)) for operator in Strategy.choices()):
            from hybrid_async.strategies.custom import CustomOperators

            custom = CustomOperators(self, strategy, variables)
        selection = custom.selection() if callable(strategy.select_individual) else self._selection(strategy)
        choice = custom.choice() if callable(strategy.select_domain) else self._choice(strategy, variables)
        split = custom.split() if callable(strategy.split) else self._split(strategy, choice)
        walker = custom.walker() if callable(strategy.local_search) else self.local_search(strategy)
        reduction = custom.reduction() if callable(strategy.reduce) else None
        everything = range(self.lowered.n_vars)
        if isinstance(choice, AnnotatedChoice):
            completing = self._annotated(everything)
            dive = self.dive(everything, completing, AnnotatedSplit(completing), counted=False)
        else:
            completing = (
                self.most_failing(everything) if strategy.select_domain == "most-failing" else Smallest()
            )
            dive = self.dive(everything, completing, self.one_value(), counted=False)
        return Loop(
            self.space,
            Candidates(self.space.store, variables),
            dive,
            selection,
            reduction,
            walker,
            choice,
            split,
        )

    def learning(self, *, obeys: bool = False, relaxes: bool = False) -> Any:
        from hybrid_async.kernel.search.learning import Learning

        return Learning(self.space, self.tutor.built(), obeys, relaxes)

    def refutation(self, conflicts: int, *, reports: bool) -> Any:
        from hybrid_async.kernel.search.learning import LearningRefutation

        return LearningRefutation(self.space, self.tutor.built(), conflicts, reports)

    def trial_loop(self, variables: Sequence[int], split: Any, *, reports: bool) -> Any:
        """Depth first, by whichever selection of a domain does best. With `reports`, `variables` are all."""
        everything = range(self.lowered.n_vars)
        rules = [self.most_failing(variables), Smallest(), self.most_failing(variables, by_rate=True)]
        rivals = Rivals(rules, (LEARNING_HANDICAP, 1, LEARNING_HANDICAP))
        completion = self.dive(everything, self.most_failing(everything), self.one_value(), counted=False)
        candidates = Candidates(self.space.store, variables)
        loop = TrialLoop(self.space, candidates, completion, Newest(), None, None, rivals, split)
        loop.hold_trials(self.dive(variables, rivals, split, counted=False), reports)
        return loop

    def dive(self, variables: Sequence[int], choice: Any, split: Any, *, counted: bool = True) -> Dive:
        return Dive(self.space, Candidates(self.space.store, variables), choice, split, counted)

    def new_walker(self, kind: Any, moves: int, roaming: float = 0.0) -> Any:
        self.walker = kind(self.space, self.graph, self.universe, self.lowered.max_csp, moves, roaming)
        if self._start is not None:
            self.walker.move_to(self._start)
        return self.walker

    def local_search(self, strategy: Strategy) -> Any:
        if strategy.local_search == "none":
            return None
        if strategy.local_search == "repair":
            return self.repair(WEIGHTING, strategy.moves)
        if strategy.local_search == "descent":
            return self._descent(strategy, strategy.moves, strategy.roaming)
        walker = self.new_walker(Tabu, strategy.moves, strategy.roaming if strategy.split != "none" else 0.0)
        walker.remember(strategy.tabu_length)
        return walker

    def repair(self, style: RepairStyle, moves: int = LIMIT) -> Any:
        walker = self.new_walker(Repair, moves)
        walker.configure(self.move_scores, self.lowered.graph_plan().groups, *style)
        return walker

    def most_failing(
        self,
        variables: Sequence[int],
        *,
        last_conflict: bool = False,
        noise: float = 0.0,
        by_rate: bool = False,
    ) -> MostFailing:
        degrees, candidates = self.space.network.degrees(), np.array(variables, np.int64)
        priors = np.zeros(len(degrees))
        priors[candidates] = 0.01 * degrees[candidates] + 1e-9
        return MostFailing(self.space, priors, last_conflict, noise, by_rate)

    def one_value(self, *, guided: bool = True) -> OneValue:
        """Toward a lower cost where that shows, else the least value."""
        return OneValue(self._cheaper_ends(), guided)

    def relaxed_value(self) -> OneValue:
        """The end of the domain that the linear relaxation prefers; where it is silent, as `one_value`."""
        rules = self._cheaper_ends()
        for var, reduced_cost in self._plan.reduced_costs.items():
            rules[var] = ValueRule.GREATEST if reduced_cost < 0 else ValueRule.LEAST
        return OneValue(rules, False)

    def _cheaper_ends(self) -> Any:
        rules = np.full(self.space.store.n_vars, ValueRule.LEAST, np.int64)
        rules[self.lowered.better_when_larger] = ValueRule.GREATEST
        return rules

    def _new_nogoods(self, store: Store) -> Clauses:
        self.nogoods = Clauses(store)
        return self.nogoods

    def _descent(self, strategy: Strategy, moves: int, roaming: float) -> Any:
        walker = self.new_walker(Descent, moves, roaming if strategy.split != "none" else 0.0)
        walker.wander(strategy.walk_probability)
        return walker

    def _selection(self, strategy: Strategy) -> Any:
        if strategy.select_individual == "tournament":
            return Tournament(self.new_walker(Tabu, 0), strategy.tournament_size, strategy.tournament_points)
        return Oldest() if strategy.select_individual == "breadth" else Newest()

    def _choice(self, strategy: Strategy, variables: Sequence[int]) -> Any:
        match strategy.select_domain:
            case "size-over-degree":
                return SmallestPerConstraint(self.lowered.degrees.tolist())
            case "most-conflicting":
                return MostConflicting(self.space, self._descent(strategy, (strategy.moves + 1) // 2, 0.0))
            case "most-failing":
                return self.most_failing(variables)
            case "annotated":
                return self._annotated(variables)
        return Smallest()

    def _split(self, strategy: Strategy, choice: Any) -> Any:
        if isinstance(choice, AnnotatedChoice):
            return AnnotatedSplit(choice)
        if strategy.split == "value":
            return self.one_value()
        return ArcConsistent() if strategy.split == "arc-consistent" else Bisection()

    def _annotated(self, variables: Sequence[int]) -> AnnotatedChoice:
        phases = annotated_phases(self.lowered.model, set(variables))
        rest = (list(variables), VariableRule.DOM_W_DEG, ValueRule.LEAST)
        return AnnotatedChoice(self.space, [*phases, rest], self.space.network.degrees())
