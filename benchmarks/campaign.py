"""The time and memory of `tsuriai ida` on a hundred thousand and a million oscillators."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from common import STEP, TSURIAI, publish, table


def ida(runs):
    """Return the time and the peak memory of a whole command, on all cores."""
    with tempfile.TemporaryDirectory() as folder:
        words = f"ida example:oscillator sample:el-centro --scales 0.1:4:{runs // 2} --step {STEP}"
        start = time.perf_counter()
        process = subprocess.Popen(
            [*TSURIAI, *words.split(), "--out", Path(folder) / "ida.h5"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        return f"{time.perf_counter() - start:.1f} s", f"{usage.ru_maxrss / 1024:.0f} MB"


def main():
    ida(100)
    rows = [(f"{runs:,}", *ida(runs)) for runs in (10**5, 10**6)]
    publish("speed.md", "campaign", table(("Takeda oscillators", "Time", "Peak memory"), rows))


if __name__ == "__main__":
    main()
