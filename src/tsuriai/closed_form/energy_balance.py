"""The steps of the energy method (エネルギー法), for any number of input energies at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray, ratio
from ..motion.code_spectrum import design_velocity
from ..structure.building import Building, spring_values, sum_above
from ..structure.modes import frequencies
from .plastic_storeys import PlasticStoreys
from .shear_distribution import shear_distribution, shear_pattern

MOTIONS = {"standard": 1.0, "near-fault": 0.75, "long-duration": 2.3}

# Equivalent cycles of a damper's yielding: ni in We, ni in the rare earthquake's We,
# nsi by procedure, and β·ndi for the rare earthquakes of the building's life.
DAMPER_CYCLES = 5
_RARE_CYCLES = 2
DESIGN_CYCLES = {"notification": 20, "cyclic": 5}
_LIFE_CYCLES = 5 * 10


@dataclass(frozen=True)
class Demands:
    """What a set of input energies asks of the storeys, a row for each energy."""

    plastic_energy: FloatArray
    energy: FloatArray
    frame_energy: FloatArray
    damper_energy: FloatArray
    damper_eta: FloatArray
    peak_drift: FloatArray
    rare_drift: FloatArray
    checks: dict[str, FloatArray]  # demand over capacity, NaN where there is no limit


class EnergyBalance:
    """Everything in the method that does not depend on how much energy comes in."""

    def __init__(self, building: Building) -> None:
        if not isinstance(building, Building):
            raise InputError("give a Building; read_model makes one from a file.")
        self.settings = settings = building.energy_method
        self.storeys = storeys = PlasticStoreys.of(building)
        self.mass = float(storeys.mass.sum())
        self.cycle_factor = settings.cycle_factor or MOTIONS[settings.motion]
        self.energy_factor = settings.energy_factor or self.cycle_factor
        self.period = settings.period or self._secant_period()
        self.velocity, self.rare_velocity = self._velocities()
        self.input_energy = 0.5 * self.energy_factor * self.mass * self.velocity**2

        self.ai = shear_distribution(storeys.mass, settings.ai_period or self.period)
        self.pattern = shear_pattern(storeys.mass, settings.ai_period or self.period)
        self.elastic_drift = storeys.elastic_limit(self.pattern, settings.elastic_limit)
        self.damper_cycles = DAMPER_CYCLES * self.cycle_factor
        self.elastic_energy = float(storeys.elastic_energy(self.elastic_drift, self.damper_cycles))

        stiffness = storeys.strength / storeys.frame_drift
        self.mass_share = sum_above(storeys.mass) / sum_above(storeys.mass)[0]
        self.s = self.pattern**2 * stiffness[0] / stiffness
        self.p = storeys.strength / (storeys.strength[0] * self.pattern)
        self.pt = np.clip([1.15 - storey.eccentricity for storey in building.storeys], 0.85, 1)
        self.share = concentrated_share(self.s, self.p * self.pt, settings.concentration)

        self.limit_drift = spring_values(building, "frame", "limit_drift")
        self.limit_eta = spring_values(building, "damper", "limit_eta")
        self.energy_per_drift = 4 * self.cycle_factor * storeys.frame_force
        self.frame_capacity = self.energy_per_drift * (self.limit_drift - storeys.frame_drift)
        # η measures the damper's own steel, so its support's stretch is left out of it.
        self._damper_unit = (
            2 * storeys.damper_force * spring_values(building, "damper", "yield_drift")
        )

    def _secant_period(self) -> float:
        """Return Td, from the secant stiffness at the elastic limit, which itself depends on Ai."""
        storeys, period = self.storeys, 0.0
        for _ in range(200):
            pattern = shear_pattern(storeys.mass, self.settings.ai_period or period)
            drift = storeys.elastic_limit(pattern, self.settings.elastic_limit)
            before = period
            period = 2 * np.pi / frequencies(storeys.mass, storeys.shear(drift) / drift)[0]
            if abs(period - before) <= 1e-12 * period:
                return float(period)
        raise InputError("the period Td does not settle; give period.", "energy_method")

    def _velocities(self) -> tuple[float, float]:
        """Return Vs, and the velocity of the rare earthquake."""
        settings = self.settings
        if settings.velocity:
            return settings.velocity, settings.velocity / 5
        factor = "period_factor (1.2 for steel, 1.4 for reinforced concrete)"
        if settings.soil is None:
            raise InputError(
                f"no earthquake is stated; give velocity (Vs), or soil (1 to 3) and {factor}.",
                "energy_method",
            )
        if settings.period_factor is None:
            raise InputError(f"{factor} is missing; add it.", "energy_method")
        site = settings.soil, settings.zone, settings.gs
        # V never falls as the period grows, so its largest value up to k·Td is at k·Td.
        very_rare = design_velocity(settings.period_factor * self.period, "very-rare", *site)
        return float(very_rare), float(design_velocity(self.period, "rare", *site))

    def demands(self, input_energy: Any, rare_factor: Any = 1.0) -> Demands:
        """Share each input energy among the storeys. `rare_factor` scales the rare velocity."""
        storeys, notification = self.storeys, self.settings.procedure == "notification"
        input_energy = np.atleast_1d(input_energy)
        plastic = np.maximum(input_energy - self.elastic_energy, 0)
        energy = plastic[:, None] * self.share
        frame_energy = energy * storeys.frame_force / storeys.strength
        yields = plastic[:, None] > 0
        elastic = storeys.drift_holding(input_energy, self.pattern, self.damper_cycles)
        peak = np.where(yields, storeys.frame_drift + frame_energy / self.energy_per_drift, elastic)

        cycles = DESIGN_CYCLES[self.settings.procedure] * self.cycle_factor
        damper_energy = energy * storeys.damper_force / storeys.strength
        damper_energy += storeys.damper_cycling(
            np.where(yields, self.elastic_drift, elastic), cycles
        )
        rare_drift = np.full_like(peak, np.nan)
        if notification:
            rare = 0.5 * self.mass * (self.rare_velocity * np.atleast_1d(rare_factor)) ** 2
            rare_drift[:] = storeys.drift_holding(
                rare, self.pattern, _RARE_CYCLES * self.cycle_factor
            )
            damper_energy += storeys.damper_cycling(rare_drift, _LIFE_CYCLES)
        damper_energy[:, storeys.damper_force == 0] = np.nan
        damper_eta = damper_energy / self._damper_unit

        beyond = (self.frame_capacity <= 0) & (frame_energy > self.frame_capacity)
        frame = np.where(self.frame_capacity == 0, 0.0, ratio(frame_energy, self.frame_capacity))
        checks = {
            "frame": np.where(beyond, np.inf, frame),
            "damper": damper_eta / self.limit_eta,
            "rare earthquake": rare_drift / storeys.frame_drift,
        }
        return Demands(
            plastic, energy, frame_energy, damper_energy, damper_eta, peak, rare_drift, checks
        )

    def margin(self) -> tuple[float, int | None, str | None]:
        """Return the least factor on the velocities at which a check fails, its storey and name.

        A damper's demand may drop where Es leaves 0, so the factor is scanned, not bisected.
        """
        jump = np.sqrt(self.elastic_energy / self.input_energy)
        factors = np.sort([0, *np.geomspace(1e-3, 1e3, 100), jump * (1 - 1e-12)])
        for _ in range(6):
            checks = self.demands(self.input_energy * factors**2, factors).checks
            usage = np.nan_to_num(np.stack(list(checks.values()), axis=1))
            fails = (usage > 1).any(axis=(1, 2))
            if not fails.any():
                return np.nan, None, None
            first = int(np.argmax(fails))
            factors = np.linspace(factors[max(first - 1, 0)], factors[first], 40)
        check, storey = np.unravel_index(np.argmax(usage[first]), usage.shape[1:])
        return float(factors[-1]), int(storey) + 1, list(checks)[check]


def concentrated_share(s: Any, p: Any, concentration: Any) -> Any:
    """Return each storey's share of Es: w/Σw, with w = s·p^−n (損傷集中則)."""
    weight = s * (p / p.min(axis=-1, keepdims=True)) ** -concentration
    return weight / weight.sum(axis=-1, keepdims=True)
