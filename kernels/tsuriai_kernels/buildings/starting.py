"""Making room for the lanes, and setting a lane's building at rest."""

import numpy as np

from ..elements.bundles import start_bundle
from ..elements.devices import adopt_devices, start_device
from ..elements.fatigue import Rainflow, start_count
from ..elements.springs import new_springs
from ..elements.state import Device, LaneBundle, Segment
from ..layout import BuildingJob, Models, Storey
from ..simd.compiler import inlined, inner
from .state import Building, Equipment, Floor, Workspace


def new_workspace(models: Models, width: int) -> Workspace:
    """Return room for `width` of these models at a time."""
    _, storey_count, slots = models.springs.shape
    storeys = LaneBundle.array((storey_count, width))
    storeys["first_spring"] = slots * np.arange(storeys.size).reshape(storeys.shape)
    building = Building.array(1, width)
    building["first_spare"] = building["next_spare"] = slots * storeys.size
    return Workspace(
        building=building,
        floors=Floor.array(storey_count, width),
        storeys=storeys,
        springs=new_springs(2 * slots * storeys.size),
    )


def new_equipment(models: Models, space: Workspace, width: int) -> Equipment | None:
    """Return room for the models' devices and counts of cycles, or None if they have neither."""
    has_curves, has_dashpots = models.springs["fatigue_cycles"], models.storeys["device_dashpot"]
    if not (models.devices.size or has_curves.any() or has_dashpots.any()):
        return None
    knot_counts = models.devices["knot_count"].max(axis=0)  # by storey and slot
    storey, slot = np.nonzero(knot_counts)
    floors = np.asarray(space.floors)
    floors["device_count"] = np.count_nonzero(knot_counts, axis=1)
    floors["first_device"] = np.cumsum(floors["device_count"]) - floors["device_count"]
    floors["has_devices"] = has_dashpots.any(axis=0) | knot_counts.any(axis=1)
    floors["counts_cycles"] = has_curves.any(axis=(0, 2))

    devices = Device.array(len(storey), width)
    devices["bundle"], devices["slot"] = storey, slot
    room = 2 * knot_counts.max(initial=0)  # for one lane's segments, on both sides of its centre
    devices["centre"] = room * np.arange(len(storey) * width).reshape(-1, width) + room // 2
    return Equipment(
        devices=devices,
        segments=Segment.array(int(room) * len(storey) * width, zeroed=False),
        rainflows=Rainflow.array((len(floors), width), zeroed=False),
        damage=np.zeros((len(floors), width, models.springs.shape[2])),
    )


@inlined
def _start_floor(floor: Floor, lane: int, storey: Storey, step: float) -> None:
    floor.acceleration[lane] = floor.predicted_drift[lane] = floor.predicted_velocity[lane] = 0.0
    floor.dashpot_force[lane] = floor.mass_dashpot_force[lane] = floor.mass_dashpot_load[lane] = 0.0
    floor.peak_acceleration[lane] = floor.peak_displacement[lane] = 0.0
    floor.peak_inertia_force[lane] = floor.peak_overturning[lane] = 0.0
    floor.mass[lane] = storey.mass
    floor.height[lane] = storey.height
    floor.p_delta[lane] = storey.p_delta
    floor.collapse_drift[lane] = storey.collapse_drift
    floor.mass_dashpot[lane] = storey.mass_dashpot / step
    floor.device_dashpot[lane] = storey.device_dashpot / step
    floor.inertia[lane] = storey.mass / (step * step) + floor.mass_dashpot[lane] / 2


@inner
def start_building(
    space: Workspace,
    models: Models,
    lane: int,
    job: BuildingJob,
    ground_scale: float,
    first_sample: float,
    beta: float,
) -> None:
    """Set a lane at rest with a job's model."""
    building, floors = space.building[0], space.floors
    building.model[lane] = job.model
    building.ground_scale[lane] = ground_scale * job.step**2
    building.per_step_squared[lane] = 1 / job.step**2
    building.ground[lane] = building.ground_scale[lane] * first_sample
    building.input[lane] = building.damping[lane] = 0.0
    building.peak_input[lane] = building.damage[lane] = building.calm[lane] = 0.0
    building.watched &= ~(1 << lane)
    mass_above = 0.0
    for i in range(len(floors) - 1, -1, -1):
        floor, storey, given = floors[i], space.storeys[i, lane], models.storeys[job.model, i]
        _start_floor(floor, lane, given, job.step)
        if given.changes_strength and given.p_delta:
            building.watched |= 1 << lane
        mass_above += given.mass
        floor.mass_above[lane] = mass_above
        springs = models.springs[job.model, i, : given.spring_count]
        dashpot = given.dashpot + given.device_dashpot
        start_bundle(floor, lane, storey, space.springs, springs, dashpot, job.step)
    # In equilibrium at rest the floors do not accelerate, so the first storey does.
    floors[0].predicted_velocity[lane] = -0.5 * building.ground[lane]
    floors[0].predicted_drift[lane] = (beta - 0.5) * building.ground[lane]


@inner
def start_equipment(
    space: Workspace, models: Models, equipment: Equipment, lane: int, job: BuildingJob
) -> None:
    """Set a lane's devices at rest, and begin its counts of cycles."""
    for k in range(len(equipment.devices)):
        device = equipment.devices[k]
        given = models.devices[job.model, device.bundle, device.slot]
        start_device(device, lane, given, models.knots, job.step, equipment.segments)
    for i in range(len(space.floors)):
        adopt_devices(space.floors[i], equipment.devices)
        start_count(equipment.rainflows[i, lane], equipment.damage[i, lane])
