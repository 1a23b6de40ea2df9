"""On a Dask worker: the runs that it takes part in. These functions are what the manager's side calls."""

from __future__ import annotations

import pickle
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from typing import Any, NamedTuple

from hybrid_async.errors import InputError, SolverError
from hybrid_async.lowering.lowered import Lowered
from hybrid_async.runtime.checkpoint.archive import Member
from hybrid_async.runtime.checkpoint.decoding import decode
from hybrid_async.runtime.cluster.station import Flags, Forgotten, Reply, SliceRequest, Station
from hybrid_async.strategies.schedule import Setting

# A manager that was killed says no goodbye. One that was only paused sends its model again.
IDLE_SECONDS = 600.0


class Problem(NamedTuple):
    members: Mapping[str, Member]  # the model, as a checkpoint holds it
    functions: Sequence[Callable[..., object]]
    lowering: dict[str, Any]


class StationId(NamedTuple):
    run: str
    thread: int
    token: int  # grows with each new station, so that requests for an old one can be told


@dataclass
class _OpenRun:
    lowered: Lowered
    stations: dict[int, Station] = field(default_factory=dict)  # by thread
    last_used: float = field(default_factory=time.monotonic)


_open_runs: dict[str, _OpenRun] = {}
_lock, _lowering = threading.Lock(), threading.Lock()


@cache
def release() -> str:
    return metadata.version("hybrid-async")


def serve(managers_release: str, request: bytes) -> bytes:
    """The one task that Dask runs. Bytes in and out keep the scheduler from looking inside."""
    answer: object
    try:
        if managers_release != release():
            raise InputError(f"a Dask worker has hybrid-async {release()}, and this is {managers_release}")
        function, arguments = pickle.loads(request)
        answer = function(*arguments)
    except (InputError, SolverError, Forgotten) as error:
        answer = error
    except Exception as error:
        answer = SolverError(f"a Dask worker failed: {type(error).__name__}: {error}")
    return pickle.dumps(answer, pickle.HIGHEST_PROTOCOL)


def open_run(run: str, problem: Problem) -> None:
    for other, opened in list(_open_runs.items()):
        if time.monotonic() - opened.last_used > IDLE_SECONDS:
            close_run(other)
    with _lowering:  # the manager asks again if this takes long, and the work is not done twice
        if run not in _open_runs:
            model = decode(problem.members, problem.functions)
            _open_runs[run] = _OpenRun(Lowered(model, **problem.lowering))


def close_run(run: str) -> None:
    if opened := _open_runs.pop(run, None):
        for station in list(opened.stations.values()):
            station.retire()


def prepare(station_id: StationId, seed: int, rank: int, setting: Setting) -> bool:
    opened = _open_run(station_id)
    with _lock:
        old = opened.stations.get(station_id.thread)
        if old is None or old.token < station_id.token:
            opened.stations[station_id.thread] = Station(opened.lowered, station_id.token, seed, rank)
            if old:
                old.retire()
    return _station(station_id).prepare(setting)


def run_slice(station_id: StationId, request: SliceRequest) -> Reply:
    return _station(station_id).run(request)


def signal(station_id: StationId, number: int, flags: Flags) -> None:
    _station(station_id).signal(number, flags)


def _open_run(station_id: StationId) -> _OpenRun:
    if (opened := _open_runs.get(station_id.run)) is None:
        raise Forgotten
    opened.last_used = time.monotonic()
    return opened


def _station(station_id: StationId) -> Station:
    station = _open_run(station_id).stations.get(station_id.thread)
    if station is None or station.token != station_id.token:
        raise Forgotten
    return station
