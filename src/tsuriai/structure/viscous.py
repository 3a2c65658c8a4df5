"""A viscous device (粘性ダンパー): a dashpot, alone or in series with a spring."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from ..base.errors import InputError, at
from ..base.results import FloatArray
from ..base.schema import Checked, Force, Positive, Quantity, Stiffness, keywords, measured
from ..base.units import quantity, viscous_coefficient, viscous_exponent

_LEAST_EXPONENT = 0.1


class Viscous(Checked):
    """A viscous device (粘性ダンパー): a linear dashpot, an oil damper or a power-law damper.

    The dashpot's force is F = C·v^α, in the direction of its velocity v. With `stiffness` K it acts
    in series with a spring (a Maxwell element), so that dF/dt = K·(dδ/dt − v) at the storey drift
    δ.

    Parameters
    ----------
    coefficient : float or str
        C in kN·s/m, or in kN·(s/m)^α with an exponent. A string may state another unit, such as
        "25 kN·s/mm" or "90 kN·(s/mm)^0.3".
    stiffness : float or str, optional
        K in kN/m, of the device and its support together. An oil damper and a power-law damper
        need it.
    relief_force : float or str, optional
        The force in kN at which the relief valve of an oil damper (オイルダンパー) opens.
    post_relief : float, optional
        The dashpot's slope past `relief_force`, over C. The two go together.
    exponent : float, default 1
        α, from 0.1 to 1. By default it is the power in the coefficient's unit, if that has one.
    """

    coefficient: Positive
    stiffness: Stiffness | None = None
    relief_force: Force | None = None
    post_relief: Annotated[float, measured(None)] | None = None
    exponent: Annotated[float, Field(ge=_LEAST_EXPONENT, le=1), measured(None)] = 1.0

    @keywords
    def __init__(
        self,
        *,
        coefficient: Quantity,
        stiffness: Quantity | None = None,
        relief_force: Quantity | None = None,
        post_relief: Quantity | None = None,
        exponent: Quantity = 1.0,
    ) -> None: ...

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        if "exponent" not in given:
            with at("coefficient"):
                given["exponent"] = viscous_exponent(given.get("coefficient")) or 1.0
        with at("exponent"):
            exponent = quantity(given["exponent"])
        if not _LEAST_EXPONENT <= exponent <= 1:
            raise InputError(f"exponent must be from {_LEAST_EXPONENT} to 1, not {exponent:g}.")
        if "coefficient" in given:
            with at("coefficient"):
                given["coefficient"] = viscous_coefficient(given["coefficient"], exponent)
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.relief_force and self.post_relief is None:
            raise InputError("post_relief is missing; give the slope past relief_force, over C.")
        if self.post_relief is not None and not self.relief_force:
            raise InputError("relief_force is missing; add it, or remove post_relief.")
        if self.post_relief is not None and not 0 < self.post_relief <= 1:
            raise InputError(
                f"post_relief must be above 0 and at most 1, not {self.post_relief:g}. It is a "
                "ratio: write 0.05 for 5 %, and 0.001 for a nearly flat branch."
            )
        if self.relief_force and self.exponent != 1:
            raise InputError("give relief_force (an oil damper) or exponent, not both.")
        if self.law != "linear" and not self.stiffness:
            device = "an oil damper" if self.law == "oil" else "a power-law damper"
            raise InputError(
                f"stiffness is missing; {device} needs that of the device and its support."
            )
        for key, size in (("coefficient", self.coefficient), ("stiffness", self.stiffness)):
            if size and not 1e-30 < size < 1e30:
                raise InputError(f"a {key} of {size:g} cannot be meant.")
        return self

    @property
    def law(self) -> Literal["linear", "oil", "power"]:
        """Which law the dashpot follows."""
        if self.relief_force:
            return "oil"
        return "linear" if self.exponent == 1 else "power"


def dashpot_force(device: Viscous, velocity: ArrayLike) -> FloatArray:
    """Return the force in kN of the dashpot alone, at velocities in m/s."""
    force = device.coefficient * np.abs(velocity) ** device.exponent
    if device.relief_force and device.post_relief:
        relieved = device.relief_force + device.post_relief * (force - device.relief_force)
        force = np.minimum(force, relieved)
    return np.copysign(force, velocity)
