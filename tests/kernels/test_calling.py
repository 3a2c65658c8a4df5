"""What Python gives a kernel is what the kernel sees."""

import os
from typing import NamedTuple

import numba
import numpy as np
import pytest

from support import python
from tsuriai_kernels.lowering import vectors  # noqa: F401  (importing it teaches Numba)
from tsuriai_kernels.simd import calling
from tsuriai_kernels.simd.compiler import entry
from tsuriai_kernels.simd.lanes import load, store


class Pair(NamedTuple):
    table: np.ndarray
    factor: float


def _weigh(pair, count, negated, extra, found):
    for row in range(count):
        for column in range(pair.table.shape[1]):
            found[row] += pair.factor * pair.table[row, column] * (column + 1)
        if extra is not None:
            found[row] += extra[row].number
        if negated:
            found[row] = -found[row]


@pytest.fixture(autouse=True)
def _keep_no_code(monkeypatch):
    """These kernels are not of the package, so nothing knows when their source changes."""
    monkeypatch.setattr(calling, "address_of", lambda function, variant, make: make().address)


def test_arrays_of_any_layout_numbers_and_tuples_arrive_whole():
    weigh, whole = entry(_weigh), np.arange(48.0).reshape(6, 8)
    extra = np.array([(1, 2**40), (2, -3), (3, 5)], [("flag", "i1"), ("number", "i8")])
    for table in (whole, whole.T, whole[::-2, 1::3], np.broadcast_to(whole[0], (3, 8))):
        sums = 0.5 * table[:3] @ np.arange(1, table.shape[1] + 1)
        found = np.zeros((2, 3))
        weigh(Pair(table, 0.5), 3, False, None, found[0])
        weigh(Pair(table, np.float64(0.5)), np.int64(3), np.True_, extra, found[1])
        assert found.tolist() == [sums.tolist(), (-sums - extra["number"]).tolist()]


def _mark(rows, row, place):
    rows[1:][row].cells[place] = len(rows[0].cells) + rows[0].cells[place]


def test_a_record_s_short_array_is_indexed_in_place_and_checked_on_request(monkeypatch):
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)
    mark, rows = entry(_mark), np.ones(3, [("first", "f8"), ("cells", "f8", 4)])
    mark(rows, 1, 2)
    assert rows["cells"].tolist() == [[1] * 4, [1] * 4, [1, 1, 5, 1]]
    for row, place in [(2, 0), (-1, 0), (0, 4), (0, -1)]:
        with pytest.raises(IndexError):
            mark(rows, row, place)


def test_lanes_also_work_in_a_plain_numba_function_as_the_benchmarks_have():
    @numba.njit
    def square(rows):
        store(rows[1].x, load(rows[0].x) * load(rows[0].x))

    rows = np.array([([1, 2, 3, 4],), ([0] * 4,)], [("x", "f8", 4)])
    square(rows)
    assert rows["x"][1].tolist() == [1, 4, 9, 16]


_VERIFY = """
import sys, tsuriai as ts
from tsuriai.base.threads import thread_count
building = ts.read_model("example:steel9")
ts.verify(building, ts.read_records("assumed:1", building=building))
print(thread_count(None), "numba" in sys.modules)
import numba
numba.set_num_threads(1)
print(numba.config.NUMBA_NUM_THREADS, thread_count(None))
"""


@pytest.mark.parametrize("asked", [{}, {"NUMBA_NUM_THREADS": "3"}])
def test_finished_kernels_need_no_numba_and_keep_to_its_count_of_threads(asked):
    python(_VERIFY)
    ours, is_loaded, numbas, once_set = python(_VERIFY, env=os.environ | asked).stdout.split()
    assert (ours, is_loaded, once_set) == (numbas, "False", "1")
