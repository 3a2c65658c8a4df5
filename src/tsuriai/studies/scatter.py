"""Buildings whose storeys scatter about a model's (ばらつき)."""

from typing import Annotated

import numpy as np
from pydantic import Field, StrictInt

from ..base.errors import InputError
from ..base.results import FloatArray
from ..base.schema import Checked, measured
from ..closed_form.secant_period import with_scaled_period
from ..structure.building import Building, check_is_building
from .variations import with_storeys_stretched

Share = Annotated[float, Field(ge=0, le=1), measured(None)]


class Scatter(Checked):
    """The keys of `scatter`, which a study file's [scatter] table takes too."""

    strength: Share | None = None
    stiffness: Share | None = None
    mass: Share | None = None
    correlation: Share = 0.0
    count: Annotated[StrictInt, Field(gt=0, le=1_000_000)] = 200
    seed: Annotated[StrictInt, Field(ge=0)] = 1

    def factors(self, storeys: int) -> FloatArray:
        """Return the factors by building, then on strength, stiffness and mass, then by storey.

        A larger count keeps the first buildings, and no dispersion moves another's factors.
        """
        if self.strength is self.stiffness is self.mass is None:
            raise InputError("nothing scatters; give strength, stiffness or mass, such as 0.15.")
        dispersions = np.array([[self.strength or 0], [self.stiffness or 0], [self.mass or 0]])
        normal = np.random.default_rng(self.seed).standard_normal((self.count, 3, 1 + storeys))
        common, own = normal[..., :1], normal[..., 1:]
        return np.exp(
            dispersions * (np.sqrt(self.correlation) * common + np.sqrt(1 - self.correlation) * own)
        )


def scattered(building: Building, factors: FloatArray) -> Building:
    """Return the building with one set of `Scatter.factors`. A stated period follows."""
    strength, stiffness, mass = factors
    changed = with_storeys_stretched(building, strength=strength, stiffness=stiffness, mass=mass)
    return changed if (factors[1:] == 1).all() else with_scaled_period(changed, building)


def scatter(
    building: Building,
    *,
    strength: float | None = None,
    stiffness: float | None = None,
    mass: float | None = None,
    correlation: float = 0.0,
    count: int = 200,
    seed: int = 1,
) -> list[Building]:
    """Return buildings whose storeys are lognormal about a model's, for `run_many`.

    The model's values are the medians. One factor acts on all of a storey's springs, members and
    dampers. Strength, stiffness and mass scatter independently. Viscous devices and limits stay.

    Parameters
    ----------
    building : Building
        The model.
    strength, stiffness, mass : float, optional
        The dispersion of each, which is the standard deviation of its logarithm, such as 0.15.
    correlation : float, default 0
        That of the logarithms of any two storeys: 0 for independent storeys, and 1 for one factor
        on them all.
    count : int, default 200
        The number of buildings.
    seed : int, default 1
        The same seed gives the same buildings.

    Returns
    -------
    list of Building
    """
    check_is_building(building)
    spread = Scatter(
        strength=strength,
        stiffness=stiffness,
        mass=mass,
        correlation=correlation,
        count=np.asarray(count).tolist(),  # a loop over an array gives NumPy's own integers
        seed=np.asarray(seed).tolist(),
    )
    return [scattered(building, factors) for factors in spread.factors(len(building.storeys))]
