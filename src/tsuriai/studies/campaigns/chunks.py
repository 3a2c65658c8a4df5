"""Running a plan's chunks, in this process or on a Dask cluster."""

from collections.abc import Iterator, Sequence
from concurrent import futures
from itertools import islice
from typing import Any

from ...base.errors import InputError, warn
from ...base.threads import thread_count
from ...response.runs import RunBatch
from .plan import Plan

Chunk = tuple[int, int]  # the first run, and the one after the last
Finished = Iterator[tuple[Chunk, RunBatch]]


def chunks_of(plan: Plan) -> list[Chunk]:
    """Return every chunk of a plan."""
    size, length = plan.size, plan.chunk_size
    return [(first, min(first + length, size)) for first in range(0, size, length)]


def _compute(plan: Plan, chunk: Chunk) -> tuple[Chunk, RunBatch]:
    return chunk, plan.compute(*chunk)


def _hold(plan: Plan) -> Plan:
    return plan


def _windowed(submit: Any, wait: Any, chunks: Sequence[Chunk], window: int) -> Finished:
    """Keep `window` chunks under way, so that memory does not grow with the campaign."""
    waiting, running = iter(chunks), set[Any]()
    while True:
        running |= {submit(chunk) for chunk in islice(waiting, window - len(running))}
        if not running:
            return
        done, running = wait(running, return_when="FIRST_COMPLETED")
        yield from (future.result() for future in done)


def _on_cluster(plan: Plan, chunks: Sequence[Chunk], scheduler: str) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install tsuriai with its cluster extra."
        ) from None
    try:
        client = distributed.Client(scheduler, timeout=10)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers ({error}); check the address.", scheduler
        ) from None
    with client:
        # As a task's result, the plan reaches each worker once, and survives the loss of them all.
        held = client.submit(_hold, plan, pure=False)
        threads = sum(client.nthreads().values())
        if not threads:
            warn(f"{scheduler} has no workers yet; the campaign waits for one.")
        try:
            yield from _windowed(
                lambda chunk: client.submit(_compute, held, chunk, pure=False),
                distributed.wait,
                chunks,
                max(4 * threads, 16),
            )
        except (OSError, futures.CancelledError, distributed.KilledWorker) as error:
            cause = f"the cluster failed ({error}); run the same command again to go on."
            raise InputError(cause, scheduler) from None


def run_chunks(
    plan: Plan, chunks: Sequence[Chunk], scheduler: str | None, threads: int | None
) -> Finished:
    """Yield each chunk with its runs as it finishes, in any order."""
    if scheduler and chunks:
        yield from _on_cluster(plan, chunks, scheduler)
        return
    count = thread_count(threads)
    with futures.ThreadPoolExecutor(count) as pool:
        yield from _windowed(
            lambda chunk: pool.submit(_compute, plan, chunk), futures.wait, chunks, 2 * count
        )
