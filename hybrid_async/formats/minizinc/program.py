"""The user's `minizinc` program: finding it, running it, and telling it about this solver."""

import json
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path

from hybrid_async.errors import InputError

LIBRARY = Path(__file__).resolve().parent / "library"
_EXECUTABLE = "fzn-hybrid-async"
_MISSING = (
    "this needs MiniZinc 2.6 or later, and no `minizinc` program is on the PATH. Get it from "
    "https://www.minizinc.org/downloads/, or with `sudo apt install minizinc` or `brew install minizinc`"
)


def run(arguments: Sequence[str | Path], stdin: str = "") -> subprocess.CompletedProcess[str]:
    program = _program()
    try:
        return subprocess.run(
            [program, *arguments], input=stdin, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise InputError(f"{program} cannot be run: {error.strerror}") from None


@contextmanager
def running(arguments: Sequence[str | Path], log: Path) -> Iterator[subprocess.Popen[bytes]]:
    """A run beside the caller, which prints to `log`. It is ended if the caller has not waited for it."""
    program = _program()
    try:
        with log.open("ab") as file:
            process = subprocess.Popen(
                [program, *arguments], stdin=subprocess.DEVNULL, stdout=file, stderr=file
            )
    except OSError as error:
        raise InputError(f"{program} cannot be run: {error.strerror}") from None
    with process:
        try:
            yield process
        finally:
            process.kill()


def _program() -> str:
    if (program := shutil.which("minizinc")) is None:
        raise InputError(_MISSING)
    return program


def folder_of(setting: str) -> Path:
    """One of the folders that `minizinc --config-dirs` lists."""
    try:
        return Path(json.loads(run(["--config-dirs"]).stdout)[setting])
    except (json.JSONDecodeError, KeyError):
        raise InputError(f"`minizinc --config-dirs` does not give {setting}") from None


def write_configuration(folder: Path) -> Path:
    """Write the solver configuration file, and return its path."""
    package = metadata.distribution("hybrid-async")
    # In a checkout, an egg-info folder left by a build comes first, and lists no script.
    files = (file for each in metadata.distributions(name="hybrid-async") for file in each.files or ())
    scripts = [file for file in files if file.stem == _EXECUTABLE]
    configuration = {
        "id": "org.hybrid-async.hybrid-async",
        "name": "hybrid-async",
        "description": package.metadata["Summary"],
        "version": package.version,
        "executable": str(Path(scripts[0].locate()).resolve()) if scripts else _EXECUTABLE,
        "mznlib": str(LIBRARY),
        "tags": ["cp", "int"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "supportsFzn": True,
        "needsSolns2Out": True,
    }
    path = folder / "hybrid-async.msc"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(configuration, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from None
    return path
