"""What limits the speed of rules that turn corners in every cycle: the steps, and the corners."""

import warnings

import numba
import numpy as np

import tsuriai as ts
from common import STEP, best_times, table
from peers import RECORD, SCALES, SOME, OpenSees, as_building, concrete, duration, grid
from tsuriai_kernels.lowering import vectors  # noqa: F401  (importing it teaches Numba)
from tsuriai_kernels.simd.lanes import NATIVE, load, store
from tsuriai_kernels.simd.structs import allocate


@numba.njit
def _flat_out(state, rounds):
    """Twelve multiply-adds a round that wait for nothing."""
    k, a, b, c = load(state[0].x), load(state[1].x), load(state[2].x), load(state[3].x)
    d, e, f, g, h, i, j, m, n = a * a, b * b, c * c, a * b, a * c, b * c, a + b, a + c, b + c
    for _ in range(rounds):
        a, b, c, d = a * k + k, b * k + k, c * k + k, d * k + k
        e, f, g, h = e * k + k, f * k + k, g * k + k, h * k + k
        i, j, m, n = i * k + k, j * k + k, m * k + k, n * k + k
    store(state[4].x, a + b + c + d + e + f + g + h + i + j + m + n)


def peak_rate():
    """Return the core's rate in GFLOP/s, in bare multiply-adds of vectors."""
    state, rounds = allocate(5, np.dtype([("x", "f8", NATIVE)])), 10**7
    state["x"] = 0.3
    return 24 * rounds * NATIVE / best_times(lambda: _flat_out(state, rounds))[0] / 1e9


def _rows(works, count, peers):
    """Time one run of each batch, taking turns with the peers, which do the last batch's work."""
    rounds = [
        [*best_times(*works.values(), rounds=1), np.mean([peer.seconds() for peer in peers])]
        for _ in range(8)
    ]
    *times, theirs = np.min(rounds, axis=0)
    return [
        (name, duration(time / count), f"{time / times[-1]:.0%}", f"{theirs * count / time:,.0f} ×")
        for name, time in zip(works, times, strict=True)
    ]


def clough_buildings():
    records = [RECORD.scaled(scale) for scale in SCALES]
    faint = [record.scaled(1e-3) for record in records]  # no storey yields

    def batch(building, motions):
        return lambda: ts.run_many(building, motions, step=STEP, threads=1)

    works = {
        "A nine-storey Clough building: its steps alone, with no corner": batch(concrete(), faint),
        "with its corners, and initial damping": batch(concrete("initial"), records),
        "with its corners, and tangent damping": batch(concrete(), records),
    }
    return _rows(works, len(records), [OpenSees(concrete(), each) for each in records[::127]])


def takeda_oscillators():
    settings = grid("takeda", 0.02)
    ramp = ts.Record(np.linspace(0, 50, RECORD.samples), RECORD.dt)  # yields, and never turns back

    def batch(record):
        return lambda: ts.oscillators(record, **settings, threads=1)

    works = {
        "A Takeda oscillator: its steps alone, with no corner": batch(ramp),
        "with its corners": batch(RECORD),
    }
    peers = [OpenSees(as_building(settings, index), RECORD) for index in SOME]
    return _rows(works, len(settings["period"]), peers)


def main():
    warnings.simplefilter("ignore", ts.InputWarning)
    headings = "One run of a batch", "Time", "Share of the whole", "OpenSeesPy's whole run over it"
    parts = table(headings, clough_buildings() + takeda_oscillators())
    core = f"This core does at most {peak_rate():.0f} GFLOP/s, in vectors of {NATIVE} numbers."
    print(f"{parts}\n\n{core}")


if __name__ == "__main__":
    main()
