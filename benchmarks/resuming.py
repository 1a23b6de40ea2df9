"""What a kill costs a proof: the conflicts of one that is killed halfway and resumed, against an unbroken one's.

python -m benchmarks.resuming [--seeds 5] SOURCE [ARGUMENT ...]

SOURCE and what follows are given to `hybrid-async solve`. The run is killed with SIGKILL just after the first save
that has half of the unbroken run's conflicts.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.conformance import COMMAND
from benchmarks.yardstick import solve

SAVES = 20  # in the time of the unbroken run


def saved_conflicts(path: Path) -> int:
    if not path.exists():
        return 0
    with zipfile.ZipFile(path) as archive:
        search = json.loads(archive.read("run.json"))["search"]
    return int(search["counters"]["conflicts"]) if search else 0


def ratio(words: Sequence[str], path: Path) -> float:
    whole = solve(*words)
    saving = ["--checkpoint", str(path), "--checkpoint-every", str(whole["seconds"] / SAVES)]
    with subprocess.Popen([COMMAND, "solve", *words, *saving], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and 2 * saved_conflicts(path) < whole["conflicts"]:
            time.sleep(0.05)
        process.kill()
    before = saved_conflicts(path)
    resume = [COMMAND, "resume", str(path), "--json", "--checkpoint-every", "1000"]
    resumed = json.loads(subprocess.run(resume, stdout=subprocess.PIPE, check=True).stdout)
    if not resumed["complete"] or any(resumed[key] != whole[key] for key in ("status", "objective")):
        sys.exit(f"the resumed run ended as {resumed['status']}, {resumed['objective']}")
    cells = f"{whole['seconds']:.1f} s | {whole['conflicts']:,} | {before:,} | {resumed['conflicts']:,}"
    print(f"| {words[-1]} | {cells} |", flush=True)
    return float(resumed["conflicts"] / whole["conflicts"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("words", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    print("| Seed | Unbroken | Its conflicts | At the kill | After resuming |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        ratios = [
            ratio([*options.words, "--seed", str(seed)], Path(scratch, f"{seed}.ckpt"))
            for seed in range(options.seeds)
        ]
    print(f"\nMedian ratio: {median(ratios):.2f}")


if __name__ == "__main__":
    main()
