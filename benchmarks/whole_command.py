"""`tsuriai verify` on a folder of 1,000 PEER files, from start to exit, beside OpenSeesPy."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import tsuriai as ts
from common import QUICK, G, fema_records, publish, table, time_and_memory

FILES = 1000
MODEL = "example:steel9"
PEER_RUNS = 20
OPTIONS = (), ("--match",), ("--json",)


def write_peer_files(folder):
    """Write FEMA P695's 100 components as PEER does, each at ten sizes."""
    records = fema_records("farfield", "nearfield_pulse", "nearfield_no_pulse")
    for index in range(FILES):
        record = records[index % len(records)]
        values = record.acceleration / G * (0.6 + 0.1 * (index // len(records)))
        cells = [f"{value:15.7E}" for value in values]
        lines = [
            "PEER NGA STRONG MOTION DATABASE RECORD",
            f"Event {index}, 1/1/2000, Station, 90",
            "ACCELERATION TIME SERIES IN UNITS OF G",
            f"NPTS= {len(values):6d}, DT= {record.dt:8.4f} SEC",
            *("".join(cells[first : first + 5]) for first in range(0, len(cells), 5)),
        ]
        (folder / f"RSN{index:04d}.AT2").write_text("\n".join(lines) + "\n")


def opensees_seconds(folder):
    """Return the time of `analyze` for one run a file at tsuriai's step, from a sample of them."""
    from peers import OpenSees

    building = ts.read_model(MODEL)
    runs = ts.run_many(building, ts.read_records(folder))
    steps = np.array([one.time[-1] for one in runs.records]) / runs.column("step")
    sample = np.linspace(0, FILES - 1, PEER_RUNS).astype(int)
    peers = [OpenSees(building, runs.records[index]) for index in sample]
    best = np.min([[peer.seconds() for peer in peers] for _ in range(3)], axis=0)
    return best.sum() / sum(peer.steps for peer in peers) * steps.sum()


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # In a process of its own, since a child's peak memory starts from its parent's.
        subprocess.run([sys.executable, __file__, "--files", name], check=True)
        size = sum(path.stat().st_size for path in folder.iterdir()) / 1e6
        rounds = [  # they take turns, so that a busy spell slows them alike
            [time_and_memory("verify", MODEL, folder, *options) for options in OPTIONS]
            for _ in range(4 if QUICK else 12)
        ]
        peer = opensees_seconds(folder)
    rows = [
        (
            " ".join(("`verify FOLDER", *options)) + "`",
            f"{elapsed:.2f} s",
            f"{memory:.0f} MB",
            f"{peer:.0f} s",
            f"**{peer / elapsed:.0f} ×**",
        )
        for options, (elapsed, memory) in zip(OPTIONS, np.min(rounds, axis=0), strict=True)
    ]
    headings = (f"{FILES:,} PEER files, {size:.0f} MB", "Time", "Memory", "OpenSeesPy", "Ratio")
    publish("speed.md", "whole", table(headings, rows))


if __name__ == "__main__":
    if "--files" in sys.argv:
        write_peer_files(Path(sys.argv[-1]))
    else:
        main()
