"""Running a plan's chunks on a Dask cluster, whose every worker must have this very program.

Dask never reports a task that a worker cannot unpickle, so the client would wait for ever. A task
therefore holds nothing of tsuriai's: the plan travels as bytes, and the function by value.
"""

import pickle
from collections.abc import Callable, Sequence
from concurrent import futures
from typing import TYPE_CHECKING

from ...base.errors import InputError, at, warn
from ...base.phrases import Phrase
from ...response.runs import RunBatch
from .chunks import Finished, as_finished
from .fingerprint import program
from .plan import Chunk, Plan

if TYPE_CHECKING:
    from distributed import Client

# A worker's address, its program, and the runs if that is the right one.
_Answer = tuple[str, str, RunBatch | None]


def _portable_task() -> Callable[..., _Answer]:
    """Return the function that workers run. It is local, so Dask sends its code, not its name."""

    def task(wanted: str, packed_plan: bytes = b"", first: int = 0, last: int = 0) -> tuple:
        import distributed

        address, found = distributed.get_worker().address, "no tsuriai that it can import"
        try:
            import tsuriai

            found = f"tsuriai {tsuriai.__version__}"
            from tsuriai.studies.campaigns import fingerprint, plan

            found = f"tsuriai {fingerprint.program()}"
        except (ImportError, AttributeError):
            return address, found, None
        if found != wanted or not packed_plan:
            return address, found, None
        return address, found, pickle.loads(packed_plan).compute(plan.Chunk(first, last))

    return task


def _refuse_another_program(address: str, found: str, wanted: str) -> None:
    if found != wanted:
        raise InputError(
            f"the worker {address} has {found}, but this machine has {wanted}. Install the same "
            "one there and restart the worker, or stop it. Then run the same command again: the "
            "finished runs are kept."
        )


def _run(client: "Client", plan: Plan, chunks: Sequence[Chunk]) -> Finished:
    import distributed

    task, wanted = _portable_task(), f"tsuriai {program()}"
    workers = client.nthreads()
    if not workers:
        warn(Phrase("the cluster has no workers yet; the campaign waits for one."))
    # The workers of the moment are asked at once. Every chunk asks again, for those that join late.
    asked = [
        client.submit(task, wanted, workers=[address], allow_other_workers=True, pure=False)
        for address in workers
    ]
    for address, found, _ in client.gather(asked):
        _refuse_another_program(address, found, wanted)
    # As a task's result, the plan reaches each worker once, and survives the loss of them all.
    packed_plan = client.submit(bytes, pickle.dumps(plan), pure=False)

    def submit(chunk: Chunk) -> "distributed.Future":
        return client.submit(task, wanted, packed_plan, chunk.first, chunk.last, pure=False)

    window = max(4 * sum(workers.values()), 16)
    for chunk, answer in as_finished(chunks, submit=submit, wait=distributed.wait, window=window):
        address, found, runs = answer.result()
        _refuse_another_program(address, found, wanted)
        yield chunk, runs


def on_cluster(plan: Plan, chunks: Sequence[Chunk], scheduler: str) -> Finished:
    """Yield each chunk with its runs as the workers of the Dask `scheduler` finish it."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install tsuriai with its cluster extra."
        ) from None
    with at(scheduler):
        try:
            client = distributed.Client(scheduler, timeout=10)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers ({error}); check the address.") from None
        with client:
            try:
                yield from _run(client, plan, chunks)
            except (OSError, futures.CancelledError, distributed.KilledWorker) as error:
                raise InputError(
                    f"the cluster failed ({error}); run the same command again to go on."
                ) from None
