"""Running a plan's chunks on this machine, a few at a time."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent import futures
from itertools import islice
from typing import TypeVar

from ...base.threads import thread_count
from ...response.runs import RunBatch
from .plan import Chunk, Plan

Finished = Generator[tuple[Chunk, RunBatch], None, None]  # in any order; close it to stop the work
Task = TypeVar("Task")  # a future, of a thread or of a cluster


def as_finished(
    chunks: Sequence[Chunk],
    *,
    submit: Callable[[Chunk], Task],
    wait: Callable[..., tuple[set[Task], set[Task]]],
    window: int,
) -> Iterator[tuple[Chunk, Task]]:
    """Keep `window` chunks under way, so that memory does not grow with the campaign."""
    waiting = iter(chunks)
    running: dict[Task, Chunk] = {}
    while True:
        running |= {submit(chunk): chunk for chunk in islice(waiting, window - len(running))}
        if not running:
            return
        done, _ = wait(list(running), return_when="FIRST_COMPLETED")
        for task in done:
            yield running.pop(task), task


def on_threads(plan: Plan, chunks: Sequence[Chunk], threads: int | None) -> Finished:
    """Yield each chunk with its runs as it finishes."""
    count = thread_count(threads)
    pool = futures.ThreadPoolExecutor(count)

    def submit(chunk: Chunk) -> futures.Future[RunBatch]:
        return pool.submit(plan.compute, chunk)

    try:
        for chunk, task in as_finished(chunks, submit=submit, wait=futures.wait, window=2 * count):
            yield chunk, task.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
