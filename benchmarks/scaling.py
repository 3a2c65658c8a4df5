"""How the time grows with threads, storeys, length and mixed records, and without AVX-512."""

import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

import tsuriai as ts
from common import STEP, best_times, el_centro, fema_records, publish, steps_in, table
from tsuriai_kernels.simd.lanes import NATIVE
from tsuriai_kernels.simd.structs import WIDE

RECORD = el_centro()
STEEL = ts.read_model("example:steel9")
BATCH = [RECORD.scaled(scale) for scale in np.linspace(3.5, 6, 256)]
OSCILLATORS = {"period": np.repeat(np.linspace(0.2, 2, 64), 64), "post_yield": 0.02, "step": STEP}
OSCILLATORS["strength"] = np.tile(np.geomspace(0.08, 0.2, 64), 64) / np.maximum(
    OSCILLATORS["period"], 0.4
)


def buildings(records=BATCH, building=STEEL, threads=1):
    return lambda: ts.run_many(building, records, step=STEP, threads=threads)


def oscillators(threads=1):
    return lambda: ts.oscillators(RECORD, **OSCILLATORS, threads=threads)


def tower(count):
    """Return a building of ordinary storeys, and 32 records that give ductilities of 2 to 6."""
    share = np.arange(count, 0, -1) / count
    strength = 3000 * count**0.5 * (share + (share**0.5 - share**2) * 0.55)
    building = ts.Building(
        storeys=[
            ts.Storey(
                mass=260,
                height=3.5,
                frame={"rule": "bilinear", "yield_force": 0.7 * force, "yield_drift": 0.02},
                damper={"rule": "bilinear", "yield_force": 0.3 * force, "yield_drift": 0.004},
            )
            for force in strength
        ]
    )
    scales = np.geomspace(0.5, 40, 32)
    peaks = buildings([RECORD.scaled(scale) for scale in scales], building)().column("peak_drift")
    ends = np.interp([2, 6], np.maximum.accumulate(peaks.max(axis=1)) / 0.02, scales)
    return [RECORD.scaled(scale) for scale in np.linspace(*ends, 32)], building


def by_threads():
    works = oscillators(1), oscillators(2), buildings(threads=1), buildings(threads=2)
    times = best_times(*works, rounds=40)
    gains = f"{times[0] / times[1]:.2f} ×, {times[2] / times[3]:.2f} ×"
    return "Two threads over one: oscillators, buildings", gains


def by_storeys():
    counts = 5, 10, 20, 50, 100, 200
    times = np.array(best_times(*(buildings(*tower(count)) for count in counts), rounds=10))
    each = times / counts / 32 / steps_in(RECORD) * 1e9
    found = f"{', '.join(f'{ns:.1f}' for ns in each)} ns"
    return f"A storey's step at {', '.join(map(str, counts))} storeys", found


def by_length():
    longer = ts.Record(np.tile(RECORD.unscaled, 10), RECORD.dt)
    short, long = best_times(
        buildings(BATCH[::4]), buildings([longer.scaled(r.scale) for r in BATCH[::4]])
    )
    return (
        "A step's time in a record ten times as long",
        f"{long / steps_in(longer) / (short / steps_in(RECORD)):.2f} ×",
    )


def mixed_records():
    records = fema_records("farfield", "nearfield_pulse", "nearfield_no_pulse")
    with warnings.catch_warnings(action="ignore"):
        steps = (
            np.array([r.time[-1] for r in records]) / buildings(records)().column("step")
        ).sum()
        times = np.arange(round(steps / len(records))) * STEP
        equal = [
            ts.Record(np.interp(times % r.time[-1], r.time, r.acceleration), STEP) for r in records
        ]
        mixed, uniform = best_times(buildings(records), buildings(equal), rounds=25)
    return (
        "100 records of unequal length and interval, over as many steps in equal ones",
        f"{mixed / uniform:.2f} ×",
    )


def without_avx512():
    def times(**settings):
        code = (
            "import scaling as s; print(*s.best_times(s.oscillators(), s.buildings(), rounds=20))"
        )
        done = subprocess.run(
            [sys.executable, "-c", code],
            env=os.environ | settings,
            cwd=Path(__file__).parent,
            capture_output=True,
            check=True,
        )
        return np.array(done.stdout.split(), float)

    narrow = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+fma,+bmi,+bmi2"}
    wide, slim = np.min([(times(), times(**narrow)) for _ in range(3)], axis=0)
    return (
        "Time with AVX2 alone (`NUMBA_CPU_NAME=haswell`): oscillators, buildings",
        ", ".join(f"{r:.2f} ×" for r in slim / wide),
    )


def reading():
    with tempfile.TemporaryDirectory() as folder:
        path, values = Path(folder) / "long.csv", np.resize(RECORD.acceleration, 10**6)
        np.savetxt(
            path,
            np.column_stack([np.arange(10**6) / 100, values]),
            "%.2f,%.6f",
            header="time [s],acc [m/s2]",
            comments="",
        )
        (elapsed,) = best_times(lambda: ts.read_record(path), rounds=3)
    return "Reading a million samples of CSV", f"{elapsed:.2f} s"


def main():
    warnings.simplefilter("ignore", ts.InputWarning)
    rows = [
        by_threads(),
        by_storeys(),
        by_length(),
        mixed_records(),
        reading(),
    ]
    if NATIVE == WIDE:
        rows.append(without_avx512())
    publish("speed.md", "scaling", table(("Measure", "Found"), rows))


if __name__ == "__main__":
    main()
