"""Viscous devices in a time step.

A Maxwell device follows Ḟ = K·(δ̇ − v), where v is the velocity of its dashpot. The trapezoid rule
turns that into

    F + τ·v = P,    with τ = K·Δt/2 and P = F₀ − τ·v₀ + K·(δ − δ₀),

where ₀ marks the step's start. The predictor P is the force that the device would reach if its
dashpot were at rest at the step's end. Since the dashpot's law is a polyline, so is F against P,
and it stays the same throughout a run. On one segment the device is a line in δ, like a spring on
a branch, and the search of `bundles` finds the right segment exactly. Under the least-index rule
the devices come after all the bundles.
"""

from math import inf

from ..layout import Knot, Maxwell
from ..simd.compiler import inlined, inner
from ..simd.lanes import Vector, above, load, lowest_lane, magnitude, raise_peak, spread, store
from ..simd.structs import Array
from .bundles import TOGETHER
from .state import AnyBundle, Bundle, Device, LaneBundle, Segment


@inlined
def _set_segment(segment: Segment, low: float, high: float, slope: float, offset: float) -> None:
    segment.low, segment.high, segment.slope, segment.offset = low, high, slope, offset


@inlined
def _take_segment(device: Device, lane: int, segments: Array[Segment], place: int) -> None:
    segment = segments[place]
    device.segment[lane] = place
    device.low[lane], device.high[lane] = segment.low, segment.high
    device.slope[lane], device.offset[lane] = segment.slope, segment.offset


@inner
def start_device(
    device: Device,
    lane: int,
    model: Maxwell,
    knots: Array[Knot],
    step: float,
    segments: Array[Segment],
) -> None:
    """Set a lane's device at rest, and lay out its segments for this step."""
    centre, tau = device.centre[lane], 0.5 * model.stiffness * step
    _set_segment(segments[centre], -inf, inf, 0.0, 0.0)  # for a slot without a device
    for leg in range(model.knot_count - 1):
        start, end = knots[model.first_knot + leg], knots[model.first_knot + leg + 1]
        low, high = start.force + tau * start.velocity, end.force + tau * end.velocity
        slope = (end.force - start.force) / (high - low)
        offset = start.force - slope * low
        high = inf if leg == model.knot_count - 2 else high
        low = -high if leg == 0 else low
        _set_segment(segments[centre + leg], low, high, slope, offset)
        _set_segment(segments[centre - leg], -high, -low, slope, -offset)
    device.stiffness[lane] = model.stiffness
    device.predictor_offset[lane] = device.force[lane] = 0.0
    _take_segment(device, lane, segments, centre)


@inlined
def adopt_devices(bundle: Bundle, devices: Array[Device]) -> None:
    """Give the bundle the sum of its devices' lines."""
    slope = offset = spread(0.0, bundle.drift)
    for k in range(bundle.first_device, bundle.first_device + bundle.device_count):
        device = devices[k]
        slope = slope + load(device.slope) * load(device.stiffness)
        offset = offset + (load(device.slope) * load(device.predictor_offset) + load(device.offset))
    store(bundle.device_slope, slope)
    store(bundle.device_offset, offset)


@inlined
def _outside(device: Device, predictor: Vector) -> int:
    return above(predictor, load(device.high)) | above(load(device.low), predictor)


@inlined
def solve_devices(bundles: Array[AnyBundle], devices: Array[Device]) -> int:
    """Work out each P at the trial drifts; return the lanes in which one left its segment."""
    leaving = 0
    for k in range(len(devices)):
        device = devices[k]
        drift = load(bundles[device.bundle].trial_drift)
        predictor = load(device.stiffness) * drift + load(device.predictor_offset)
        store(device.predictor, predictor)
        leaving |= _outside(device, predictor)
    return leaving


@inlined
def _segment_of(segments: Array[Segment], place: int, predictor: float) -> int:
    """Return the place of the segment that holds `predictor`, looking from `place` on."""
    while predictor > segments[place].high:
        place += 1
    while predictor < segments[place].low:
        place -= 1
    return place


@inner
def shift_devices(
    bundles: Array[AnyBundle],
    owns: Array[LaneBundle],
    devices: Array[Device],
    segments: Array[Segment],
    rounds: int,
    moved: int,
) -> int:
    """Move the devices that left their segment; return the mask `moved` with their lanes added."""
    lowest_only = rounds >= TOGETHER
    for k in range(len(devices)):
        device = devices[k]
        if rounds == TOGETHER:
            store(device.last_direction, spread(0.0, device.force))
        waiting = _outside(device, load(device.predictor)) & (~moved if lowest_only else -1)
        while waiting:
            lane = lowest_lane(waiting)
            waiting &= waiting - 1
            present, centre = device.segment[lane], device.centre[lane]
            place = _segment_of(segments, present, device.predictor[lane])
            if lowest_only:
                direction = 1 if place > present else -1
                if device.last_direction[lane] == -direction:  # rounding, as for a bundle
                    continue
                place, device.last_direction[lane] = present + direction, direction
                for earlier in range(k):
                    devices[earlier].last_direction[lane] = 0.0
                for i in range(len(bundles)):
                    owns[i, lane].last_direction = 0.0
            elif (present - centre) * (place - centre) < 0:
                place = centre  # a leap from one flat end to the other could go on for ever
            _take_segment(device, lane, segments, place)
            adopt_devices(bundles[device.bundle], devices)
            bundles[device.bundle].stale = 1
            moved |= 1 << lane
    return moved


@inlined
def _anticipate(device: Device, segments: Array[Segment], drift: Vector) -> int:
    """Move to the segment that the next `drift` is likely to need; return the lanes that moved.

    A right guess spares that step a second solution, and a wrong one is mended like any other.
    """
    predictor = load(device.stiffness) * drift + load(device.predictor_offset)
    waiting = moved = _outside(device, predictor)
    store(device.predictor, predictor)
    while waiting:
        lane = lowest_lane(waiting)
        waiting &= waiting - 1
        place = _segment_of(segments, device.segment[lane], device.predictor[lane])
        _take_segment(device, lane, segments, place)
    return moved


@inlined
def commit_devices(
    bundle: Bundle,
    devices: Array[Device],
    segments: Array[Segment],
    next_drift: Vector,
    bare_force: Vector,
) -> tuple[Vector, int]:
    """Count a bundle's viscous work in a step that is solved but not committed; set its next line.

    `next_drift` is a guess at the end of the next step, and `bare_force` the force of the bare
    dashpots. Return the doubled work of the Maxwell devices, and the lanes whose slope changed.
    """
    drift, total, moved = load(bundle.trial_drift), bare_force, 0
    move, maxwell_work = drift - load(bundle.drift), spread(0.0, bundle.drift)
    for k in range(bundle.first_device, bundle.first_device + bundle.device_count):
        device = devices[k]
        force = load(device.slope) * load(device.predictor) + load(device.offset)
        relaxed = force - (load(device.predictor) - force)  # F − τ·v
        maxwell_work = maxwell_work + (load(device.force) + force) * move
        total = total + force
        store(device.force, force)
        store(device.predictor_offset, relaxed - load(device.stiffness) * drift)
        moved |= _anticipate(device, segments, next_drift)
    adopt_devices(bundle, devices)
    work = (load(bundle.viscous_force) + total) * move
    store(bundle.viscous_work, load(bundle.viscous_work) + work)
    store(bundle.viscous_force, total)
    raise_peak(bundle.peak_viscous_force, magnitude(total))
    bundle.stale |= moved
    return maxwell_work, moved
