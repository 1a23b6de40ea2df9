from hybrid_async.cli import reports
from hybrid_async.cli.ending import conclude
from hybrid_async.cli.job import read
from hybrid_async.cli.options import Choice, Display, Goal, Running, Source
from hybrid_async.cli.terminal import open_terminal
from hybrid_async.errors import InputError, is_unsupported


def command(source: Source, goal: Goal, running: Running, choice: Choice, display: Display) -> None:
    """Solve a problem and print the result.

    For example: hybrid-async solve queens n=10 --count
    """
    with open_terminal(display.exclusive) as terminal:
        try:
            job = read(source, goal, running, choice, **display.keywords())
            report = reports.choose(job, display, terminal)
            result = None
            if job.model:
                from hybrid_async.cli.search import search

                result = search(report)
        except InputError as error:
            if display.format == "xcsp3" and is_unsupported(error):
                terminal.write("s UNSUPPORTED")
            raise
        conclude(report, result)
