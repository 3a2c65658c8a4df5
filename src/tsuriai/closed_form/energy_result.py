"""What the closed-form check of a building returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..base.results import FloatArray, Result, Verdicts, by_storey, hidden_field, value
from ..structure.building import Building
from .isolation import Isolation


@dataclass(frozen=True, eq=False)
class EnergyMethod(Result):
    """The values of the energy method (エネルギー法). A usage is demand over capacity.

    An isolated building has `isolation` in place of the checks of Notification 631, whose values
    are then NaN. Its first `peak_drift` is the code's drift, and its first `ok` the code's verdict.
    """

    procedure: str = value("", 'Which checks were made: "notification", "cyclic" or "isolation".')
    mass: float = value("t", "M, the total mass.")
    period: float = value("s", "Td, the period at the elastic limit; Ts if isolated.")
    velocity: float = value("m/s", "Vs, the very rare earthquake's energy as a velocity.")
    rare_velocity: float = value("m/s", "The same of the rare earthquake, if that is checked.")
    cycle_factor: float = value("", "sNe, the storeys' equivalent number of cycles.")
    energy_factor: float = value("", "q, the factor on the input energy.")
    concentration: float = value("", "n, the damage concentration index.")
    input_energy: float = value("kN·m", "½·q·M·Vs².")
    elastic_energy: float = value("kN·m", "We, absorbed before the first frame yields.")
    plastic_energy: float = value("kN·m", "Es, the input that is left for yielding.")
    margin: float = value("", "The least factor on the earthquake at which a check fails.")
    margin_storey: int | None = value("", "The storey in which that check fails.")
    margin_check: str | None = value("", "The name of that check.")
    viscous_left_out: bool = value(
        "", "Whether the model has viscous devices that the prediction leaves out.", since=2
    )
    isolation: Isolation | None = value("", "The isolation storey's checks, if any.", since=2)
    unchecked: tuple[str, ...] = value("", "What the verdict does not cover, in words.", since=3)

    mass_share: FloatArray = by_storey("", "a, the share of M at and above the storey.")
    ai: FloatArray = by_storey("", "Ai, the distribution of shear coefficients.")
    elastic_drift: FloatArray = by_storey("m", "δ, the drift when the first frame yields.")
    s: FloatArray = by_storey("", "The storey's share of energy at even strength, over storey 1's.")
    p: FloatArray = by_storey("", "The storey's strength over that of the Ai distribution.")
    pt: FloatArray = by_storey("", "The reduction of p for eccentricity.")
    share: FloatArray = by_storey("", "w/Σw, the storey's share of Es.")
    energy: FloatArray = by_storey("kN·m", "Esi, the storey's part of Es.")
    frame_energy: FloatArray = by_storey("kN·m", "Esf, the frame's part of Esi.")
    frame_capacity: FloatArray = by_storey(
        "kN·m", "What the frame can absorb within its limit_drift and its limit_eta."
    )
    frame_eta: FloatArray = by_storey("", "The frame's cumulative plastic ductility η.")
    frame_usage: FloatArray = by_storey("", "Esf over the frame's capacity.")
    damper_energy: FloatArray = by_storey("kN·m", "Esd, the energy asked of the damper.")
    damper_eta: FloatArray = by_storey("", "The cumulative plastic ductility η of all dampers.")
    largest_damper_eta: FloatArray = by_storey("", "The largest η of any one damper.", since=3)
    damper_usage: FloatArray = by_storey("", "The largest η of a damper over its own limit_eta.")
    rare_drift: FloatArray = by_storey("m", "δr, the drift in the rare earthquake.")
    rare_usage: FloatArray = by_storey("", "δr over the frame's yield drift.")
    peak_drift: FloatArray = by_storey("m", "δm, the predicted peak drift.")
    converted_is: FloatArray = by_storey("", "The converted seismic index (換算 Is 値).")
    ok: Verdicts = by_storey("", "Whether every check holds; None if the storey has no limit.")

    limit_drift: FloatArray = by_storey("m", "δs, the limit drift in force at this sNe.", since=2)
    limit_is_estimate: Verdicts = by_storey(
        "", "Whether δs is a safe estimate, as the model states none for this sNe.", since=2
    )
    frame_strain_energy: FloatArray = by_storey("kN·m", "Wf, the frame's term of We.", since=2)
    damper_strain_energy: FloatArray = by_storey(
        "kN·m", "Wde, the damper's elastic term of We.", since=2
    )
    damper_cycling_energy: FloatArray = by_storey(
        "kN·m", "Wdp, the damper's plastic term of We.", since=2
    )
    is_cycles: FloatArray = by_storey("", "n1, the cycles that converted Is credits.", since=2)
    is_ductility: FloatArray = by_storey("", "μ = δs/δfu, in converted Is.", since=2)
    is_reduction: FloatArray = by_storey("", "aE, the factor on energy in converted Is.", since=2)
    is_frame_energy: FloatArray = by_storey("kN·m", "Ef, in converted Is.", since=2)
    is_damper_energy: FloatArray = by_storey("kN·m", "Ed, in converted Is.", since=2)
    is_energy: FloatArray = by_storey("kN·m", "Ea = aE·Ef + min(aE, 0.5)·Ed.", since=2)
    is_share: FloatArray = by_storey("", "The larger of s/Σs and w/Σw, in converted Is.", since=2)

    building: Building | None = field(
        default=None,
        repr=False,
        metadata=hidden_field("The model that was checked; None if read from a file.").metadata,
    )


@dataclass(frozen=True, eq=False)
class MotionCase(Result):
    """The energy method under one kind of motion and one level."""

    motion: str = value("", '"standard", "near-fault" or "long-duration".')
    level: float = value("", "The factor on the model's earthquake.")
    energy_method: EnergyMethod = value("", "The method's values.")


def all_hold(ok: Sequence[bool | None] | Verdicts) -> bool | None:
    """Return False if any verdict fails, True if any other is given, and otherwise None."""
    given = [verdict for verdict in ok if verdict is not None]
    return all(given) if given else None
