"""A viscous device (粘性ダンパー): a dashpot, alone or in series with a spring."""

from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from ..base.errors import InputError, at
from ..base.results import FloatArray
from ..base.schema import Extensible, Positive, Quantity, Stiffness, keywords, measured
from ..base.units import quantity, viscous_coefficient, viscous_exponent
from .laws import LAWS
from .parameter import showing_keys

_LEAST_EXPONENT = 0.1
_LAW_KEYS = {key: kind for law in LAWS.values() for key, kind in law.keys.items()}


class Viscous(Extensible):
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
    exponent: Annotated[float, Field(ge=_LEAST_EXPONENT, le=1), measured(None)] = 1.0

    @keywords
    @showing_keys(_LAW_KEYS)
    def __init__(
        self,
        *,
        coefficient: Quantity,
        stiffness: Quantity | None = None,
        exponent: Quantity = 1.0,
        **keys: Quantity | None,
    ) -> None: ...

    @classmethod
    def _declared_keys(cls) -> list[str]:
        return list(_LAW_KEYS)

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
        for key, kind in _LAW_KEYS.items():
            if key in given:
                with at(key):
                    given[key] = quantity(given[key], kind)
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        chosen = [law for law in LAWS.values() if law.applies(self)]
        if len(chosen) > 1:
            raise InputError(
                f"give the keys of one law, not of {chosen[0].name} and {chosen[1].name}."
            )
        if fault := chosen[0].check(self):
            raise InputError(fault)
        for key, size in (("coefficient", self.coefficient), ("stiffness", self.stiffness)):
            if size and not 1e-30 < size < 1e30:
                raise InputError(f"a {key} of {size:g} cannot be meant.")
        return self

    @property
    def law(self) -> str:
        """Which law the dashpot follows: "linear", "oil" or "power"."""
        return next(law.name for law in LAWS.values() if law.applies(self))


def dashpot_force(device: Viscous, velocity: ArrayLike) -> FloatArray:
    """Return the force in kN of the dashpot alone, at velocities in m/s."""
    return np.copysign(LAWS[device.law].force(device, np.abs(velocity)), velocity)
