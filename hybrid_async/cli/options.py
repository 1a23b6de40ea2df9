"""The arguments and options that commands share, each declared once. See `groups.py`."""

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from hybrid_async.cli import completion
from hybrid_async.errors import InputError, unknown_name
from hybrid_async.strategies.strategy import OPERATORS, StrategySpec, cascade

GOAL, LIMITS, SEARCH, OPERATOR, OUTPUT = "What to find", "Limits", "Search", "Operators", "Output"
FORMATS = ("xcsp3", "dimacs")


def option(name: str, panel: str, help: str, metavar: str | None = None, **more: Any) -> Any:
    return typer.Option(name, help=help, metavar=metavar, rich_help_panel=panel, show_default=False, **more)


def _operator(name: str) -> Any:
    forms = list(OPERATORS[name])
    flag = "--" + name.replace("_", "-")
    return option(flag, OPERATOR, ", ".join(forms), "NAME", autocompletion=lambda: forms)


AsJson = Annotated[bool, option("--json", OUTPUT, "Print one JSON object, and nothing else.")]


@dataclass
class Source:
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE",
            help="A built-in problem (see `list`) or a model file.",
            autocompletion=completion.sources,
        ),
    ]
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME=VALUE", help="The model's parameters, and further MiniZinc files."),
    ] = None


@dataclass
class Goal:
    """What to look for, and within which limits. The fields are `Solver`'s keywords, but for `count`."""

    all_solutions: Annotated[bool, option("--all", GOAL, "Every solution; or every optimal one.")] = False
    count: Annotated[bool, option("--count", GOAL, "Count every solution, without keeping them.")] = False
    solutions: Annotated[int | None, option("--solutions", GOAL, "Stop at N solutions.", "N", min=1)] = None
    diverse: Annotated[bool, option("--diverse", GOAL, "Take those N from different individuals.")] = False
    max_csp: Annotated[bool, option("--max-csp", GOAL, "Violate as few constraints as possible.")] = False
    iterations: Annotated[
        int | None, option("--iterations", LIMITS, "Stop after N steps of the search loop.", "N", min=1)
    ] = None
    max_population: Annotated[
        int | None, option("--max-population", LIMITS, "Cap the population (default 1,000,000).", "N", min=1)
    ] = None
    gap: Annotated[
        float | None, option("--gap", LIMITS, "Stop this near the bound: 0.01 is 1%.", "SHARE")
    ] = None
    hint: Annotated[
        Path | None, option("--hint", SEARCH, "Start from what --json or --output wrote.", "FILE")
    ] = None
    pairwise: Annotated[bool, option("--pairwise", SEARCH, "Post each all-different as its pairs.")] = False
    no_presolve: Annotated[bool, option("--no-presolve", SEARCH, "Give the learner the model as it is.")] = (
        False
    )
    verify: Annotated[bool, option("--verify", SEARCH, "Check every solution against the model.")] = False

    def keywords(self) -> dict[str, Any]:
        """Only those that were given."""
        if self.diverse and not self.solutions:
            raise InputError("--diverse needs a number of solutions: add --solutions N")
        given = {name: value for name, value in vars(self).items() if value and name != "count"}
        if given.pop("no_presolve", False):
            given["presolve"] = False
        return given | ({"all_solutions": True, "keep_solutions": False} if self.count else {})


@dataclass
class Running:
    """How one run is carried out. The fields are `Solver`'s keywords."""

    time_limit: Annotated[
        float | None, option("--time-limit", LIMITS, "Stop after this long, set-up included.", "SECONDS")
    ] = None
    workers: Annotated[
        int | None, option("--workers", SEARCH, "Threads (default: one a core, up to 8).", "N")
    ] = None
    seed: Annotated[int | None, option("--seed", SEARCH, "With one worker, a seed repeats a run.", "N")] = (
        None
    )
    output: Annotated[
        Path | None, option("--output", OUTPUT, "Stream the solutions to a .jsonl or .csv file.", "FILE")
    ] = None
    checkpoint: Annotated[
        Path | None, option("--checkpoint", OUTPUT, "Save the search here, for `resume`.", "FILE")
    ] = None
    checkpoint_every: Annotated[
        float | None, option("--checkpoint-every", OUTPUT, "Time between saves (default 30).", "SECONDS")
    ] = None
    cluster: Annotated[
        str | None, option("--cluster", SEARCH, "A Dask scheduler, tcp://HOST:PORT; or local.", "ADDRESS")
    ] = None

    def keywords(self) -> dict[str, Any]:
        """Only those that were given."""
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass
class Operators:
    """Changes to a strategy. The fields are `Strategy`'s."""

    select_individual: Annotated[str | None, _operator("select_individual")] = None
    reduce: Annotated[str | None, _operator("reduce")] = None
    local_search: Annotated[str | None, _operator("local_search")] = None
    select_domain: Annotated[str | None, _operator("select_domain")] = None
    split: Annotated[str | None, _operator("split")] = None
    moves: Annotated[int | None, option("--moves", OPERATOR, "Moves in each local search.", "N")] = None
    tabu_length: Annotated[int | None, option("--tabu-length", OPERATOR, "Moves that stay tabu.", "N")] = None
    walk_probability: Annotated[
        float | None, option("--walk-probability", OPERATOR, "Chance of a random move in descent.", "P")
    ] = None
    tournament_size: Annotated[
        int | None, option("--tournament-size", OPERATOR, "Individuals in a tournament.", "N")
    ] = None
    tournament_points: Annotated[
        int | None, option("--tournament-points", OPERATOR, "Random points that judge each of them.", "N")
    ] = None
    roaming: Annotated[
        float | None,
        option("--roaming", OPERATOR, "Let local search leave its individual, at this cost.", "PENALTY"),
    ] = None
    conflicts: Annotated[
        int | None,
        option("--conflicts", OPERATOR, "Conflicts that learning may spend on an individual.", "N"),
    ] = None

    def changes(self) -> dict[str, Any]:
        names = (field.name for field in dataclasses.fields(Operators))
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    def applied_to(self, name: str) -> StrategySpec:
        """Call it once the model is loaded, since a model file may register strategies."""
        stages = [(strategy.replace(**self.changes()), length) for strategy, length in cascade(name)]
        return stages[0][0] if len(stages) == 1 and stages[0][1] is None else [*stages]


@dataclass
class Choice(Operators):
    strategy: Annotated[
        str | None,
        option(
            "--strategy",
            SEARCH,
            "A strategy (default auto; see `list`), or a cascade such as HL:500,HP.",
            "NAME",
            autocompletion=completion.strategies,
        ),
    ] = None

    def keywords(self) -> dict[str, StrategySpec]:
        if not self.changes():
            return {} if self.strategy is None else {"strategy": self.strategy}
        return {"strategy": self.applied_to("BTP" if self.strategy is None else self.strategy)}


@dataclass
class Display:
    json: AsJson = False
    explain: Annotated[
        bool, option("--explain", OUTPUT, "If unsatisfiable, name a minimal set of conflicting constraints.")
    ] = False
    profile: Annotated[
        bool, option("--profile", OUTPUT, "Show each constraint's share of the time, prunings and conflicts.")
    ] = False
    format: Annotated[
        str | None, option("--format", OUTPUT, "xcsp3 or dimacs: print that competition's lines.", "NAME")
    ] = None

    def __post_init__(self) -> None:
        if self.format is not None and self.format.lower() not in FORMATS:
            raise unknown_name("format", self.format, FORMATS)
        self.format = self.format and self.format.lower()
        if self.format and (self.json or self.explain):
            raise InputError("--format cannot be used with --json or --explain")
        if self.format and self.profile:
            raise InputError("--format cannot be used with --profile")

    def keywords(self) -> dict[str, Any]:
        return {"profile": True} if self.profile else {}

    @property
    def exclusive(self) -> bool:
        """Whether standard output is for a program to read."""
        return self.json or self.format is not None
