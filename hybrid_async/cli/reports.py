"""How a run is printed. Another output format is a subclass of `Report`, and a line in `choose`."""

from __future__ import annotations

import json
import os
import shlex
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hybrid_async.cli import drawing, profile, wording
from hybrid_async.cli.job import Job
from hybrid_async.cli.options import Display
from hybrid_async.cli.terminal import Terminal, complain
from hybrid_async.errors import InputError, plain

if TYPE_CHECKING:
    from hybrid_async.runtime.explain import Explainer, Explanation
    from hybrid_async.runtime.result import Result
    from hybrid_async.runtime.solution import Solution

MOST_VIOLATED = 10
LITERALS_A_LINE = 10


class Report:
    """Its methods return lines to print. `job.model` is None if reading was cut short."""

    streams = False  # whether `found` is to be called
    values_at_once = 2_000  # so many are printed between two looks at Ctrl-C
    explainer: Explainer | None = None  # one that has proved a conflict during the search

    def __init__(self, job: Job, display: Display, terminal: Terminal) -> None:
        self.job, self.display, self.terminal = job, display, terminal

    def found(self, solutions: Sequence[Solution], seconds: float) -> list[str]:
        """The next solutions, as the search finds them. Ctrl-C and the dashboard skip some or all."""
        raise NotImplementedError

    def ended(self, result: Result, explanation: Explanation | None) -> list[str]:
        raise NotImplementedError

    def exit_status(self, result: Result) -> int:
        return 0


def choose(job: Job, display: Display, terminal: Terminal) -> Report:
    if display.json:
        return JsonReport(job, display, terminal)
    if display.format:
        return (Xcsp3Report if display.format == "xcsp3" else DimacsReport)(job, display, terminal)
    if hasattr(job.model, "printed"):
        return OutputItemReport(job, display, terminal)
    return TextReport(job, display, terminal)


class JsonReport(Report):
    def ended(self, result: Result, explanation: Explanation | None) -> list[str]:
        fields = result.to_dict()
        fields.pop("profile", None)  # the dashboard makes one unasked
        if self.display.profile:
            fields["profile"] = result.profile and result.profile.to_dict()
        if result.assumed:
            fields["assumed"] = wording.assumptions(result)
        if self.display.explain:
            fields["explanation"] = explanation and explanation.to_dict()
        if result.solution is not None:
            for line in _checked(self.job, [result.solution])[0]:
                print(line, file=sys.stderr)
        return [json.dumps(fields)]


class Xcsp3Report(Report):
    """When several solutions are asked for, each has a `v` line as it is found, before the `s` line."""

    streams = True
    _cost = ""
    _listed = False

    def found(self, solutions: Sequence[Solution], seconds: float) -> list[str]:
        from hybrid_async.formats.xcsp3.output import values_line

        lines = []
        for solution in solutions:
            lines += self._progress(solution.objectives)
            if wording.wants_many(self.job) and "output" not in self.job.options:
                self._listed = True
                lines.append(values_line(solution, solution.objectives))
        return lines

    def ended(self, result: Result, explanation: Explanation | None) -> list[str]:
        from hybrid_async.formats.xcsp3.output import result_lines

        solution = None if self._listed else result.solution
        notes = [f"c {plain(wording.assumed_bounds(result))}"] if result.assumed_bounds else []
        notes += _pin_comments(result)
        return (
            self._progress(result.objectives)
            + notes
            + result_lines(result.status, solution, result.objectives)
        )

    def _progress(self, objectives: Sequence[float]) -> list[str]:
        before, self._cost = self._cost, " ".join(map(str, objectives))
        return [] if self._cost in ("", before) else [f"o {self._cost}"]


class DimacsReport(Report):
    """The SAT competition's lines and exit statuses. A count is given as the model counting competition's."""

    _listed = False

    def __init__(self, job: Job, display: Display, terminal: Terminal) -> None:
        super().__init__(job, display, terminal)
        model = job.model
        optimising = job.options.get("max_csp") or (model and model._objective)
        if optimising or (
            model and any(each.lo < 0 or each.hi > 1 for each in model._variables.distinct_domains())
        ):
            raise InputError(
                "--format dimacs needs a formula: Boolean variables only, and nothing to optimise"
            )
        self.streams = wording.wants_many(job) and "output" not in job.options

    def found(self, solutions: Sequence[Solution], seconds: float) -> list[str]:
        self._listed = True
        return [line for solution in solutions for line in self._values(solution)]

    def ended(self, result: Result, explanation: Explanation | None) -> list[str]:
        lines = [
            *_pin_comments(result),
            f"s {'SATISFIABLE' if result.solution is not None else result.status.upper()}",
        ]
        if result.solution is not None and not self._listed:
            lines += self._values(result.solution)
        if result.complete and self.job.options.get("all_solutions"):
            lines.append(f"c s exact arb int {result.solution_count}")
        return lines

    def exit_status(self, result: Result) -> int:
        return 10 if result.solution is not None else 20 if result.status == "unsatisfiable" else 0

    def _values(self, solution: Solution) -> list[str]:
        words = [str(number if value else -number) for number, value in enumerate(solution._point, 1)] + ["0"]
        starts = range(0, len(words), LITERALS_A_LINE)
        return ["v " + " ".join(words[start : start + LITERALS_A_LINE]) for start in starts]


class TextReport(Report):
    _n_shown = 0
    _listed = False  # whether solutions have been drawn as they came

    def __init__(self, job: Job, display: Display, terminal: Terminal) -> None:
        super().__init__(job, display, terminal)
        # A file takes the place of the listing.
        self.streams = not (job.options.get("all_solutions") and "output" in job.options)

    def found(self, solutions: Sequence[Solution], seconds: float) -> list[str]:
        options, lines = self.job.options, []
        drawn = self._drawn(solutions)
        for solution in solutions:
            self._n_shown += 1
            if solution.objective is not None and not options.get("all_solutions"):
                lines.append(
                    f"{seconds:7.2f} s  {wording.score(self.job, solution.objectives, solution.bound)}"
                )
            elif wording.wants_many(self.job) and "output" not in options:
                self._listed = True
                lines += [self.terminal.dim(f"Solution {self._n_shown:,}"), *next(drawn), ""]
        return lines

    def ended(self, result: Result, explanation: Explanation | None) -> list[str]:
        lines = [""] if self._n_shown and result.objective is not None and not self._listed else []
        lines.append(self.terminal.bold(wording.verdict(self.job, result)))
        if result.assumed:
            lines.append(plain(f"That is assuming: {'; '.join(wording.assumptions(result))}."))
        if self._listed and self._n_shown < result.solution_count:
            lines.append(f"The last {result.solution_count - self._n_shown:,} were not printed.")
        if result.solution is not None and not self._listed and self.job.options.get("keep_solutions", True):
            lines += ["", *next(self._drawn([result.solution])), *_violations(result.violated)]
        if explanation:
            lines += ["", wording.conflict(explanation), *map(_item, explanation.constraints)]
        elif result.best_point is not None:
            lines += ["", "The best point found, which is not a solution:", *drawing.point(result.best_point)]
            lines += _violations(result.violated)
        if self.display.explain and result.status != "unsatisfiable":
            lines += ["", "There is no conflict to explain: the model was not proved unsatisfiable."]
        if (output := self.job.options.get("output")) and result.solution_count:
            written = (
                "the first run's solutions"
                if self.job.watched
                else wording.counted(result.solution_count, "solution")
            )
            lines += ["", plain(f"Wrote {written} to {output}.")]
        if (saved := self.job.options.get("checkpoint")) and _can_go_on(result) and os.path.exists(saved):
            lines += ["", plain(f"To go on: hybrid-async resume {shlex.quote(str(saved))}")]
        if self.display.profile and result.profile:
            lines += ["", *profile.lines(result.profile)]
        return [*lines, "", self.terminal.dim(wording.counters(result))]

    def _drawn(self, solutions: Sequence[Solution]) -> Iterator[list[str]]:
        """Lazily, since an improving solution is not drawn."""
        return map(drawing.point, solutions)


class OutputItemReport(TextReport):
    """Shows a solution as the MiniZinc model's own output item does."""

    values_at_once = 50_000  # each batch starts MiniZinc

    def _drawn(self, solutions: Sequence[Solution]) -> Iterator[list[str]]:
        try:
            texts = self.job.model.printed(solutions)  # type: ignore[union-attr]
        except InputError as error:
            complain(str(error))
            yield from super()._drawn(solutions)
        else:
            for text, report in zip(texts, _checked(self.job, solutions), strict=True):
                yield report + _lines(text)


def _pin_comments(result: Result) -> list[str]:
    return [f"c assuming {plain(each)}" for each in wording.assumptions(result)] if result.assumed else []


def _lines(text: str) -> list[str]:
    return [plain(line.expandtabs()) for line in text.removesuffix("\n").split("\n")]


def _checked(job: Job, solutions: Sequence[Solution]) -> list[list[str]]:
    """For each solution, the report of a MiniZinc model's checker, as MiniZinc prints it."""
    reports = [""] * len(solutions)
    try:
        if checked := getattr(job.model, "checked", None):
            reports = checked(solutions)
    except InputError as error:
        complain(str(error))
    return [
        ["% Solution checker report:", *(f"% {line}" for line in _lines(each))] if each else []
        for each in reports
    ]


def _can_go_on(result: Result) -> bool:
    return result.stopped_by not in ("goal", "exhausted") and bool(result.individuals)


def _violations(names: list[str]) -> list[str]:
    if not names:
        return []
    lines = [
        "",
        f"It violates {wording.counted(len(names), 'constraint')}:",
        *map(_item, names[:MOST_VIOLATED]),
    ]
    if len(names) > MOST_VIOLATED:
        lines.append(f"  and {len(names) - MOST_VIOLATED:,} more (--json lists them all)")
    return lines


def _item(name: str) -> str:
    return f"  - {plain(getattr(name, 'located', name))}"
