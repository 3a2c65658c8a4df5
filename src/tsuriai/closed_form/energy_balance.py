"""The steps of the energy method (エネルギー法), for any number of input energies at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError
from ..base.results import BoolArray, FloatArray, ratio
from ..base.search import least
from ..motion.code_spectrum import LEVELS, design_velocity
from ..structure.arrays import heights, isolation_index, yield_drifts
from ..structure.building import Building
from ..structure.capacity import frame_capacity
from ..structure.limit_drifts import with_yield_points
from ..structure.shear_distribution import mass_share, shear_distribution
from ..structure.storey import Storey
from .balance import Balance, Margin, Predicted
from .each_damper import EachDamper
from .plastic_storeys import ElasticPush, PlasticStoreys
from .secant_period import secant_period

# How often a damper is taken to yield.
DAMPER_CYCLES = 5  # ni, in We
RARE_CYCLES = 2  # ni, in the rare earthquake's We
DESIGN_CYCLES = {"notification": 20, "cyclic": 5}  # nsi, in the damper's check, by procedure
LIFE_CYCLES = 5 * 10  # β·ndi, for the rare earthquakes of the building's life

# What a model that states only its Vs is taken to have.
USUAL_SOIL = 2
_USUAL_PERIOD_FACTOR = 1.2

_BAND_PERIODS = 21
_FACTORS = np.append(0, np.geomspace(1e-4, 1e3, 200))  # on Vs, where a search begins
_CHECKS = ("frame", "damper", "rare earthquake")
_PERIOD_FACTOR = (
    "period_factor (1.2 for a steel moment frame; 1.4 for reinforced concrete, and for steel "
    "whose braces carry shear)"
)


@dataclass(frozen=True)
class Demands:
    """What a set of input energies asks of the storeys: a row an energy, a column a storey.

    A usage is demand over capacity, and NaN where there is no limit.
    """

    plastic_energy: FloatArray  # Es, one value a row
    energy: FloatArray  # Esi
    frame_energy: FloatArray  # Esf
    damper_energy: FloatArray  # Esd
    damper_eta: FloatArray  # as checked: from the drift at the elastic limit, even if Es = 0
    largest_damper_eta: FloatArray  # the same of any one damper
    likely_damper_eta: FloatArray  # the best estimate: from the peak drift where Es = 0
    peak_drift: FloatArray  # δm
    rare_drift: FloatArray  # δr
    frame_usage: FloatArray
    damper_usage: FloatArray
    rare_usage: FloatArray


class EnergyBalance(Balance):
    """Everything in the method that does not depend on how much energy comes in.

    `storeys` has the yield points for this cycle factor. A capacity is NaN without a limit.
    """

    def __init__(self, building: Building, cycle_factor: float | None = None) -> None:
        if (index := isolation_index(building)) is not None:
            cause = "the energy method of Notification 631 does not cover an isolated building."
            raise InputError(cause, f"storey {index + 1}")
        super().__init__(building, cycle_factor)
        building = with_yield_points(self.building)
        self.storeys = storeys = PlasticStoreys.of(building)
        self.dampers, settings = EachDamper.of(building), self.settings
        self.energy_factor = settings.energy_factor or self.cycle_factor
        self.period = settings.period or secant_period(storeys, settings)
        self.velocity, self.rare_velocity = self._velocities()
        self.input_energy = 0.5 * self.energy_factor * self.mass * self.velocity**2

        self.mass_share = mass_share(storeys.mass)
        self.ai = shear_distribution(storeys.mass, settings.ai_period or self.period)
        self.pattern = self.mass_share * self.ai
        self.elastic_drift = storeys.elastic_limit(self.pattern, settings.elastic_limit)
        self._push = ElasticPush(storeys, self.pattern)
        self.damper_cycles = DAMPER_CYCLES * self.cycle_factor
        self.elastic_energy = float(storeys.elastic_energy(self.elastic_drift, self.damper_cycles))

        stiffness = storeys.strength / storeys.frame_drift
        self.s = self.pattern**2 * stiffness[0] / stiffness
        self.p = storeys.strength / (storeys.strength[0] * self.pattern)
        self.pt = np.clip([1.15 - storey.eccentricity for storey in building.storeys], 0.85, 1)
        self.share = concentrated_share(self.s, self.p * self.pt, settings.concentration)

        self.energy_per_drift = 4 * self.cycle_factor * storeys.frame_force
        self.frame_energy_per_eta = 2 * storeys.frame_force * storeys.frame_drift
        self.frame_capacity = np.fmin(
            frame_capacity(building),
            2 * storeys.frame_force * [_least_plastic_drift(storey) for storey in building.storeys],
        )
        # η measures the damper's own steel, so its support's stretch is left out of it.
        self.damper_energy_per_eta = 2 * storeys.damper_force * yield_drifts(building, "damper")

    def _velocities(self) -> tuple[float, float]:
        """Return Vs, and the velocity of the rare earthquake."""
        settings = self.settings
        if settings.velocity:
            return settings.velocity, settings.velocity / LEVELS["very-rare"]
        if settings.soil is None:
            raise InputError(
                "no earthquake is stated; give velocity (Vs), or soil (1 to 3) and "
                f"{_PERIOD_FACTOR}.",
                "energy_method",
            )
        if settings.period_factor is None:
            raise InputError(f"{_PERIOD_FACTOR} is missing; add it.", "energy_method")
        # V never falls as the period grows, so its largest value up to k·Td is at k·Td.
        longest = settings.period_factor * self.period
        very_rare = design_velocity(longest, "very-rare", settings.soil, settings.zone, settings.gs)
        rare = design_velocity(self.period, "rare", settings.soil, settings.zone, settings.gs)
        return float(very_rare), float(rare)

    @property
    def _period_of_vs(self) -> float:
        return (self.settings.period_factor or _USUAL_PERIOD_FACTOR) * self.period

    def level_periods(self) -> FloatArray:
        """Return periods from the lesser of T1 and Td to k·Td."""
        shortest = min(self.building.periods[0], self.period)
        return np.geomspace(shortest, self._period_of_vs, _BAND_PERIODS)

    def design_psv(self, periods: FloatArray) -> FloatArray:
        """Return the code's V(T), scaled to equal Vs at k·Td."""
        site, with_vs = self.settings, np.append(periods, self._period_of_vs)
        shape = design_velocity(with_vs, "very-rare", site.soil or USUAL_SOIL, site.zone, site.gs)
        return shape[:-1] * (self.velocity / shape[-1])

    def concentration_terms(self) -> FloatArray:
        return np.array(
            [self.s, self.p * self.pt, self.storeys.strength / self.storeys.frame_force]
        )

    def predicted(self) -> Predicted:
        code = self.demands(self.input_energy)
        return Predicted(
            code.peak_drift[0], code.likely_damper_eta[0], code.frame_usage[0], code.damper_usage[0]
        )

    def demands(
        self,
        input_energy: ArrayLike,
        *,
        rare_factor: ArrayLike = 1.0,
        damper_cycles: ArrayLike | None = None,
    ) -> Demands:
        """Share each input energy, in kN·m, among the storeys.

        `rare_factor` multiplies the rare earthquake's velocity. `damper_cycles` stands for ni·sNe
        in We, except where it is NaN. Each is one value, or one for each energy.
        """
        storeys = self.storeys
        input_energy = np.atleast_1d(np.asarray(input_energy, dtype=np.float64))
        cycles = np.asarray(np.nan if damper_cycles is None else damper_cycles, dtype=np.float64)
        cycles = np.where(np.isnan(cycles), self.damper_cycles, cycles)
        per_cycle = storeys.damper_cycling(self.elastic_drift, 1).sum()
        elastic_energy = self.elastic_energy + (cycles - self.damper_cycles) * per_cycle

        plastic_energy = np.maximum(input_energy - elastic_energy, 0)
        energy = plastic_energy[:, None] * self.share
        frame_energy = energy * storeys.frame_force / storeys.strength
        yields = plastic_energy[:, None] > 0
        peak_drift = np.where(
            yields,
            storeys.frame_drift + frame_energy / self.energy_per_drift,
            self._push.drift_holding(input_energy, cycles),
        )
        rare_drift = np.broadcast_to(self._rare_drift(rare_factor), energy.shape).copy()
        damper_energy = self._damper_energy(energy, self.elastic_drift, rare_drift)
        likely_drift = np.where(yields, self.elastic_drift, peak_drift)
        likely_energy = self._damper_energy(energy, likely_drift, rare_drift)
        all_dampers = self.dampers.total(damper_energy)
        damper_eta = all_dampers / self.damper_energy_per_eta
        return Demands(
            plastic_energy=plastic_energy,
            energy=energy,
            frame_energy=frame_energy,
            damper_energy=all_dampers,
            damper_eta=damper_eta,
            largest_damper_eta=self.dampers.largest_eta(damper_energy),
            likely_damper_eta=self.dampers.total(likely_energy) / self.damper_energy_per_eta,
            peak_drift=peak_drift,
            rare_drift=rare_drift,
            frame_usage=self._frame_usage(frame_energy),
            damper_usage=self.dampers.usage(damper_energy),
            rare_usage=rare_drift / storeys.frame_drift,
        )

    def _rare_drift(self, factor: ArrayLike) -> FloatArray:
        """Return δr, which is the same for every kind of motion, or NaN if it is not checked."""
        if self.settings.procedure != "notification":
            return np.array(np.nan)
        energy = 0.5 * self.mass * (self.rare_velocity * np.atleast_1d(factor)) ** 2
        return self._push.drift_holding(energy, RARE_CYCLES)

    def _damper_energy(
        self, energy: FloatArray, drift: FloatArray, rare_drift: FloatArray
    ) -> FloatArray:
        """Return each damper's Esd = Esi·Qdu/Qu + 2·nsi·sNe·Qdu·max(δ − δdu, 0) + R."""
        dampers, procedure = self.dampers, self.settings.procedure
        each = (energy / self.storeys.strength)[..., None] * dampers.force
        each += dampers.cycling(drift, DESIGN_CYCLES[procedure] * self.cycle_factor)
        if procedure == "notification":
            each += dampers.cycling(rare_drift, LIFE_CYCLES)
        return each

    def _frame_usage(self, energy: FloatArray) -> FloatArray:
        """Return Esf over the capacity, which is infinite for a frame that has none left."""
        capacity = self.frame_capacity
        spent = np.where(energy > capacity, np.inf, 0.0)
        return np.where(capacity <= 0, spent, ratio(energy, capacity))

    def _demands_at(self, factors: FloatArray) -> Demands:
        return self.demands(self.input_energy * factors**2, rare_factor=factors)

    def _usages_at(self, factors: FloatArray) -> FloatArray:
        """Return the usages [factor, check, storey] at factors on both velocities."""
        found = self._demands_at(factors)
        return np.nan_to_num(np.stack([found.frame_usage, found.damper_usage, found.rare_usage], 1))

    def margin(self) -> Margin:
        """Return the least factor on both velocities at which a check fails, and which check."""
        factor = least(lambda factors: self._usages_at(factors).max(axis=(1, 2)) > 1, _FACTORS)
        if np.isnan(factor):
            return Margin(np.nan, None, None)
        usage = self._usages_at(np.array([factor]))[0]
        check, storey = np.unravel_index(np.argmax(usage), usage.shape)
        return Margin(factor, int(storey) + 1, _CHECKS[check])

    def factor_for_angle(self, angle: float) -> float:
        drifts = angle * heights(self.building)
        return least(lambda by: np.max(self._demands_at(by).peak_drift - drifts, 1) >= 0, _FACTORS)

    def factor_for_usage(self, usage: float) -> float:
        def reaches(factors: FloatArray) -> BoolArray:
            found = self._demands_at(factors)
            # A damper is checked at the elastic limit however weak the earthquake; no run is.
            likely = found.damper_usage * ratio(found.likely_damper_eta, found.damper_eta)
            usages = np.hstack([found.frame_usage, likely, found.peak_drift / self.limit_drift])
            return np.fmax.reduce(usages, axis=1) >= usage

        return least(reaches, _FACTORS)


def _least_plastic_drift(storey: Storey) -> float:
    """Return the least limit_eta·δy of a storey's frames, which all go through the same drifts."""
    limited = (f.limit_eta * f.yield_drift for f in storey.frames if f.limit_eta and f.yield_drift)
    return min(limited, default=np.nan)


def concentrated_share(
    s: FloatArray, p: FloatArray, concentration: float | FloatArray
) -> FloatArray:
    """Return each storey's share of Es: w/Σw, with w = s·p^−n (損傷集中則)."""
    weight = s * (p / p.min(axis=-1, keepdims=True)) ** -concentration
    return weight / weight.sum(axis=-1, keepdims=True)
