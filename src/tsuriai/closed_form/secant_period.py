"""The period Td (損傷限界固有周期), which depends on Ai as Ai does on it."""

import numpy as np

from ..base.errors import InputError
from ..structure.building import Building, altered
from ..structure.modes import frequencies
from ..structure.settings import EnergySettings
from ..structure.shear_distribution import shear_pattern
from .plastic_storeys import PlasticStoreys

_MOST_ITERATIONS = 200


def secant_period(storeys: PlasticStoreys, settings: EnergySettings) -> float:
    """Return Td in s from the springs, whatever `period` the settings state.

    Each storey has its secant stiffness at the elastic limit. That limit depends on Ai, and Ai on
    Td unless there is an `ai_period`, so the two are iterated.
    """
    period = 0.0
    for _ in range(_MOST_ITERATIONS):
        pattern = shear_pattern(storeys.mass, settings.ai_period or period)
        drift = storeys.elastic_limit(pattern, settings.elastic_limit)
        before = period
        period = 2 * np.pi / frequencies(storeys.mass, storeys.shear(drift) / drift)[0]
        if settings.ai_period or abs(period - before) <= 1e-12 * period:
            return float(period)
    raise InputError("the period Td does not settle; give period.", "energy_method")


def with_scaled_period(changed: Building, original: Building) -> Building:
    """Return `changed`, with a stated `period` multiplied by its secant period over the original's.

    A stated period belongs to the stiffness and mass that it was worked out for. For a frame of
    members, or where a spring has no yield point, the initial periods give the ratio.
    """
    stated = original.energy_method.period
    if stated is None:
        return changed
    pair = changed, original
    springs = [spring for each in pair for storey in each.storeys for spring in storey.springs()]
    if not changed.planes and all(spring.yield_force for spring in springs):
        new, old = (secant_period(PlasticStoreys.of(each), each.energy_method) for each in pair)
    else:
        new, old = (each.periods[0] for each in pair)
    return altered(
        changed, energy_method=changed.energy_method.replace(period=stated * (new / old))
    )
