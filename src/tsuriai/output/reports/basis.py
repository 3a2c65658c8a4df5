"""What a closed-form check rests on: the design earthquake's factors."""

import numpy as np

from ...base.phrases import Phrase
from ...closed_form.energy_result import EnergyMethod
from ...motion.code_spectrum import LEVELS, amplification, bedrock_acceleration, energy_reduction
from ...structure.settings import EnergySettings
from ..tables.table import Table


def earthquake_table(method: EnergyMethod, site: EnergySettings) -> Table | None:
    """Return S0, Z, Gs and r of each earthquake that is checked, or None if Vs is stated."""
    velocities: list[float | None]
    if method.isolation:
        periods, reductions, velocities = {"very-rare": method.period}, np.array([np.nan]), [None]
    elif site.velocity or not (site.soil and site.period_factor):
        return None
    else:
        periods = {"very-rare": site.period_factor * method.period}
        periods |= {"rare": method.period} if method.procedure == "notification" else {}
        reductions = energy_reduction(list(periods.values()), site.soil)
        velocities = [method.velocity, method.rare_velocity]
        velocities = velocities[: len(periods)]
    at = np.array(list(periods.values()))
    bedrock = bedrock_acceleration(at)
    gs = np.full(len(at), site.gs) if site.gs else amplification(at, site.soil)
    factors = np.array([LEVELS[level] for level in periods])
    return (
        Table("The design earthquake")
        .name("earthquake", map(Phrase, periods))
        .add("T [s]", at, ".3f")
        .add("S0 [m/s²]", bedrock, ".3f")
        .add("factor on S0", factors, "g")
        .add("Z", [site.zone] * len(at), ".2f")
        .add("soil", [None if site.gs else site.soil] * len(at))
        .add("Gs", gs, ".3f")
        .add("Sa [m/s²]", factors * bedrock * site.zone * gs, ".3f")
        .add("r", reductions, ".3f")
        .add("V [m/s]", velocities, ".3f")
    )
