"""Running a plan's chunks on this machine, a few at a time."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent import futures
from itertools import islice
from typing import TypeVar

from ...base.errors import InputError
from ...base.threads import thread_count
from ...response.runs import RunBatch
from . import processes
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


def _on_pool(
    pool: futures.Executor,
    compute: Callable[[Chunk], RunBatch],
    chunks: Sequence[Chunk],
    workers: int,
) -> Finished:
    def submit(chunk: Chunk) -> futures.Future[RunBatch]:
        return pool.submit(compute, chunk)

    try:
        for chunk, task in as_finished(
            chunks, submit=submit, wait=futures.wait, window=2 * workers
        ):
            yield chunk, task.result()
    except futures.BrokenExecutor:
        raise InputError(
            "a worker process was ended, perhaps for want of memory; run the same command again "
            "to go on, with fewer cores (NUMBA_NUM_THREADS) if it happens again."
        ) from None
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def on_this_machine(plan: Plan, chunks: Sequence[Chunk], *, may_start_processes: bool) -> Finished:
    """Yield each chunk with its runs as it finishes, on threads or where it pays on processes.

    Only a program that owns its process may start others: a user's script would be run again in
    each of them.
    """
    if not chunks:
        return
    workers = min(thread_count(None), len(chunks))
    plan.load_kernel()
    if may_start_processes and workers > 1 and processes.are_worth_starting(plan):
        yield from _on_pool(processes.pool(plan, workers), processes.compute, chunks, workers)
    else:
        yield from _on_pool(futures.ThreadPoolExecutor(workers), plan.compute, chunks, workers)
