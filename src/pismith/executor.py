"""Run independent tasks on threads, on local processes or on a Dask cluster, through one interface.

>>> with open_executor(2) as executor:
...     list(executor.map(abs, [-1, 2, -3]))
[1, 2, 3]

Threads suit work that releases the GIL, and processes work that holds it. For processes and clusters
the function must be importable by name, and tasks, results and exceptions must pickle. Leaving the
``with`` block, by Ctrl-C or otherwise, abandons the unfinished tasks and ends every local worker.
"""

import logging
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any, BinaryIO, TypeVar

from pismith import __version__
from pismith.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_WORKERS = 1024
_POLL_SECONDS = 0.2
_JOIN_SECONDS = 1.0
_CLUSTER_SECONDS = 5.0

_this_thread = threading.local()


def core_count() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def stop_if_abandoned() -> None:
    """End the calling task if nobody waits for it. A thread cannot be killed, so long tasks call this."""
    abandoned = getattr(_this_thread, "abandoned", None)
    if abandoned is not None and abandoned.is_set():
        raise CancelledError


class Executor(ABC):
    """A set of workers. Get one from `open_executor`."""

    workers: int
    """How many tasks run at once."""

    remote_memory: int | None = None
    """On a cluster that states it, the bytes that one task may use."""

    def map(
        self, function: Callable[[Task], Result], tasks: Iterable[Task], *, ordered: bool = True
    ) -> Iterator[Result]:
        """Yield ``function(task)`` for every task, in the order of the tasks or else as they finish.

        Tasks are drawn as they are needed: at most twice `workers` are under way or wait to be
        yielded. An exception in a task is raised here, in the place of its result.
        """
        waiting = iter(tasks)
        started: list[Future[Result]] = []
        news = threading.Event()
        while True:
            for task in islice(waiting, max(0, 2 * self.workers - len(started))):
                started.append(self._start(partial(function, task)))
                started[-1].add_done_callback(lambda _: news.set())
            if not started:
                return
            news.clear()
            ready = next((i for i in range(1 if ordered else len(started)) if started[i].done()), None)
            if ready is not None:
                yield self._result(started.pop(ready))
            elif not news.wait(_POLL_SECONDS):
                self._check_health()

    @abstractmethod
    def _start(self, call: Callable[[], Result]) -> Future[Result]: ...

    @abstractmethod
    def close(self) -> None:
        """Abandon the unfinished tasks, and release the workers."""

    def _result(self, future: Future[Result]) -> Result:
        return future.result()

    def _check_health(self) -> None:
        """Raise if the tasks under way can no longer finish."""
        return


@contextmanager
def open_executor(
    workers: int | None = None, *, processes: bool = False, cluster: str | None = None
) -> Iterator[Executor]:
    """Use the Dask scheduler at ``cluster``, or else local workers, by default one for each core."""
    executor: Executor
    if cluster is not None:
        executor = _Cluster(cluster)
    else:
        executor = (_Processes if processes else _Threads)(workers or core_count())
    with closing(executor):
        yield executor


class _Threads(Executor):
    """Unlike the standard pool's threads, these never hold up the interpreter's exit."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._calls: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = queue.SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._abandoned = threading.Event()

    def _start(self, call: Callable[[], Result]) -> Future[Result]:
        future: Future[Result] = Future()
        self._calls.put((call, future))
        if len(self._threads) < self.workers:
            thread = threading.Thread(target=self._work, args=[self._new_runner()], daemon=True)
            try:
                thread.start()
            except RuntimeError:
                raise InputError(
                    f"the system refuses to start {self.workers} workers; ask for fewer"
                ) from None
            self._threads.append(thread)
        return future

    def _new_runner(self) -> Callable[[Callable[[], Any]], Any]:
        return lambda call: call()

    def _work(self, run: Callable[[Callable[[], Any]], Any]) -> None:
        _this_thread.abandoned = self._abandoned
        while (item := self._calls.get()) and not self._abandoned.is_set():
            call, future = item
            try:
                future.set_result(run(call))
            except BaseException as error:
                future.set_exception(error)
            del item, call, future  # a result may be large

    def close(self) -> None:
        self._abandoned.set()
        for _ in range(self.workers):
            self._calls.put(None)
        deadline = time.monotonic() + _JOIN_SECONDS
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))


class _Processes(_Threads):
    """Each thread hands its calls to a fresh interpreter.

    Forking is unsafe beside threads, and multiprocessing's other methods run the user's script again.
    """

    def __init__(self, workers: int) -> None:
        super().__init__(workers)
        self._children: list[subprocess.Popen[bytes]] = []

    def _new_runner(self) -> Callable[[Callable[[], Any]], Any]:
        program = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as executor; executor._serve()"
        child = subprocess.Popen(
            [sys.executable, "-c", program, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # so that Ctrl-C reaches the parent alone
        )
        self._children.append(child)
        return partial(_call_in, child)

    def close(self) -> None:
        for child in self._children:
            child.kill()
        super().close()
        for child in self._children:
            with suppress(BrokenPipeError), child:
                pass  # leaving closes the pipes and reaps the process


def _call_in(child: "subprocess.Popen[bytes]", call: Callable[[], Any]) -> Any:
    assert child.stdin is not None
    assert child.stdout is not None
    request = pickle.dumps(call)
    try:
        pickle.dump(request, child.stdin)
        child.stdin.flush()
        reply = pickle.load(child.stdout)
    except (BrokenPipeError, EOFError, pickle.UnpicklingError):
        raise InputError(f"a worker process ended with status {child.wait()}; it may lack memory") from None
    succeeded, outcome = pickle.loads(reply)
    if not succeeded:
        raise outcome
    return outcome


def _serve() -> None:
    """The life of a worker process: answer pickled calls until the parent goes."""
    import ctypes
    import traceback

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        # Die with the parent even during a call that holds the GIL; 1 is PR_SET_PDEATHSIG.
        ctypes.CDLL(None).prctl(1, signal.SIGKILL)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not corrupt the replies
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[os.fdopen(os.dup(0), "rb"), requests], daemon=True).start()
    while True:
        try:
            reply = pickle.dumps((True, pickle.loads(requests.get())()))
        except Exception as error:
            error.add_note(f"In a worker process:\n{traceback.format_exc()}")
            reply = pickle.dumps((False, error))
        with suppress(BrokenPipeError):
            pickle.dump(reply, replies)
            replies.flush()


def _listen(parent: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    try:
        while True:
            requests.put(pickle.load(parent))
    finally:
        os._exit(0)


class _Cluster(Executor):
    """Dask runs a lost worker's tasks again elsewhere; workers may join and leave at any time."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("a cluster needs Dask: install pismith with its extra, 'cluster'") from None
        self._address = address.strip()
        if not self._address:
            raise InputError("the cluster's address is empty; it looks like tcp://HOST:8786")
        # Dask logs tracebacks for failures that are reported here in one line.
        self._log = logging.getLogger("distributed")
        self._log_level = self._log.level
        self._log.setLevel(logging.CRITICAL + 1)
        self._client: Any = None
        try:
            try:
                connect: Any = distributed.Client
                self._client = connect(self._address, timeout=_CLUSTER_SECONDS, set_as_default=False)
            except Exception as error:
                raise InputError(f"cannot reach a Dask scheduler at {self._address}: {error}") from None
            self._inspect_workers()
        except BaseException:
            self.close()
            raise

    def _inspect_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=2 * _CLUSTER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"the scheduler has no workers; start one: dask worker {self._address}"
            ) from None
        # A lambda travels by value, so it also runs where pismith is missing.
        versions = self._client.run(lambda: __import__("pismith").__version__, on_error="return")
        for worker, version in versions.items():
            if version != __version__ and not isinstance(version, OSError):
                raise InputError(f"the worker {worker} needs pismith {__version__}, but reports: {version}")
        self._count_workers()
        limits = self._client.run(
            lambda dask_worker: (dask_worker.memory_manager.memory_limit or 0) // dask_worker.state.nthreads,
            on_error="ignore",
        )
        self.remote_memory = min(filter(None, limits.values()), default=None)

    def _count_workers(self) -> None:
        self.workers = max(1, sum(self._client.nthreads().values()))
        self._counted_at = time.monotonic()

    @contextmanager
    def _explaining_failures(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise InputError("one task ended several Dask workers in turn; they may lack memory") from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise InputError(f"lost the Dask scheduler at {self._address}") from None

    def _start(self, call: Callable[[], Result]) -> Future[Result]:
        self._check_health()
        with self._explaining_failures():
            future: Future[Result] = self._client.submit(call, pure=False)
        return future

    def _result(self, future: Future[Result]) -> Result:
        with self._explaining_failures():
            return future.result()

    def _check_health(self) -> None:
        with self._explaining_failures():
            if self._client.status != "running":
                raise CancelledError
            if time.monotonic() > self._counted_at + _CLUSTER_SECONDS:
                self._count_workers()

    def close(self) -> None:
        if self._client is not None:
            with suppress(Exception):  # the scheduler may be gone
                self._client.close(timeout=_JOIN_SECONDS)
        self._log.setLevel(self._log_level)
