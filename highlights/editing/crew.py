"""Several renders at once, while the calling thread reports progress and listens for a cancel."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from media.footage.encoding import CLIPS_AT_ONCE
from media.footage.process import Cancelled, stopped_by

Result = TypeVar("Result")

_POLL_S = 0.25
_RECOUNT_S = 2.0
_count_others: ContextVar[Callable[[], int]] = ContextVar("count_others", default=lambda: 0)


@contextmanager
def beside_others(count: Callable[[], int]) -> Iterator[None]:
    """Share the cores with so many other crews. Clips that take turns on a core each cost more."""
    token = _count_others.set(count)
    try:
        yield
    finally:
        _count_others.reset(token)


def run_all(
    tasks: Sequence[Callable[[], Result]],
    progress: Callable[[int], None],
    cancelled: Callable[[], bool],
) -> list[Result]:
    """Results in order; `progress` gets the count done. Any exception stops every ffmpeg."""
    stop = threading.Event()

    def stoppable(task: Callable[[], Result]) -> Result:
        with stopped_by(stop):
            return task()

    pool = ThreadPoolExecutor(CLIPS_AT_ONCE)
    futures: list[Future[Result]] = []
    running: set[Future[Result]] = set()
    done: set[Future[Result]] = set()
    recount_at_s = 0.0
    try:
        while True:
            if cancelled():
                raise Cancelled
            if time.monotonic() >= recount_at_s:
                share = math.ceil(CLIPS_AT_ONCE / (1 + _count_others.get()()))
                recount_at_s = time.monotonic() + _RECOUNT_S
            for task in tasks[len(futures) :][: max(0, share - len(running))]:
                futures.append(pool.submit(stoppable, task))
                running.add(futures[-1])
            if done:  # only now, since reporting may store files while the next ones run
                progress(len(futures) - len(running))
            if not running:
                return [future.result() for future in futures]
            done, running = wait(running, _POLL_S, "FIRST_COMPLETED")
            for future in done:
                future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
