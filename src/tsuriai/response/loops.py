"""A spring or a viscous device, driven along a given path of drifts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value
from ..structure.spring import Spring
from ..structure.viscous import Viscous
from .accounts import plastic_energy
from .elements import law_knots, spring_records

_POINTS_TO_DRAW = 5000


@dataclass(frozen=True, eq=False)
class Loop(Result):
    """The force at each point of a path (履歴ループ). Energies are exact between the points too."""

    drift: FloatArray = value("m", "The path.")
    force: FloatArray = value("kN", "The force on arriving at each point.")
    work: float = value("kN·m", "∫Q dδ over the whole path.")
    plastic_energy: float = value("kN·m", "What was dissipated: the work less what is stored.")
    cumulative_work: FloatArray = value("kN·m", "The work up to each point.")
    cumulative_plastic_energy: FloatArray = value("kN·m", "What was dissipated up to each point.")


def _row(name: str, given: ArrayLike) -> FloatArray:
    row = np.array(numbers(name, given, above=-1e30, below=1e30), ndmin=1)
    if row.ndim != 1:
        raise InputError(f"{name} must be one row of numbers.")
    return row


def _times(time: ArrayLike | None, count: int) -> FloatArray:
    if time is None:
        raise InputError("a viscous device needs the time of each drift; give the path's times.")
    times = _row("time", time)
    if len(times) != count:
        raise InputError(f"there are {len(times)} times for {count} drifts; give one for each.")
    if (stalls := np.diff(times) <= 0).any():
        index = np.argmax(stalls)
        raise InputError(
            f"the times must rise, but point {index + 2} is at {times[index + 1]:g} s, after "
            f"{times[index]:g} s."
        )
    return times


def loop(spring: Spring | Viscous, drift: ArrayLike, time: ArrayLike | None = None) -> Loop:
    """Drive a new spring or viscous device through each drift in turn.

    A spring starts from zero drift. A viscous device starts unloaded at the first point, and moves
    from each point to the next at a constant velocity.

    Parameters
    ----------
    spring : Spring or Viscous
        What is driven.
    drift : array
        The path in m.
    time : array, optional
        The time of each drift in s. A viscous device needs it, and a spring has no use for it.

    Returns
    -------
    Loop
        The force and the energies at each point.
    """
    from tsuriai_kernels.elements.paths import drive_device, drive_spring

    path = _row("drift", drift)
    if isinstance(spring, Viscous):
        stiffness = spring.stiffness or np.inf
        force, work = drive_device(law_knots(spring), stiffness, _times(time, len(path)), path)
        recoverable = 0.5 * force**2 / stiffness
    elif isinstance(spring, Spring):
        force, work, recoverable = drive_spring(spring_records([spring]), path)
    else:
        raise InputError(f"give one Spring or one Viscous, not a {type(spring).__name__}.")
    dissipated = plastic_energy(work, recoverable)
    return Loop(
        drift=path,
        force=force,
        work=float(work[-1]),
        plastic_energy=float(dissipated[-1]),
        cumulative_work=work,
        cumulative_plastic_energy=dissipated,
    )


def traced_loop(spring: Spring | Viscous, drift: FloatArray, time: FloatArray | None) -> Loop:
    """Return the loop with points added between those of a coarse path, so that it can be drawn."""
    if isinstance(spring, Spring):
        drift, time = np.append(0.0, drift), None
    parts = max(_POINTS_TO_DRAW // len(drift), 1)
    places, given = np.arange((len(drift) - 1) * parts + 1) / parts, np.arange(len(drift))
    fine_time = None if time is None else np.interp(places, given, time)
    return loop(spring, np.interp(places, given, drift), fine_time)


def steady_damping(spring: Spring, amplitude: float) -> float:
    """Return heq = (loop area)/(4π·½·Q·δ) of a repeated cycle at ±amplitude."""
    cycle = loop(spring, amplitude * np.array([1, -1, 1, -1, 1]))
    strain_energy = 0.25 * (cycle.force[-1] - cycle.force[-2]) * amplitude
    area = cycle.work - cycle.cumulative_work[2]
    if strain_energy <= 0:
        return np.nan
    return float(area / (4 * np.pi * strain_energy)) if area > 1e-12 * strain_energy else 0.0
