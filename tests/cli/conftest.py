import json
import textwrap
from typing import NamedTuple

import pytest

from hybrid_async.cli.app import run
from hybrid_async.strategies import strategy


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capfd, monkeypatch, tmp_path):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(strategy, "_REGISTERED", dict(strategy._REGISTERED))

    def call(line, *more):
        with pytest.raises(SystemExit) as end:
            run([*line.split(), *map(str, more)])
        return Outcome(end.value.code, *capfd.readouterr())

    return call


@pytest.fixture
def model_file(tmp_path):
    """Writes model.py, in which `model` is an empty model."""

    def write(body):
        path = tmp_path / "model.py"
        path.write_text("from hybrid_async import *\nmodel = Model()\n" + textwrap.dedent(body))
        return path

    return write
