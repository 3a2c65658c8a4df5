"""One spring or viscous device along a given path of drifts, with straight moves between them."""

from math import expm1, inf, log1p

import numpy as np

from ..layout import Knot, Skeleton
from ..simd.compiler import entry, inlined
from ..simd.structs import Array, Floats, Structs
from .springs import force_at, move, new_springs, reach, reset, slide
from .unloading import recoverable


@entry
def _drive_spring(
    skeletons: Array[Skeleton],
    path: Floats,
    springs: Structs,
    force: Floats,
    work: Floats,
    stored: Floats,
) -> None:
    spring, spare = springs[0], springs[1:]
    reset(spring, skeletons[0], 1.0)
    for i in range(len(path)):
        move(spring, spring.work_drift, path[i])
        force[i], work[i] = force_at(spring, path[i]), spring.work
        stored[i] = recoverable(spring, path[i], spare)


def drive_spring(skeleton: Structs, path: Floats) -> tuple[Floats, Floats, Floats]:
    """Return a new spring's force, work and recoverable energy at each drift of `path`."""
    force, work, stored = np.empty((3, len(path)))
    _drive_spring(skeleton, path.copy(), new_springs(2), force, work, stored)
    return force, work, stored


@entry
def drive_springs(
    skeletons: Array[Skeleton], path: Floats, springs: Structs, force: Floats
) -> None:
    """Fill a row of `force` for each of many springs along a path. `springs` is room for one."""
    spring = springs[0]
    for row in range(len(skeletons)):
        reset(spring, skeletons[row], 1.0)
        drift = 0.0
        for i in range(len(path)):
            direction = 1.0 if path[i] > drift else -1.0
            if reach(spring, drift, direction) < direction * path[i]:
                slide(spring, drift)
                move(spring, drift, path[i])
            drift = path[i]
            force[row, i] = force_at(spring, drift)


@inlined
def _relax(
    law: Array[Knot], leg: int, velocity: float, rate: float, stiffness: float, duration: float
) -> tuple[int, float, float, float]:
    """Let the dashpot's `velocity` approach the drift's `rate` for a `duration`, leg by leg.

    On a leg of slope c their difference decays as exp(−t/τ), with τ = c/K. Return the leg, the
    velocity and the force at the end, and ∫F dt.
    """
    impulse = 0.0
    while True:
        low, high = law[leg], law[leg + 1]
        slope = (high.force - low.force) / (high.velocity - low.velocity)
        relaxation_time, lag = slope / stiffness, rate - velocity
        onward, corner = (1, high.velocity) if lag > 0 else (-1, low.velocity)
        to_corner = inf
        if onward * (rate - corner) > 0 and 0 <= leg + onward < len(law) - 1:
            to_corner = relaxation_time * log1p(max((corner - velocity) / (rate - corner), 0.0))
        turns = to_corner < duration
        if turns:
            gain = corner - velocity
        else:
            gain = -lag * expm1(-duration / relaxation_time) if relaxation_time > 0 else lag
        nearer = low if abs(low.velocity) < abs(high.velocity) else high
        steady_force = nearer.force + slope * (rate - nearer.velocity)
        impulse += steady_force * min(to_corner, duration) - relaxation_time * slope * gain
        velocity += gain
        if not turns:
            return leg, velocity, nearer.force + slope * (velocity - nearer.velocity), impulse
        leg, duration = leg + onward, duration - to_corner


@entry
def _drive_device(
    law: Array[Knot], stiffness: float, time: Floats, path: Floats, force: Floats, work: Floats
) -> None:
    leg, velocity = len(law) // 2, 0.0
    for i in range(1, len(path)):
        duration = time[i] - time[i - 1]
        rate = (path[i] - path[i - 1]) / duration
        leg, velocity, force[i], impulse = _relax(law, leg, velocity, rate, stiffness, duration)
        work[i] = work[i - 1] + rate * impulse


def drive_device(
    knots: Structs, stiffness: float, time: Floats, path: Floats
) -> tuple[Floats, Floats]:
    """Return the force and work of a device that is unloaded at the path's first point.

    `stiffness` is that of its spring in series, or infinity. The solution is exact on the polyline
    of its law, however far apart the points are.
    """
    law = Knot.array(2 * len(knots) - 1)
    for name in ("velocity", "force"):
        law[name] = np.concatenate([-knots[name][:0:-1], knots[name]])
    force, work = np.zeros((2, len(path)))
    _drive_device(law, stiffness, time.copy(), path.copy(), force, work)
    return force, work
