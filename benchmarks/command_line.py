"""The command line's targets: start-up, the delay after Ctrl-C in each phase, and the cost of --output.

python -m benchmarks.command_line [--repeats 7]
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "hybrid_async"]
MOST_START_UP = 3.0  # times importing numpy
MOST_DELAY = 0.1


class Usage(NamedTuple):
    seconds: float  # from the start, or from Ctrl-C, to the exit
    cpu_seconds: float
    megabytes: float
    out: bytes


def run(command: list[str], interrupt_after: float | None = None) -> Usage:
    with tempfile.TemporaryFile() as out:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out)
        if interrupt_after is not None:
            time.sleep(interrupt_after)
            started = time.perf_counter()
            os.kill(process.pid, signal.SIGINT)
        _, status, used = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        if process.returncode != (0 if interrupt_after is None else 130):
            sys.exit(f"{' '.join(command)} exited with {process.returncode}")
        out.seek(0)
        return Usage(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, out.read(1 << 20))


def solve(line: str, interrupt_after: float | None = None) -> Usage:
    return run([*COMMAND, "solve", *line.split()], interrupt_after)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=7)
    repeats = range(parser.parse_args().repeats)

    pairs = [(run([sys.executable, "-c", "import numpy"]), solve("queens n=8")) for _ in repeats]
    numpy, ours = (median(usage.seconds for usage in column) for column in zip(*pairs, strict=True))
    cpu_ratio = median(whole.cpu_seconds / bare.cpu_seconds for bare, whole in pairs)
    print(f"start-up: {ours:.3f} s, {ours / numpy:.2f} times numpy's ({cpu_ratio:.2f} in CPU time)")
    missed = ours > MOST_START_UP * numpy

    with tempfile.TemporaryDirectory() as folder:
        free = Path(folder, "free.py")  # more solutions a second than any real problem has
        free.write_text("from hybrid_async import *\nmodel = Model()\nmodel.int_vars('x', 20, range(10))\n")
        reading, set_up = (
            json.loads(solve(f"chessboard n=18 {limit} --json").out)["setup_seconds"]
            for limit in ("--time-limit 0", "--iterations 1")
        )
        phases = {
            "importing": ("queens n=20 --count", ours / 2),
            "reading": ("chessboard n=40", 4 * ours),
            "lowering": ("chessboard n=18", ours + (reading + set_up) / 2),
            "searching": ("queens n=20 --count", 4 * ours),
            "printing": (f"{free} --all", 4 * ours),
            "writing": (f"{free} --count --output {folder}/out.jsonl", 4 * ours),
        }
        for phase, (line, wait) in phases.items():
            delays = [solve(line, wait).seconds for _ in repeats]
            print(
                f"Ctrl-C while {phase}: median {1000 * median(delays):.0f} ms, worst {1000 * max(delays):.0f} ms"
            )
            missed |= median(delays) > MOST_DELAY
        for output in ("", f"--output {folder}/out.jsonl", f"--output {folder}/out.csv"):
            usage = solve(f"{free} --count --solutions 2000000 --strategy BTP {output}")
            name = output.rpartition(".")[2] or "no file"
            print(f"2,000,000 solutions, {name}: {usage.cpu_seconds:.2f} s of CPU, {usage.megabytes:.0f} MB")
    sys.exit(missed)


if __name__ == "__main__":
    main()
