"""What it means for a run to hold: its usage of each limit that the model states.

Every command judges by this module alone. To add a limit, declare it in `Usages` and work it out in
`usages`; `within_limits`, the tables, the fragilities and the searches then apply it.
"""

from dataclasses import dataclass
from functools import reduce
from typing import Self

import numpy as np

from ..base.batches import fields_of
from ..base.results import BoolArray, FloatArray, Result, by_storey, ratio
from ..structure.building import Building
from ..structure.capacity import frame_capacity
from ..structure.limit_drifts import limit_drifts
from ..structure.spring import Spring


@dataclass(frozen=True, eq=False)
class Usages(Result):
    """A run's demand over each limit (検定比). Above 1 fails, and NaN marks that none is stated."""

    drift: FloatArray = by_storey(
        "", "The peak drift over limit_drift.", table=".2f", heading="drift's usage"
    )
    frame_energy: FloatArray = by_storey(
        "",
        "The frame's plastic energy over what it can absorb up to its limit_drift, or a frame "
        "spring's η over its limit_eta, whichever is largest.",
    )
    damper_energy: FloatArray = by_storey("", "The largest η of a damper over its own limit_eta.")
    fatigue: FloatArray = by_storey("", "The largest Miner's sum of any spring with a curve.")
    member_damage: FloatArray = by_storey(
        "",
        "The largest Miner's sum of a member's end, or infinity if an end without a curve yields.",
    )

    def by_name(self) -> dict[str, FloatArray]:
        """Return the usages under their names in words, such as "frame energy"."""
        return {name.replace("_", " "): usage for name, usage in fields_of(self).items()}

    def largest(self) -> FloatArray:
        """Return each storey's largest usage of any limit, or NaN where it has no limit."""
        return reduce(np.fmax, self.by_name().values())


def within_limits(usage: Usages, collapsed: BoolArray) -> BoolArray:
    """Return for each run whether it stood, and passed no limit in any storey."""
    return ~collapsed & ~(usage.largest() > 1).any(axis=-1)


@dataclass(frozen=True)
class Limits:
    """What a building's runs are measured against. NaN marks what the model does not state.

    The first axis is the storeys, or for many runs the second. A storey's springs follow in slots,
    its frames first and then its dampers, as the kernels hold them.
    """

    drift: FloatArray  # δs in m
    frame_energy: FloatArray  # in kN·m, up to δs
    yield_drift: FloatArray  # in m, the least of the storey's frames; NaN for isolators
    is_damper: BoolArray  # by slot
    energy_per_eta: FloatArray  # by slot: 2·Qy·δy in kN·m, without any support's stretch
    eta: FloatArray  # by slot

    @classmethod
    def of(cls, building: Building) -> Self:
        """Return the limits that a building states, at its own cycle factor."""
        storeys, capacity = building.storeys, frame_capacity(building)
        shape = len(storeys), max(1, *(len(storey.springs()) for storey in storeys))
        is_damper, per_eta, eta = np.zeros(shape, bool), *np.full((2, *shape), np.nan)
        for index, storey in enumerate(storeys):
            is_damper[index, len(storey.frames) :] = True
            for slot, spring in enumerate(storey.springs()):
                per_eta[index, slot] = 2 * (spring.yield_force or np.nan) * _yield_drift(spring)
                eta[index, slot] = spring.limit_eta or np.nan
        yield_drifts = [
            np.nan
            if storey.isolation
            else reduce(np.fmin, map(_yield_drift, storey.frames), np.nan)
            for storey in storeys
        ]
        return cls(
            drift=limit_drifts(building).drift,
            # With δs short of yield, a frame that keeps to δs has no plastic drift to limit.
            frame_energy=np.where(capacity > 0, capacity, np.nan),
            yield_drift=np.array(yield_drifts),
            is_damper=is_damper,
            energy_per_eta=per_eta,
            eta=eta,
        )

    @classmethod
    def by_run(cls, of_models: "list[Limits]", model: np.ndarray) -> Self:
        """Return a row of limits for each run, of the model that `model` names."""
        slots = max(limits.eta.shape[1] for limits in of_models)

        def padded(values: np.ndarray) -> np.ndarray:
            if values.ndim == 1 or values.shape[1] == slots:
                return values
            return np.hstack([values, np.full((len(values), slots - values.shape[1]), np.nan)])

        rows = {
            name: np.array([padded(getattr(own, name)) for own in of_models], first.dtype)[model]
            for name, first in vars(of_models[0]).items()
        }
        return cls(**rows)

    def largest_damper_eta(self, spring_energy: FloatArray) -> FloatArray:
        """Return the largest η of any one damper in each storey."""
        return _largest(spring_energy / self.energy_per_eta, self.is_damper)


def _yield_drift(spring: Spring) -> float:
    return spring.yield_drift or np.nan


def _largest(by_slot: FloatArray, among: BoolArray) -> FloatArray:
    return np.fmax.reduce(np.where(among, by_slot, np.nan), axis=-1)


def usages(
    limits: Limits,
    *,
    peak_drift: FloatArray,
    frame_energy: FloatArray,
    spring_energy: FloatArray,
    fatigue: FloatArray,
    member_damage: FloatArray,
) -> Usages:
    """Set runs against their limits, each spring against its own.

    The arguments have a row a run and a column a storey. The energies are plastic ones, of each
    storey's frames together and of each spring by slot. `fatigue` is the largest Miner's sum
    of the storey's springs, and `member_damage` that of its members' ends.
    """
    eta_usage = spring_energy / limits.energy_per_eta / limits.eta
    return Usages(
        drift=peak_drift / limits.drift,
        frame_energy=np.fmax(
            ratio(frame_energy, limits.frame_energy), _largest(eta_usage, ~limits.is_damper)
        ),
        damper_energy=_largest(eta_usage, limits.is_damper),
        fatigue=fatigue,
        member_damage=member_damage,
    )
