"""The connection to a Dask scheduler. No other module uses Dask."""

from __future__ import annotations

import concurrent.futures
import logging
import pickle
import sys
import uuid
import warnings
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager, contextmanager, suppress
from typing import Any, TypeVar

import anyio
import cloudpickle
import distributed

from hybrid_async.errors import InputError, SolverError
from hybrid_async.model.pickling import MODULE_PREFIX
from hybrid_async.runtime.cluster import host
from hybrid_async.runtime.cluster.station import Forgotten
from hybrid_async.runtime.options import LOCAL_CLUSTER
from hybrid_async.runtime.threads import in_thread

ANSWER_SECONDS = 4.0  # how long the scheduler may stay silent
LOOPBACK = "127.0.0.1"

T = TypeVar("T")


class Lost(Exception):
    """A request will get no answer. Nothing is wrong with the search."""


def unwrapped(answer: bytes) -> Any:
    """What `host.serve` answered; or its error, raised."""
    value = pickle.loads(answer)
    if isinstance(value, Exception):
        raise Lost if isinstance(value, Forgotten) else value
    return value


class Link:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._release = client, address, host.release()

    async def threads(self) -> dict[str, int]:
        """For each Dask worker's address, how many threads it has."""
        for _ in range(2):  # the first wait may have been spent by a busy event loop here
            with anyio.move_on_after(ANSWER_SECONDS):
                if self._client.status != "running":
                    break
                try:
                    return dict(await self._client.nthreads())
                except OSError:
                    break
        raise SolverError(f"lost the Dask scheduler at {self._address}")

    async def call(self, worker: str, function: Callable[..., T], *arguments: object) -> T:
        """Run a function of `host` as a task on that Dask worker."""
        request = _pickled((function, arguments))
        future = None
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                key = f"hybrid_async_{function.__name__}-{uuid.uuid4().hex}"
                future = self._client.submit(host.serve, self._release, request, key=key, workers=[worker])
            answer = await future
        except Exception as error:
            gone = OSError | concurrent.futures.CancelledError | distributed.KilledWorker
            if isinstance(error, gone) or self._client.status != "running":
                raise Lost from error
            raise SolverError(
                f"the cluster cannot run a slice ({type(error).__name__}: {error}). "
                "The scheduler and every worker need this release of hybrid-async installed"
            ) from error
        finally:
            if future is not None:
                future.release()
        return unwrapped(answer)  # type: ignore[no-any-return]

    async def tell(self, workers: list[str], function: Callable[..., None], *arguments: object) -> None:
        """Run a quick function of `host` at once, even where every thread is busy. It may not arrive."""
        with suppress(Exception):
            request = _pickled((function, arguments))
            await self._client.run(host.serve, self._release, request, workers=workers, on_error="ignore")


@asynccontextmanager
async def connected(address: str, n_local_workers: int) -> AsyncIterator[Link]:
    async def close(thing: Any) -> None:
        with anyio.move_on_after(ANSWER_SECONDS, shield=True), suppress(OSError):
            await thing.close()
            await anyio.sleep(0.01)  # the tasks that it cancelled log as they end

    async with AsyncExitStack() as stack:
        stack.enter_context(_quiet())
        if address == LOCAL_CLUSTER:
            local = await _local_cluster(n_local_workers)
            stack.push_async_callback(close, local)
            address = local.scheduler_address
        try:
            options = {"asynchronous": True, "set_as_default": False, "timeout": ANSWER_SECONDS}
            client: Any = distributed.Client(address, **options)
            stack.push_async_callback(close, client)
            with anyio.fail_after(2 * ANSWER_SECONDS):
                await client
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            cause = "nothing answers there" if isinstance(error, OSError) else error
            raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from error
        yield Link(client, address)


async def _local_cluster(n_workers: int) -> Any:
    with anyio.CancelScope(shield=True):  # one that is half started could not be closed
        await in_thread(_start_resource_tracker)
        try:
            return await distributed.LocalCluster(
                n_workers=n_workers,
                threads_per_worker=1,
                host=LOOPBACK,
                dashboard_address=f"{LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                silence_logs=logging.CRITICAL,
                asynchronous=True,
            )
        except (OSError, RuntimeError) as error:
            raise SolverError(
                f"cannot start a local cluster: {error} Its workers import the main script, "
                'so a script must call the solver under `if __name__ == "__main__":`'
            ) from error


def _start_resource_tracker() -> None:
    """multiprocessing hands `sys.stderr` to this helper process, and the dashboard's is not a file."""
    if sys.platform != "win32":
        from contextlib import redirect_stderr
        from multiprocessing import resource_tracker

        with redirect_stderr(sys.__stderr__):
            resource_tracker.ensure_running()


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each lost connection. Here those are expected, and reported once."""

    def is_critical(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.CRITICAL

    with ExitStack() as stack:
        for handler in logging.getLogger("distributed").handlers:
            handler.addFilter(is_critical)
            stack.callback(handler.removeFilter, is_critical)
        yield


def _pickled(request: object) -> bytes:
    for name, module in list(sys.modules.items()):
        if name.startswith(
            MODULE_PREFIX
        ):  # no worker could import a model file, so its functions are sent whole
            cloudpickle.register_pickle_by_value(module)
    try:
        return cloudpickle.dumps(request)  # type: ignore[no-any-return]
    except Exception as error:
        raise InputError(f"a predicate or an operator cannot be sent to the cluster: {error}") from error
