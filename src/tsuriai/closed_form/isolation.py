"""The drift of a base-isolated building (免震), by Notification 2009 and by Akiyama's balance."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, at
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray, Result, value
from ..base.search import bisect
from ..motion.code_spectrum import design_acceleration
from ..structure.arrays import heights
from ..structure.building import Building
from ..structure.skeleton import as_mounted, skeleton_force
from ..structure.spring import post_slope
from ..structure.storey import ROLES
from ..structure.viscous import dashpot_force
from .balance import Balance, Margin, Predicted
from .steady_loops import check_loop_is_known, loop_area, tangent_stiffness

SCATTER = 1.2  # α, for the devices' scatter: the least that the notification allows
TORSION = 1.1  # on the drift at the centre of mass, for the isolators at the edges
LOOP_CREDIT = 0.8  # the share of a steady loop's damping that counts in hd
MOST_ECCENTRICITY = 0.03  # of the isolation storey
_LOW_BUILDING = 9.0  # m; up to this height of the eaves, a shorter tangent period is allowed
_DRIFTS = np.geomspace(1e-9, 1e3, 241)  # m; where the two formulas' roots are looked for


@dataclass(frozen=True, eq=False)
class Isolation(Result):
    """The isolation storey by Notification 2009 of 2000, part 6, and by Akiyama's balance.

    The notification's checks of the dampers' share of the shear, wind, bearing stress and
    clearance are not covered, nor is the superstructure.
    """

    mass: float = value("t", "M, the mass on the isolators.", since=2)
    limit_drift: float = value("m", "δs, the design limit displacement.", since=2)
    trial_drift: float = value(
        "m", "Where K and the damping are taken: δs, or without it the code's own drift.", since=2
    )
    stiffness: float = value("kN/m", "K, the springs' secant stiffness.", since=2)
    period: float = value("s", "Ts = 2π·√(M/K).", since=2)
    hysteretic_damping: float = value("", "hd = 0.8·ΣΔW/(4π·ΣW).", since=2)
    viscous_damping: float = value("", "hv = Ts·ΣCv/(4π·M).", since=2)
    damping: float = value("", "hd + hv.", since=2)
    reduction: float = value("", "Fh = 1.5/(1 + 10·(hd + hv)), at least 0.4.", since=2)
    acceleration: float = value("m/s²", "Sa, the very rare 5 % spectrum at Ts.", since=2)
    code_drift: float = value("m", "δ = M·Sa·Fh/K.", since=2)
    code_response_drift: float = value("m", "δr = 1.1·α·δ, with α = 1.2.", since=2)
    usage: float = value("", "δr/δs.", since=2)
    tangent_period: float = value("s", "The period on the tangent stiffness at δ.", since=2)
    least_tangent_period: float = value("s", "What that period must reach.", since=2)
    eccentricity: float = value("", "The storey's eccentricity ratio, at most 0.03.", since=3)
    velocity: float = value("m/s", "VE, the total input energy as a velocity.", since=2)
    energy_drift: float = value("m", "The drift by Akiyama's balance under VE.", since=2)
    ok: bool | None = value(
        "", "Whether all three of the code's checks hold; None if δs is needed to tell.", since=2
    )


def unmet_conditions(isolation: Isolation) -> Iterator[Phrase]:
    """Yield the checks that fail beside that of the drift, which the margin does not show."""
    if isolation.tangent_period < (least := isolation.least_tangent_period):
        yield Phrase(
            "The tangent period is below the {least:g} s of Notification 2009.", least=least
        )
    if isolation.eccentricity > MOST_ECCENTRICITY:
        yield Phrase("The isolation storey's eccentricity exceeds the 0.03 of Notification 2009.")


class _Steps(NamedTuple):
    """The notification's steps, for each drift that they start from."""

    stiffness: FloatArray
    period: FloatArray
    hysteretic_damping: FloatArray
    viscous_damping: FloatArray
    reduction: FloatArray
    acceleration: FloatArray
    drift: FloatArray


class IsolationBalance(Balance):
    """A rigid building on the isolators of its lowest storey. Only Akiyama's balance uses sNe."""

    def __init__(self, building: Building, cycle_factor: float | None = None) -> None:
        _check_covered(building)
        super().__init__(building, cycle_factor)
        self._springs = [as_mounted(spring) for spring in building.storeys[0].springs()]
        self._devices = building.storeys[0].viscous_devices
        self.post_yield_stiffness = sum(post_slope(spring) for spring in self._springs)
        self.result = self.at_level(1.0)
        self.period = self.result.period
        self.acceleration = self.result.acceleration
        self.code_drift = self.result.code_drift

    def level_periods(self) -> FloatArray:
        """Return Ts alone."""
        return np.array([self.period])

    def design_psv(self, periods: FloatArray) -> FloatArray:
        """Return the very rare S0·Z·Gs itself, as a velocity."""
        site = self.settings
        sa = design_acceleration(periods, "very-rare", site.soil, site.zone, site.gs)
        return periods / (2 * np.pi) * sa

    def predicted(self) -> Predicted:
        nothing = np.full_like(self.limit_drift, np.nan)
        return Predicted(np.append(self.code_drift, nothing[1:]), nothing, nothing, nothing)

    def _loop_area(self, drift: FloatArray) -> FloatArray:
        return np.sum([loop_area(spring, drift) for spring in self._springs], axis=0)

    def _viscous_force(self, velocity: FloatArray) -> FloatArray:
        forces = (dashpot_force(device, velocity) for device in self._devices)
        return sum(forces, start=np.zeros_like(velocity))

    def _steps(self, drift: FloatArray, level: float) -> _Steps:
        site = self.settings
        force = np.sum([skeleton_force(spring, drift) for spring in self._springs], axis=0)
        stiffness = force / drift
        period = 2 * np.pi * np.sqrt(self.mass / stiffness)
        hysteretic = LOOP_CREDIT * self._loop_area(drift) / (4 * np.pi * 0.5 * force * drift)
        velocity = 2 * np.pi * drift / period
        viscous = period * self._viscous_force(velocity) / velocity / (4 * np.pi * self.mass)
        reduction = np.maximum(1.5 / (1 + 10 * (hysteretic + viscous)), 0.4)
        spectrum = level * design_acceleration(period, "very-rare", site.soil, site.zone, site.gs)
        return _Steps(
            stiffness=stiffness,
            period=period,
            hysteretic_damping=hysteretic,
            viscous_damping=viscous,
            reduction=reduction,
            acceleration=spectrum,
            drift=self.mass * spectrum * reduction / stiffness,
        )

    def _settled_drift(self, level: float) -> FloatArray:
        """Return the largest drift that the notification's steps return unchanged."""

        def falls_short(drift: FloatArray) -> BoolArray:
            return self._steps(drift, level).drift > drift

        short = np.flatnonzero(falls_short(_DRIFTS))
        if not short.size or short[-1] == _DRIFTS.size - 1:
            raise InputError("the code's drift does not settle; check the units.", "storey 1")
        return bisect(falls_short, _DRIFTS[short[-1]], _DRIFTS[short[-1] + 1])

    def energy_drift(self, ve: ArrayLike) -> FloatArray:
        """Return Akiyama's drift δ in m for each total input VE in m/s (包絡解析法).

        It solves ½·k·δ² + n1·(ΣΔW(δ) + π·δ·ΣF(ω·δ)) = ½·M·VE², where k is the slope after yield,
        ω = √(k/M), F a dashpot's force and n1 = 2·sNe. It is NaN if no drift absorbs that much.
        """
        energy = 0.5 * self.mass * np.asarray(ve, dtype=np.float64) ** 2
        stiffness = self.post_yield_stiffness
        frequency = np.sqrt(stiffness / self.mass)

        def falls_short(drift: FloatArray) -> BoolArray:
            cycle = self._loop_area(drift) + np.pi * drift * self._viscous_force(frequency * drift)
            return 0.5 * stiffness * drift**2 + 2 * self.cycle_factor * cycle < energy

        low, high = np.full_like(energy, _DRIFTS[0]), np.full_like(energy, _DRIFTS[-1])
        drift = np.where(energy > 0, bisect(falls_short, low, high), energy)
        return np.where(falls_short(high), np.nan, drift)

    def at_level(self, level: float) -> Isolation:
        """Return both formulas' results at `level` times the model's Sa and VE."""
        limit = float(self.limit_drift[0])
        trial_drift = self._settled_drift(level) if np.isnan(limit) else np.array(limit)
        steps = self._steps(trial_drift, level)
        code_drift = float(steps.drift)
        response_drift = TORSION * SCATTER * code_drift
        tangent = sum(tangent_stiffness(spring, code_drift) for spring in self._springs)
        tangent_period = float(2 * np.pi * np.sqrt(self.mass / tangent)) if tangent else np.inf
        least_period = 2.0 if heights(self.building).sum() <= _LOW_BUILDING else 2.5
        eccentricity = self.building.storeys[0].eccentricity
        fails = (
            response_drift > limit
            or tangent_period < least_period
            or eccentricity > MOST_ECCENTRICITY
        )
        velocity = level * (self.settings.velocity or np.nan)
        return Isolation(
            mass=self.mass,
            limit_drift=limit,
            trial_drift=float(trial_drift),
            stiffness=float(steps.stiffness),
            period=float(steps.period),
            hysteretic_damping=float(steps.hysteretic_damping),
            viscous_damping=float(steps.viscous_damping),
            damping=float(steps.hysteretic_damping + steps.viscous_damping),
            reduction=float(steps.reduction),
            acceleration=float(steps.acceleration),
            code_drift=code_drift,
            code_response_drift=response_drift,
            usage=response_drift / limit,
            tangent_period=tangent_period,
            least_tangent_period=least_period,
            eccentricity=eccentricity,
            velocity=velocity,
            energy_drift=float(self.energy_drift(velocity)),
            ok=None if np.isnan(limit) and not fails else not fails,
        )

    def factor_for_angle(self, angle: float) -> float:
        drift = angle * self.building.storeys[0].height
        trial_drift = drift if np.isnan(self.limit_drift[0]) else self.limit_drift[0]
        return drift / float(self._steps(np.array(trial_drift), 1.0).drift)

    def factor_for_usage(self, usage: float) -> float:
        return float(usage * self.limit_drift[0] / self.code_drift)

    def margin(self) -> Margin:
        """Return the factor on Sa at which δr reaches δs."""
        if np.isnan(self.result.usage):
            return Margin(np.nan, None, None)
        return Margin(1 / self.result.usage, 1, "isolation drift")


def _check_covered(building: Building) -> None:
    """Refuse an isolated building that the two formulas do not describe."""
    for number, storey in enumerate(building.storeys[1:], 2):
        if storey.isolation:
            raise InputError(
                "the closed forms cover isolation only in the lowest storey, since the storeys "
                "below it amplify the motion. Use time histories (`run`) for this building.",
                f"storey {number}",
            )
    for role in ROLES:
        with at("storey 1", role):
            for spring in building.storeys[0].springs(role):
                check_loop_is_known(spring)
                if spring.by_motion:
                    raise InputError("by_motion is not for an isolation storey; remove it.")
    if building.energy_method.soil is None and building.energy_method.gs is None:
        raise InputError(
            "an isolated building needs the code's spectrum; give soil (1 to 3) or gs.",
            "energy_method",
        )
