"""Worker processes on this machine, for a campaign that spends much of its time in Python."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

from ...response.runs import RunBatch
from .plan import Chunk, Plan

# A forked worker is ready at once. Where forking is unsafe or unknown, each loads the program anew.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_LEAST_PYTHON_SECONDS = {"fork": 0.3, "spawn": 5.0}
_MOST_WORKERS = 61  # that Windows can wait for

_plan: Plan  # of this worker


def are_worth_starting(plan: Plan) -> bool:
    """Return whether processes would save more time than starting them takes."""
    return plan.python_seconds > _LEAST_PYTHON_SECONDS[_START_METHOD]


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker(plan: Plan) -> None:
    global _plan
    _plan = plan
    gc.freeze()  # so that collecting does not copy every page that a forked worker shares
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    threading.Thread(target=_end_with_parent, daemon=True).start()


def pool(plan: Plan, workers: int) -> ProcessPoolExecutor:
    """Return workers that hold `plan`, and that end with this process even if it is killed."""
    return ProcessPoolExecutor(
        min(workers, _MOST_WORKERS),
        mp_context=multiprocessing.get_context(_START_METHOD),
        initializer=_start_worker,
        initargs=(plan,),
    )


def compute(chunk: Chunk) -> RunBatch:
    """Return a chunk of the plan that this worker holds."""
    return _plan.compute(chunk)
