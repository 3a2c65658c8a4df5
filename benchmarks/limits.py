"""An oscillator's step against the core's peak rate, and where a Takeda run's time goes."""

import numba
import numpy as np

import tsuriai as ts
from common import STEP, publish, seconds, steps_in, table
from peers import RECORD, SOME, OpenSees, as_building, grid
from tsuriai_kernels.simd.lanes import NATIVE, above, load, spread, store
from tsuriai_kernels.simd.structs import allocate

STEPS = steps_in(RECORD)
STOPS = 200_000

# The arithmetic of one step in `_step_on_branches`: 9 multiply-adds, 4 sums and 5 extremes.
OPERATIONS = 27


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


@numba.njit(error_model="numpy")
def _bare_stops(state, lengths):
    """The least that a corner needs: a loop ends on its data, a slope divides, and so do the lanes.

    The loop's own cost is one dependent sum a step.
    """
    one = load(state[0].x)
    for length in lengths:
        count = one
        while not above(count, spread(length, state[0].x)):
            count = count + one
        store(state[1].x, count)
        state[2].x[0] = state[1].x[0] / state[1].x[1]
        one = state[0].x[0] / load(state[2].x)
    store(state[3].x, one)


def _corners(settings):
    """Return a run's corners, and its share of the steps at which a set of lanes turns any."""
    turns = []
    for first in range(0, 4096, 9 * NATIVE):
        for index in range(first, first + NATIVE):
            history = ts.run(
                as_building(settings, index), RECORD, step=STEP, histories=True
            ).history
            slopes = np.diff(history.frame_force[:, 0]) / np.diff(history.drift[:, 0])
            changes = np.abs(np.diff(slopes)) > 1e-6 * slopes[0]
            turns.append(changes[1:] & ~changes[:-1])  # a corner within a step changes it twice
    stops = np.reshape(turns, (-1, NATIVE, len(turns[0]))).any(axis=1).sum()
    return np.sum(turns) / len(turns), stops / len(turns)


def main():
    settings = grid("takeda", 0.02)
    corners, stops = _corners(settings)
    ramp = ts.Record(np.linspace(0, 50, RECORD.samples), RECORD.dt)  # yields, and never turns back
    lengths = np.random.default_rng(1).integers(2, 30, STOPS).astype(float)
    state, small = allocate((2, 5), np.dtype([("x", "f8", NATIVE)]))
    state["x"], small["x"] = 1, 0.3
    works = [
        lambda: ts.oscillators(RECORD, **settings, threads=1),
        lambda: ts.oscillators(ramp, **settings, threads=1),
        lambda: _bare_stops(state, lengths),
        lambda: _bare_stops(state, lengths.sum(keepdims=True)),
        lambda: _flat_out(small, 10**7),
    ]
    peers = [OpenSees(as_building(settings, index), RECORD) for index in SOME]
    rounds = [[*map(seconds, works), *(peer.seconds() for peer in peers)] for _ in range(30)]
    whole, straight, stopping, going, flat_out, *theirs = np.min(rounds, axis=0)
    whole, straight, stop = whole / 4096, straight / 4096, (stopping - going) / STOPS
    rows = [
        (f"Its {STEPS:,} steps, with no corner", straight),
        (f"{stops:.0f} stops of the vector loop, at a bare {stop * 1e9:.0f} ns each", stops * stop),
        (f"The rule and the accounts at {corners:.0f} corners", whole - straight - stops * stop),
        ("In all", whole),
        ("What 2,000 × allows", np.mean(theirs) / 2000),
    ]
    peak, rate = 24e7 * NATIVE / flat_out / 1e9, OPERATIONS * STEPS / straight / 1e9
    share = (
        f"Between corners a step takes {straight / STEPS * 1e9:.2f} ns. Its {OPERATIONS} "
        f"operations then run at {rate:.0f} GFLOP/s, which is {rate / peak:.0%} of the core's "
        f"peak of {peak:.0f} GFLOP/s in bare multiply-adds."
    )
    publish("speed.md", "peak", share)
    rows = [(part, f"{time * 1e6:.1f} µs") for part, time in rows]
    publish("speed.md", "takeda", table(("One Takeda run", "Time"), rows))


if __name__ == "__main__":
    main()
