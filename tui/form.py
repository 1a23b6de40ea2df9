"""What was typed into the picker, and the job that it asks for. It outlives the picker, so nothing typed is lost."""

from __future__ import annotations

import os
import re
import shlex
from typing import Any

from hybrid_async import InputError, Strategy, built_in_problems, load, parse_arguments
from hybrid_async.tui.live import OUR_STRATEGIES, Job
from hybrid_async.tui.words import real_number, whole_number

FILE = "a file…"
AUTOMATIC = "automatic"
PUZZLE_PACE = 3  # or a puzzle would be over before the first frame
GOALS: dict[str, dict[str, Any]] = {
    "One solution, or the best": {},
    "All solutions, or all the best": {"all_solutions": True},
    "A number of solutions": {"solutions": 10},
    "Diverse solutions": {"solutions": 10, "diverse": True},
    "Count the solutions, and keep none": {"all_solutions": True, "keep_solutions": False},
    "Break the fewest constraints (max-CSP)": {"max_csp": True},
}


class Form:
    def __init__(self, job: Job | None = None) -> None:
        self.problem = "queens"
        self.parameters: dict[str, str] = {}  # by problem
        self.values: dict[str, Any] = {
            "goal": next(iter(GOALS)),
            "strategy": "auto",
            "pace": AUTOMATIC,
            "pairwise": False,
        }
        if job and job.source:
            built_in = job.source in (problem.name for problem in built_in_problems())
            self.problem, self.values["file"] = (job.source, "") if built_in else (FILE, job.source)
            if job.parameters:
                self.parameters[self.problem] = shlex.join(f"{k}={v}" for k, v in job.parameters.items())

    def job(self) -> Job:
        """Reads the model, which may take long."""
        options = self._options()
        source = os.path.expanduser(self._text("file")) if self.problem == FILE else self.problem
        if not source:
            raise InputError("give the path of a file")
        data, parameters = parse_arguments(_words(self.parameters.get(self.problem, "")))
        model = load(source, *map(os.path.expanduser, data), **parameters)
        if options["pace"] == AUTOMATIC:
            is_puzzle = self.problem != FILE and model.drawing is not None
            is_the_papers = self._text("schedule") or self.values["strategy"] not in OUR_STRATEGIES
            options["pace"] = PUZZLE_PACE if is_puzzle and is_the_papers else None
        return Job(model, source, parameters, options)

    def _text(self, name: str) -> str:
        return str(self.values.get(name, "")).strip()

    def _options(self) -> dict[str, Any]:
        options = GOALS[self.values["goal"]] | {
            name: self.values[name] for name in ("strategy", "pace", "pairwise")
        }
        for name in ("workers", "max_population", "seed", *options.keys() & {"solutions"}):
            if text := self._text(name):
                options[name] = whole_number(text, name)
        if limit := self._text("time_limit"):
            options["time_limit"] = real_number(limit, "the time limit")
        if schedule := self._text("schedule"):
            options["strategy"] = schedule
        if roaming := self._text("roaming"):
            if schedule:
                raise InputError("roaming goes with one strategy, and not with a schedule")
            options["strategy"] = Strategy.named(options["strategy"]).replace(
                roaming=real_number(roaming, "roaming")
            )
        return options


def _words(line: str) -> list[str]:
    """As a shell would pass them, but for spaces around an equals sign."""
    try:
        return shlex.split(re.sub(r"\s*=\s*", "=", line))
    except ValueError:
        raise InputError("the parameters have a quotation mark that is not closed") from None
