"""Sharing work among threads. The kernels hold no interpreter lock."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from .errors import number

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[int, int], None]  # takes how much is done, and how much there is


def thread_count(threads: int | None) -> int:
    """Return `threads`, or by default Numba's count: all cores, or NUMBA_NUM_THREADS."""
    if threads is not None:
        return int(number("threads", threads, least=1))
    if "numba" in sys.modules:  # which is too slow to import just for this
        import numba

        return int(numba.get_num_threads())
    asked = os.environ.get("NUMBA_NUM_THREADS", "").strip()
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(work: Callable[[T], R], items: Sequence[T], threads: int) -> Iterator[R]:
    """Yield `work(item)` for each item, in order. Stopping early drops the items not begun."""
    if threads == 1 or len(items) <= 1:
        yield from map(work, items)
        return
    with ThreadPoolExecutor(threads) as pool:
        yield from pool.map(work, items)


def for_each(
    work: Callable[[T], R], items: Sequence[T], progress: Progress | None, threads: int | None = 1
) -> list[R]:
    """Return `work(item)` for each item, and tell `progress` of each."""
    results = []
    for result in in_threads(work, items, thread_count(threads)):
        results.append(result)
        if progress:
            progress(len(results), len(items))
    return results
