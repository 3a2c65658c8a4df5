"""Room for every step of some runs, if the machine has it."""

import os
import re
from pathlib import Path

import numpy as np

from tsuriai_kernels.layout import Histories
from tsuriai_kernels.simd.structs import Structs

from ..base.errors import InputError
from ..base.results import FloatArray
from .runs import History

_MOST_BYTES = 8e9
_USABLE_SHARE = 0.8  # of the free memory; the rest is for writing the results out
_RUN_COLUMNS, _STOREY_COLUMNS = 4, 7  # of a History


def _system_figure(path: str, label: str = "") -> float | None:
    """Return the number after `label` in one of Linux's status files, if there is one."""
    try:
        found = re.search(rf"^{label}\s*(\d+)", Path(path).read_text("ascii"), re.MULTILINE)
    except OSError:
        return None
    return float(found[1]) if found else None


def free_memory() -> float:
    """Return the bytes that this process can still take, as far as the system tells."""
    available_kb = _system_figure("/proc/meminfo", "MemAvailable:")
    if available_kb is None:
        try:
            return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        except (AttributeError, ValueError, OSError):
            return np.inf
    container_limit = _system_figure("/sys/fs/cgroup/memory.max") or np.inf
    container_use = _system_figure("/sys/fs/cgroup/memory.stat", "anon ") or 0
    return min(1024 * available_kb, container_limit - container_use)


def _too_large(size: float, reason: str) -> InputError:
    return InputError(
        f"the histories would take {size / 1e9:.2g} GB, {reason}; ask for the histories of fewer "
        "records at a time, or leave them out."
    )


def _zeros(rows: int, storeys: int, *, bending: bool = False) -> Histories:
    return Histories(
        input=np.zeros(rows),
        kinetic=np.zeros(rows),
        damping=np.zeros(rows),
        drift=np.zeros((rows, storeys)),
        frame_force=np.zeros((rows, storeys)),
        damper_force=np.zeros((rows, storeys)),
        viscous_force=np.zeros((rows, storeys)),
        shear_drift=np.zeros((rows, storeys * bending)),
        acceleration=np.zeros((rows, storeys)),
        velocity=np.zeros((rows, storeys)),
        plastic_energy=np.zeros((rows, storeys)),
    )


NO_HISTORIES = _zeros(0, 0)


def new_histories(jobs: Structs, storeys: int, *, bending: bool) -> tuple[Histories, FloatArray]:
    """Return zeroed room for the jobs' histories and their times, and give each job its rows."""
    rows = jobs["steps"] + 1
    size = 8.0 * rows.sum() * (_RUN_COLUMNS + (_STOREY_COLUMNS + bending) * storeys)
    if size > _MOST_BYTES:
        raise _too_large(size, f"past the limit of {_MOST_BYTES / 1e9:.0f} GB")
    if size > _USABLE_SHARE * (free := free_memory()):
        raise _too_large(size, f"and this machine has {free / 1e9:.2g} GB of memory free")
    jobs["history_row"] = np.cumsum(rows) - rows
    try:
        times = [np.arange(job["steps"] + 1) * job["step"] for job in jobs]
        return _zeros(int(rows.sum()), storeys, bending=bending), np.concatenate(times)
    except MemoryError:
        raise _too_large(size, "more memory than this process may have") from None


def history_of(kept: Histories, times: FloatArray, first_row: int, steps: int) -> History:
    """Return one run's part of the histories, without copying it."""
    rows = slice(first_row, first_row + steps + 1)
    return History(
        time=times[rows],
        input=kept.input[rows],
        kinetic=kept.kinetic[rows],
        damping=kept.damping[rows],
        drift=kept.drift[rows],
        frame_force=kept.frame_force[rows],
        damper_force=kept.damper_force[rows],
        acceleration=kept.acceleration[rows],
        viscous_force=kept.viscous_force[rows],
        velocity=kept.velocity[rows],
        plastic_energy=kept.plastic_energy[rows],
        shear_drift=(kept.shear_drift if kept.shear_drift.size else kept.drift)[rows],
    )
